package sandbox

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// diskFolder is the files that a script may read. Names start from its own folder and, if it is a
// link, from the folder of the file that it links to. With links followed, they must end up in one of
// those, or in a folder that is allowed.
type diskFolder struct {
	homes []string
	roots []string // absolute, and with no links in them
	read  func(path string)
}

func newDiskFolder(script string, allowed []string, read func(path string)) diskFolder {
	d := diskFolder{homes: []string{filepath.Dir(script)}, read: read}
	if info, err := os.Lstat(script); err == nil && info.Mode()&fs.ModeSymlink != 0 {
		if target, err := filepath.EvalSymlinks(script); err == nil {
			d.homes = append(d.homes, filepath.Dir(target))
		}
	}
	for _, folder := range slices.Concat(d.homes, allowed) {
		d.roots = append(d.roots, follow(folder))
	}
	return d
}

// follow returns where a path leads, as an absolute one with no links in it. What is missing or cannot
// be searched is taken as it is written, so the answer does not depend on whether a file is there.
func follow(path string) string {
	const mostLinks, separator = 40, string(filepath.Separator)
	if !filepath.IsAbs(path) {
		here, _ := os.Getwd() // with none, no relative path opens either
		path = here + separator + path
	}
	var done string
	for links := 0; path != ""; {
		if volume := filepath.VolumeName(path); filepath.IsAbs(path) {
			done = volume + separator
			path = path[len(volume):]
		}
		step, rest, _ := strings.Cut(strings.TrimLeft(path, separator), separator)
		next := filepath.Join(done, step)
		path = strings.TrimLeft(rest, separator)
		if target, err := os.Readlink(next); err == nil && links < mostLinks {
			links++
			path = target + separator + path
		} else {
			done = next
		}
	}
	return done
}

// locate returns the root that a path ends up in, and the way from there.
func (d diskFolder) locate(path string) (root, way string, ok bool) {
	const mostBytes = 4096
	if len(path) > mostBytes {
		return "", "", false
	}
	path = follow(path)
	for _, root := range d.roots {
		if way, err := filepath.Rel(root, path); err == nil && filepath.IsLocal(way) {
			return root, way, true
		}
	}
	return "", "", false
}

// inFirst does something to a file from the first home that has it. It goes through an [os.Root], so a
// link that is changed meanwhile cannot lead out either.
func inFirst[T any](d diskFolder, name string, watch bool, do func(root *os.Root, name string) (T, error)) (result T, first error) {
	name = filepath.FromSlash(name)
	for _, home := range d.homes {
		path := name
		if !filepath.IsAbs(name) && filepath.IsLocal(name) {
			path = filepath.Join(home, name)
		} else if !filepath.IsAbs(name) {
			path = filepath.Join(follow(home), name)
		}
		folder, way, ok := d.locate(path)
		if watch && d.read != nil && (ok || filepath.IsLocal(name)) { // a link that leads out may be mended
			d.read(path)
		}
		if !ok {
			first = cmp.Or(first, ErrOutside)
			continue
		}
		root, err := os.OpenRoot(folder)
		if err == nil {
			result, err = do(root, way)
			_ = root.Close() // it was only read
		}
		if !errors.Is(err, fs.ErrNotExist) {
			return result, err
		}
		first = cmp.Or(first, err)
	}
	return result, first
}

func (diskFolder) TakesAnyPath() {}

func (d diskFolder) Open(name string) (fs.File, error) {
	return inFirst(d, name, false, (*os.Root).Open)
}

// Stat comes before every Open of a file.
func (d diskFolder) Stat(name string) (fs.FileInfo, error) {
	return inFirst(d, name, true, (*os.Root).Stat)
}
