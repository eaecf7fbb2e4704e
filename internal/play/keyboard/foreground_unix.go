//go:build unix

package keyboard

import "golang.org/x/sys/unix"

// inForeground matters because a background process that touches its terminal is stopped, LEDs and all.
func inForeground(terminal int) bool {
	owner, err := unix.IoctlGetInt(terminal, unix.TIOCGPGRP)
	own, _ := unix.Getpgid(0)
	return err == nil && int32(owner) == int32(own)
}
