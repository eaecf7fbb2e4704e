//go:build unix && !linux

package speaker

import (
	"os"
	"syscall"
)

// detachedAttrs keeps a program from the terminal and its signals.
func detachedAttrs() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setsid: true} }

// unread cannot be asked here, so the pipe counts towards the sink's buffer.
func unread(*os.File) int64 { return 0 }
