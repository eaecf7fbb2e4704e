package folder

import (
	"io/fs"
	"os"
	"path/filepath"
)

// place is the directory that a folder's path led to at the last look.
type place struct {
	real  string      // the path with no links in it; "" for built-in files
	root  *os.Root    // nil for built-in files
	info  fs.FileInfo // of the root
	files fs.FS
}

func (f *Folder) root() *os.Root { return f.place.Load().root }

// reopen follows the path if it now leads to another directory, as after a restore or a deployment. The
// player reads by path, so a save into the old one would never be seen again.
func (f *Folder) reopen() (err error) {
	last := f.place.Load()
	next := new(place)
	if last != nil && last.root == nil {
		return nil
	} else if next.real, err = filepath.EvalSymlinks(f.path); err != nil {
		return err
	} else if next.info, err = os.Stat(next.real); err != nil {
		return err
	} else if last != nil && last.real == next.real && os.SameFile(last.info, next.info) {
		return nil
	} else if next.root, err = os.OpenRoot(next.real); err != nil {
		return err
	}
	next.files = next.root.FS()
	f.place.Store(next) // the old root may be in use, and closes when it is collected
	return nil
}
