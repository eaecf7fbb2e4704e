package folder

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"unicode"
)

const mostDepth = 8 // parts of a path

// Name returns a path's name within the folder, or else the path itself.
func (f *Folder) Name(shown string) (name string, inside bool) {
	if !f.Writable() {
		return strings.CutPrefix(filepath.ToSlash(shown), f.path+"/")
	}
	if whole, err := filepath.Abs(shown); err == nil && shown != "" {
		for _, folder := range []string{f.path, f.place.Load().real} {
			if name, err := filepath.Rel(folder, whole); err == nil && filepath.IsLocal(name) {
				return filepath.ToSlash(name), true
			}
		}
	}
	return filepath.ToSlash(shown), false
}

// private reports whether a file or folder of this name is kept from editors.
func private(part string) bool {
	return strings.HasPrefix(part, ".") || strings.EqualFold(strings.TrimRight(part, ". "), "annotations") ||
		strings.ContainsAny(part, `\:`) || strings.ContainsFunc(part, unicode.IsControl) || len(part) > 200
}

func editable(name string) bool {
	parts := strings.Split(name, "/")
	for _, part := range parts {
		if private(part) {
			return false
		}
	}
	return fs.ValidPath(name) && path.Ext(name) == ".lua" && len(parts) <= mostDepth
}

// resolve returns where a name leads, which must be editable too. The root still checks every use of it.
func (f *Folder) resolve(name string) (string, error) {
	target := name
	if f.Writable() && editable(name) {
		target = f.follow(name)
	}
	if !editable(target) {
		return "", fmt.Errorf("%.100q: %w; name a Lua file inside the show's folder, not hidden or among the annotations", name, ErrForbidden)
	}
	return target, nil
}

// follow takes the links out of as much of a name as exists. It returns "" for a link to nothing.
func (f *Folder) follow(name string) string {
	top := f.place.Load().real
	whole := filepath.Join(top, filepath.FromSlash(name))
	if _, err := os.Lstat(whole); err != nil && name != "." {
		if parent := f.follow(path.Dir(name)); parent != "" {
			return path.Join(parent, path.Base(name))
		}
		return ""
	}
	whole, err := filepath.EvalSymlinks(whole)
	if err == nil {
		name, err = filepath.Rel(top, whole)
	}
	if err != nil {
		return ""
	}
	return filepath.ToSlash(name)
}
