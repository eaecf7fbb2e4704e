package speaker

import (
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// detachedAttrs keeps a program from the terminal and its signals, and ends it with this one.
func detachedAttrs() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setsid: true, Pdeathsig: syscall.SIGKILL}
}

// unread returns the bytes that are still in a pipe.
func unread(pipe *os.File) (bytes int64) {
	if raw, err := pipe.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) { // a closed pipe holds nothing
			count, _ := unix.IoctlGetUint32(int(fd), unix.TIOCINQ)
			bytes = int64(count)
		})
	}
	return bytes
}
