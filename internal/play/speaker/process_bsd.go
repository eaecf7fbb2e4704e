//go:build unix && !linux

package speaker

import (
	"os"
	"syscall"
)

// apart keeps a program from the terminal and its signals.
func apart() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setsid: true} }

// unread cannot be asked here, so the pipe counts as a part of the sink's buffer.
func unread(*os.File) int64 { return 0 }
