package runner

import (
	"maps"
	"slices"
	"sync"
)

// fileSet is the paths that a script has read or looked for. A shader that requires a module adds to it
// from the frame loop.
type fileSet struct {
	mutex sync.Mutex
	paths map[string]bool
}

func (f *fileSet) add(path string) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.paths == nil {
		f.paths = map[string]bool{}
	}
	f.paths[path] = true
}

func (f *fileSet) has(path string) bool {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return f.paths[path]
}

func (f *fileSet) list() []string {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return slices.Collect(maps.Keys(f.paths))
}

func (f *fileSet) reads(paths []string) bool { return slices.ContainsFunc(paths, f.has) }

// tracker returns a function that watches a file, and notes it.
func (r *Runner) tracker(noted *fileSet) func(path string) {
	return func(path string) {
		noted.add(path)
		r.Watcher.Track(path)
	}
}
