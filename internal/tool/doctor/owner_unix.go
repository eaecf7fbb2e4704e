//go:build unix

package doctor

import (
	"fmt"
	"io/fs"
	"syscall"
)

func ownerOf(info fs.FileInfo) (owner, bool) {
	stat, ok := info.Sys().(*syscall.Stat_t)
	if !ok {
		return owner{}, false
	}
	return owner{fmt.Sprint(stat.Uid), fmt.Sprint(stat.Gid)}, true
}
