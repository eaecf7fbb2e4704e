package speaker

import (
	"os"
	"syscall"
)

// detachedAttrs keeps Ctrl-C from a program.
func detachedAttrs() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

func kill(program *os.Process) {
	_ = program.Kill() // it may just have ended
}

// unread cannot be asked here, so the pipe counts towards the sink's buffer.
func unread(*os.File) int64 { return 0 }
