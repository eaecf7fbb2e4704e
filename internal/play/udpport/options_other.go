//go:build unix && !linux && !darwin

package udpport

import (
	"github.com/ledseq/ledseq/internal/compute/lan"
	"golang.org/x/sys/unix"
)

// share lets other sockets have the same port. A socket works without that.
func share(fd uintptr) { _ = unix.SetsockoptInt(int(fd), unix.SOL_SOCKET, unix.SO_REUSEADDR, 1) }

// keepTo does nothing, as these systems have no option for it.
func keepTo(int, lan.Network) error { return nil }
