package udpport

import (
	"github.com/ledseq/ledseq/internal/compute/lan"
	"golang.org/x/sys/unix"
)

// share lets other sockets have the same port. A socket works without that.
func share(fd uintptr) {
	_ = unix.SetsockoptInt(int(fd), unix.SOL_SOCKET, unix.SO_REUSEADDR, 1)
	_ = unix.SetsockoptInt(int(fd), unix.SOL_SOCKET, unix.SO_REUSEPORT, 1)
}

// keepTo makes a socket take packets from only one network.
func keepTo(fd int, only lan.Network) error {
	return unix.SetsockoptInt(fd, unix.IPPROTO_IP, unix.IP_BOUND_IF, only.Index)
}
