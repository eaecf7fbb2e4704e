package runner

import (
	"maps"
	"slices"
	"sync"
)

// files is the paths that a script has read or looked for. A shader that requires a module adds to it
// from the frame loop.
type files struct {
	mutex sync.Mutex
	paths map[string]bool
}

func (f *files) add(path string) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.paths == nil {
		f.paths = map[string]bool{}
	}
	f.paths[path] = true
}

func (f *files) has(path string) bool {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return f.paths[path]
}

func (f *files) list() []string {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return slices.Collect(maps.Keys(f.paths))
}

func (f *files) reads(paths []string) bool { return slices.ContainsFunc(paths, f.has) }

// tracker returns a function that watches a file, and notes it.
func (r *Runner) tracker(noted *files) func(path string) {
	return func(path string) {
		noted.add(path)
		r.Watcher.Track(path)
	}
}

func (r *Runner) anyDraft(of *files) bool {
	return r.Source.Drafts != nil && slices.ContainsFunc(of.list(), func(path string) bool {
		_, drafted := r.Source.Drafts(path)
		return drafted
	})
}

func (r *Runner) hasDraft(s *show) bool { return !s.dark && r.anyDraft(&s.files) }
