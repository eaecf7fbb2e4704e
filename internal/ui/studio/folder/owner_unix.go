//go:build unix

package folder

import (
	"io/fs"
	"os"
	"syscall"
)

// keepOwner stops a studio that runs as root, for its devices, from taking a file away from its author.
func keepOwner(file *os.File, model fs.FileInfo) {
	if stat, ok := model.Sys().(*syscall.Stat_t); ok && file.Chown(int(stat.Uid), int(stat.Gid)) != nil {
		_ = file.Chown(-1, int(stat.Gid)) // others may only give it to a group of their own
	}
}
