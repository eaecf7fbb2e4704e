//go:build unix

package watch

import "golang.org/x/sys/unix"

func stat(path string) stamp {
	var s unix.Stat_t
	if err := unix.Stat(path, &s); err != nil {
		return stamp{}
	}
	return stamp{regular: s.Mode&unix.S_IFMT == unix.S_IFREG, size: s.Size, modified: s.Mtim.Nano(), changed: s.Ctim.Nano(), inode: s.Ino}
}
