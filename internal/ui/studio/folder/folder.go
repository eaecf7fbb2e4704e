// Package folder is the Lua files of a show as an editor sees them: what is on the disk, with drafts
// over it. No change is taken unless it was made from the present text, so no edit is lost unseen.
package folder

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/text/textfile"
)

// Limits.
const (
	MostBytes  = 1 << 20 // of a file
	mostDrafts = 64
)

// The kinds of refusal, beside [*Conflict] and [fs.ErrNotExist].
var (
	ErrForbidden = errors.New("it cannot be edited here")
	ErrTooLarge  = errors.New("it is over a limit")
	ErrNotText   = errors.New("it is not text")
)

// Conflict is a change that was not made from the present text.
type Conflict struct {
	Problem string
	File    File
}

func (c *Conflict) Error() string { return c.Problem }

// File is the state of one. Its JSON keys are a promise. The version of no file is "".
type File struct {
	Path        string `json:"path"`
	Text        string `json:"text"`
	Version     string `json:"version"`
	Unsaved     bool   `json:"unsaved"`
	Conflict    bool   `json:"conflict"`
	DiskText    string `json:"disk_text"`
	DiskVersion string `json:"disk_version"`

	target string // the path with links followed, by which drafts are kept
	raw    []byte // as it is on the disk
}

type draft struct {
	text, version string
	over          string // the version on the disk when it was begun
}

// Folder may be used by any goroutine.
type Folder struct {
	path    string // absolute; or for built-in files, what their paths start with
	place   atomic.Pointer[place]
	changes atomic.Int64

	mutex  sync.Mutex
	drafts map[string]draft
	closed bool
	tried  atomic.Pointer[map[string]draft] // a copy, so that a script never waits for a save

	scanning sync.Mutex
	listing  listing
}

// Open opens a folder on the disk.
func Open(path string) (f *Folder, err error) {
	f = &Folder{drafts: map[string]draft{}}
	if f.path, err = filepath.Abs(path); err == nil {
		err = f.reopen()
	}
	if err != nil {
		return nil, fmt.Errorf("the folder %s cannot be opened: %w; check its name, or make a show with 'ledseq new'", path, sandbox.Reason(err))
	}
	return f, nil
}

// BuiltIn opens a folder whose files can be tried but not saved.
func BuiltIn(files fs.FS, path string) (*Folder, error) {
	within, err := fs.Sub(files, path)
	f := &Folder{path: path, drafts: map[string]draft{}}
	f.place.Store(&place{files: within})
	return f, err
}

// Writable reports whether files can be saved.
func (f *Folder) Writable() bool { return f.root() != nil }

func hash(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:12])
}

// onDisk returns a file without its draft.
func (f *Folder) onDisk(name string) (file File, err error) {
	file.Path = name
	if err = f.reopen(); err != nil {
		return file, fmt.Errorf("%.100q: %w, as the show's folder cannot be opened: %v; put it back", name, ErrForbidden, sandbox.Reason(err).Error())
	}
	if file.target, err = f.resolve(name); err != nil {
		return file, err
	}
	var isText bool
	file.raw, err = sandbox.ReadFile(f.place.Load().files, file.target, MostBytes)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return file, nil
	case err != nil:
		return file, fmt.Errorf("%s: %w, as it cannot be read: %v; make it a readable file", name, ErrForbidden, sandbox.Reason(err).Error())
	case len(file.raw) > MostBytes:
		return file, tooLarge(name)
	}
	file.DiskText, isText = textfile.Decode(file.raw)
	if !isText {
		return file, fmt.Errorf("%s: %w; save it as UTF-8", name, ErrNotText)
	}
	file.DiskVersion = hash(file.DiskText)
	file.Text, file.Version = file.DiskText, file.DiskVersion
	return file, nil
}

func tooLarge(name string) error {
	return fmt.Errorf("%s: %w of 1 MB; split it, or use another editor", name, ErrTooLarge)
}

// state returns a file with its draft, which is dropped if the disk has caught up. The caller holds the mutex.
func (f *Folder) state(name string) (File, error) {
	file, err := f.onDisk(name)
	if d, drafted := f.drafts[file.target]; err != nil || !drafted {
		return file, err
	} else if d.version == file.DiskVersion {
		delete(f.drafts, file.target)
		f.publish()
	} else {
		file.Text = d.text
		file.Version = d.version
		file.Unsaved = true
		file.Conflict = d.over != file.DiskVersion
	}
	return file, nil
}

// Read returns a file.
func (f *Folder) Read(name string) (File, error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	file, err := f.state(name)
	if err == nil && file.Version == "" {
		err = fmt.Errorf("%s: %w; see /api/files for those that do", name, fs.ErrNotExist)
	}
	return file, err
}

// change does something to a file whose version is base, and returns its new state.
func (f *Folder) change(name, base string, do func(File) error) (File, error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	file, err := f.state(name)
	if err != nil {
		return file, err
	} else if f.closed {
		return file, fmt.Errorf("%s: %w, as its show has stopped; start it again", name, ErrForbidden)
	} else if base != file.Version {
		return file, &Conflict{name + " has changed since that edit was begun; merge the two, and send the present version as the base", file}
	} else if err = do(file); err != nil {
		return file, err
	}
	f.publish()
	return f.state(name)
}

func (f *Folder) publish() {
	f.tried.Store(new(maps.Clone(f.drafts)))
	f.changes.Add(1)
}

// tidy returns a text as it would be read back from the disk.
func tidy(name, text string) (string, error) {
	if len(text) > MostBytes {
		return "", tooLarge(name)
	} else if strings.ContainsRune(text, 0) {
		return "", fmt.Errorf("%s: %w; take out its NUL characters", name, ErrNotText)
	}
	text, _ = textfile.Decode([]byte(text))
	return text, nil
}

// Draft puts a text over a file.
func (f *Folder) Draft(name, text, base string) (File, error) {
	text, err := tidy(name, text)
	if err != nil {
		return File{}, err
	}
	return f.change(name, base, func(file File) error {
		over := file.DiskVersion
		if file.Unsaved {
			over = f.drafts[file.target].over
		} else if len(f.drafts) >= mostDrafts {
			return fmt.Errorf("%s: %w of %d drafts; save some of the others", name, ErrTooLarge, mostDrafts)
		}
		f.drafts[file.target] = draft{text, hash(text), over}
		return nil
	})
}

// Revert drops a file's draft.
func (f *Folder) Revert(name, base string) (File, error) {
	return f.change(name, base, func(file File) error {
		delete(f.drafts, file.target)
		return nil
	})
}

// Drafted returns the text to try in place of a file's, given a path as a script's messages show it.
// A draft that the disk has overtaken is not tried.
func (f *Folder) Drafted(path string) ([]byte, bool) {
	name, inside := f.Name(path)
	drafts := f.tried.Load()
	if !inside || drafts == nil || len(*drafts) == 0 {
		return nil, false
	}
	file, err := f.onDisk(name)
	d, drafted := (*drafts)[file.target]
	return []byte(d.text), err == nil && drafted && d.over == file.DiskVersion
}
