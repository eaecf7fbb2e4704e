package folder

import (
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
	"time"
)

const (
	mostListed  = 500  // files
	mostVisited = 5000 // files and folders of any kind
	scanGap     = 300 * time.Millisecond
	// grain is how long after a save another may leave a file's time as it is.
	grain = 2 * time.Second
)

// Entry is a file in a list.
type Entry struct {
	Path, Version string
	Unsaved       bool
}

// listing is the files on the disk at the last look.
type listing struct {
	at    time.Time
	files map[string]listed
}

type listed struct {
	target, version string
	size            int64
	modified        time.Time
	sure            bool // any later save changes the time
}

// Version changes whenever the list or a file would. It looks at the disk a few times a second at most,
// and does not wait for a look that has begun.
func (f *Folder) Version() int64 {
	if f.scanning.TryLock() {
		defer f.scanning.Unlock()
		if time.Since(f.listing.at) >= scanGap {
			f.scan()
		}
	}
	return f.changes.Load()
}

// List returns the files by name, with those that are only drafts.
func (f *Folder) List() (entries []Entry) {
	f.scanning.Lock()
	f.scan()
	files := f.listing.files
	f.scanning.Unlock()
	f.mutex.Lock()
	defer f.mutex.Unlock()
	for name, file := range files {
		d, drafted := f.drafts[file.target]
		if !drafted {
			d.version = file.version
		}
		entries = append(entries, Entry{name, d.version, d.version != file.version})
	}
	for name, d := range f.drafts {
		if _, saved := files[name]; !saved {
			entries = append(entries, Entry{name, d.version, true})
		}
	}
	slices.SortFunc(entries, func(a, b Entry) int { return strings.Compare(a.Path, b.Path) })
	return entries
}

// scan looks at the nearest files first. The caller holds f.scanning.
func (f *Folder) scan() {
	_ = f.reopen() // if it has gone, no file can be read
	files := map[string]listed{}
	left := mostVisited
	for queue := []string{"."}; len(queue) > 0 && left > 0 && len(files) < mostListed; queue = queue[1:] {
		entries := f.readDir(queue[0], left)
		left -= len(entries)
		for _, entry := range entries {
			switch name := path.Join(queue[0], entry.Name()); {
			case private(entry.Name()):
			case entry.IsDir() && strings.Count(name, "/")+1 < mostDepth:
				queue = append(queue, name)
			case editable(name) && len(files) < mostListed:
				if file, ok := f.look(name); ok {
					files[name] = file
				}
			}
		}
	}
	if !maps.EqualFunc(files, f.listing.files, func(a, b listed) bool { return a.version == b.version }) {
		f.changes.Add(1)
	}
	f.listing = listing{time.Now(), files}
}

// readDir gives nothing for a folder that cannot be read.
func (f *Folder) readDir(name string, most int) (entries []fs.DirEntry) {
	opened, err := f.place.Load().files.Open(name)
	if err != nil {
		return nil
	}
	if dir, ok := opened.(fs.ReadDirFile); ok {
		entries, _ = dir.ReadDir(most)
	}
	_ = opened.Close() // it was only read
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
	return entries
}

// look reads a file only if it may have changed.
func (f *Folder) look(name string) (listed, bool) {
	target, err := f.resolve(name)
	if err != nil {
		return listed{}, false
	}
	info, err := fs.Stat(f.place.Load().files, target)
	if err != nil || info.Size() > MostBytes {
		return listed{}, false
	} else if last := f.listing.files[name]; last.sure && last.target == target && last.size == info.Size() && last.modified.Equal(info.ModTime()) {
		return last, true
	}
	sure := time.Since(info.ModTime()).Abs() > grain
	file, _ := f.onDisk(name) // one that cannot be read has no version
	return listed{target, file.DiskVersion, info.Size(), info.ModTime(), sure}, file.DiskVersion != ""
}
