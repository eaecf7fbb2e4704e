// Package persist keeps what must outlast a restart: the master level, params, and a copy of each script as
// it last played well. Nothing that the disk does is an error: it costs a warning, and memory serves instead.
package persist

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/play/loader"
)

const (
	settingsName = "settings.json"
	mostBytes    = 1 << 28 // of a file
)

// settings is what an operator has changed.
type settings struct {
	Level  float64                      `json:"level"`
	Params map[string]map[string]string `json:"params"` // by show and name
}

// kept is a script as it last played well.
type kept struct {
	Script string      `json:"script"`
	Files  loader.Copy `json:"files"`
}

// Store is the state of one schedule or show. Any goroutine may use it, and only Has, Kept, Keep and Close wait for the disk.
type Store struct {
	folder string
	warn   func(line string)
	wake   chan struct{}
	closed chan struct{} // by Close
	done   chan struct{} // by the writer

	mutex    sync.Mutex
	settings settings
	copies   map[string]loader.Copy // by script, once they have been asked for; nil for none
	pending  map[string]change      // by file name
	newer    map[string]bool        // files that a later version wrote, which are left alone
}

// DefaultFolder returns where state is kept unless a user says, or "" if there is nowhere.
func DefaultFolder() string {
	if given := filepath.SplitList(os.Getenv("STATE_DIRECTORY")); len(given) > 0 { // as systemd gives it
		return given[0]
	} else if base := os.Getenv("XDG_STATE_HOME"); filepath.IsAbs(base) {
		return filepath.Join(base, "ledseq")
	} else if home, err := os.UserHomeDir(); err == nil {
		return filepath.Join(home, ".local", "state", "ledseq")
	}
	return ""
}

// nameFor returns a file name that is a path's alone, and that people can recognise.
func nameFor(path string) string {
	path = loader.Absolute(path)
	plain := strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' || r == '.' {
			return r
		}
		return '_'
	}, filepath.Base(path))
	return fmt.Sprintf("%.40s-%.12s", plain, sum([]byte(path)))
}

// Knows reports whether a folder has state for a file that has been run.
func Knows(folder, subject string) bool {
	_, err := os.Stat(filepath.Join(folder, nameFor(subject)))
	return folder != "" && err == nil
}

// Open reads the state that a folder has for the file that is run. warn is called from any goroutine.
func Open(folder, subject string, warn func(line string)) *Store {
	s := &Store{
		warn: warn, wake: make(chan struct{}, 1), closed: make(chan struct{}), done: make(chan struct{}),
		copies: map[string]loader.Copy{}, pending: map[string]change{}, newer: map[string]bool{},
	}
	if folder != "" {
		s.folder = filepath.Join(folder, nameFor(subject))
		entries, _ := os.ReadDir(s.folder) // there may be none yet
		for _, entry := range entries {
			if strings.HasPrefix(entry.Name(), unfinished) {
				_ = os.Remove(filepath.Join(s.folder, entry.Name())) // it does no harm
			}
		}
	}
	if found, ok := read[settings](s, settingsName); ok && found.Level >= 0 && found.Level <= 1 {
		s.settings = found
	} else {
		s.settings.Level = 1
	}
	if s.settings.Params == nil {
		s.settings.Params = map[string]map[string]string{}
	}
	go s.write()
	return s
}

// Folder returns where the files are.
func (s *Store) Folder() string { return s.folder }

func read[T settings | kept](s *Store, name string) (body T, ok bool) {
	if s.folder == "" {
		return body, false
	}
	data, err := sandbox.ReadFile(os.DirFS(s.folder), name, mostBytes)
	if err == nil {
		body, err = unseal[T](data)
	}
	if info, _ := os.Stat(s.folder); err != nil && !errors.Is(err, fs.ErrNotExist) && info != nil && info.IsDir() {
		s.warn(fmt.Sprintf("warning: the state in %s is not used: %v", filepath.Join(s.folder, name), sandbox.Reason(err)))
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.newer[name] = errors.Is(err, errNewer)
	return body, err == nil
}

// Level returns the master level.
func (s *Store) Level() float64 {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.settings.Level
}

// SetLevel notes the master level, 0..1.
func (s *Store) SetLevel(level float64) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.settings.Level != level {
		s.settings.Level = level
		s.settingsChanged()
	}
}

// Params returns the values that a show's params were given, in a map that is the caller's.
func (s *Store) Params(show string) map[string]string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	params := map[string]string{}
	maps.Copy(params, s.settings.Params[show])
	return params
}

// SetParam notes a param's value, or with "" that it has its default.
func (s *Store) SetParam(show, name, value string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	all := s.settings.Params
	if all[show][name] == value {
		return
	} else if all[show] == nil {
		all[show] = map[string]string{}
	}
	all[show][name] = value
	if value == "" {
		delete(all[show], name)
		if len(all[show]) == 0 {
			delete(all, show)
		}
	}
	s.settingsChanged()
}

func (s *Store) settingsChanged() {
	now := time.Now()
	last := cmp.Or(s.pending[settingsName].latest, now.Add(mostDelay))
	s.post(settingsName, change{due: now.Add(quiet), latest: last})
}

// Has reports whether a script may have been kept. Unlike Kept, it remembers nothing of one that has not.
func (s *Store) Has(script string) bool {
	name := nameFor(script) + ".json"
	_, err := os.Stat(filepath.Join(s.folder, name))
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.copies[name] != nil || s.folder != "" && err == nil
}

// Kept returns a script as it last played well, or nil.
func (s *Store) Kept(script string) loader.Copy {
	name := nameFor(script) + ".json"
	s.mutex.Lock()
	files, known := s.copies[name]
	s.mutex.Unlock()
	if known {
		return files
	}
	found, _ := read[kept](s, name)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.copies[name] = found.Files
	return found.Files
}

// Keep notes a script that has played well, unless that is known already. With nil, it forgets it.
func (s *Store) Keep(script string, files loader.Copy) {
	if s.Kept(script).Sum() == files.Sum() {
		return
	}
	name := nameFor(script) + ".json"
	now := time.Now()
	next := change{due: now, latest: now}
	if files != nil {
		next.data = seal(kept{loader.Absolute(script), files})
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.copies[name] = files
	s.post(name, next)
}
