// Package watch tells when files have been saved, however an editor does it.
//
// Events from the system only prompt a look: what counts is that a file's contents differ from when it
// was tracked, and have stopped changing. Folders are watched and not files, since a save by rename
// ends a file's watch. It also looks twice a second, for network folders that send no events.
// A look reads only small files that have lately changed; for the others it costs a stat.
package watch

import (
	"context"
	"crypto/sha256"
	"maps"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"github.com/fsnotify/fsnotify"
)

// settle is the time between two looks that must agree.
const settle = 15 * time.Millisecond

// Watcher follows a set of files. Track may be called while another goroutine waits.
type Watcher struct {
	system   *fsnotify.Watcher // nil if the system has no watches to spare
	interval time.Duration     // between looks that no event prompts
	read     func(path string) [sha256.Size]byte
	retry    atomic.Bool

	mutex   sync.Mutex
	tracked map[string]state
	files   map[string]*file // those tracked, now or before the last Forget
	names   map[string]bool  // of the files and of what they link to
	folders map[string]bool  // that are watched; true if a tracked file needs it
}

// New returns a watcher with no files.
func New() *Watcher {
	w := &Watcher{
		interval: 500 * time.Millisecond, read: hash,
		tracked: map[string]state{}, files: map[string]*file{}, names: map[string]bool{}, folders: map[string]bool{},
	}
	if system, err := fsnotify.NewWatcher(); err == nil {
		w.system = system
	}
	return w
}

// Close frees the system's watches.
func (w *Watcher) Close() {
	if w.system != nil {
		_ = w.system.Close() // nothing is lost if it fails
	}
}

// Forget drops every file. What is known of them is kept until the next call, as most are tracked again.
func (w *Watcher) Forget() {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	maps.DeleteFunc(w.files, func(path string, _ *file) bool {
		_, needed := w.tracked[path]
		return !needed
	})
	for folder, needed := range w.folders {
		w.folders[folder] = false
		if !needed {
			delete(w.folders, folder)
			_ = w.system.Remove(folder) // it may have gone
		}
	}
	clear(w.tracked)
	clear(w.names)
	w.retry.Store(false)
}

// Track notes a file as it is now, which must be before it is read. The file need not exist.
func (w *Watcher) Track(path string) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if _, known := w.tracked[path]; known {
		return
	} else if w.files[path] == nil {
		w.files[path] = &file{}
	}
	w.follow(path)
	w.files[path].look(path, w.read)
	w.tracked[path] = w.files[path].state
}

// Retry makes a save count even if it changes nothing, until Forget: what was read may have been
// caught half written. It never waits.
func (w *Watcher) Retry() { w.retry.Store(true) }

// follow watches a file's folder, and that of what it links to. Where it cannot, the regular look remains.
func (w *Watcher) follow(path string) {
	paths := []string{path}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		paths = append(paths, target)
	}
	for _, path := range paths {
		w.names[filepath.Base(path)] = true
		if w.system != nil {
			w.folders[filepath.Dir(path)] = true
			_ = w.system.Add(filepath.Dir(path))
		}
	}
}

// lookAll returns the files' states, and whether any has been saved. An event may be of a new folder.
func (w *Watcher) lookAll(prompted bool) (states map[string]state, saved bool) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	states = map[string]state{}
	for path, tracked := range w.tracked {
		f := w.files[path]
		if f.look(path, w.read) || prompted {
			w.follow(path)
		}
		states[path] = f.state
		saved = saved || w.saved(path, tracked)
	}
	return states, saved
}

func (w *Watcher) saved(path string, tracked state) bool {
	f := w.files[path]
	return f.differs(tracked) || w.retry.Load() && f.state != tracked
}

// Saved returns the files that Wait has found saved, and tracks them anew. It is for a caller that loads
// only those again, in place of Forget.
func (w *Watcher) Saved() (paths []string) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for path, tracked := range w.tracked {
		if w.saved(path, tracked) {
			paths, w.tracked[path] = append(paths, path), w.files[path].state
		}
	}
	return paths
}

func (w *Watcher) concerns(event fsnotify.Event) bool {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return event.Has(fsnotify.Create) || w.names[filepath.Base(event.Name)]
}

// Wait returns true once a file has been saved, or false when the context ends.
func (w *Watcher) Wait(ctx context.Context) bool {
	var events <-chan fsnotify.Event
	var overflows <-chan error
	if w.system != nil {
		events, overflows = w.system.Events, w.system.Errors
	}
	var before map[string]state
	for timer := time.NewTimer(0); ; {
		prompted := true
		select {
		case <-ctx.Done():
			return false
		case event := <-events:
			if before != nil || !w.concerns(event) {
				continue
			}
		case <-overflows: //nolint:errcheck // whatever was lost, the look below finds it
		case <-timer.C:
			prompted = false
		}
		now, saved := w.lookAll(prompted)
		switch {
		case !saved:
			before = nil
			timer.Reset(w.interval)
		case maps.Equal(now, before):
			return true
		default:
			before = now
			timer.Reset(settle)
		}
	}
}
