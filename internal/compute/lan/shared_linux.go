package lan

import (
	"net"
	"net/netip"
	"syscall"
)

// ListenShared listens for what is sent to an IPv4 group or broadcast address, beside any program that will share
// the port. The socket is bound to that very address, which package net will not do for a group, so that it takes none
// of the unicast packets that are meant for the other program.
func ListenShared(at netip.AddrPort) (*net.UDPConn, error) {
	return NewSocket(func(fd int) error {
		if err := syscall.SetsockoptInt(fd, syscall.SOL_SOCKET, syscall.SO_REUSEADDR, 1); err != nil {
			return err
		}
		return syscall.Bind(fd, &syscall.SockaddrInet4{Addr: at.Addr().As4(), Port: int(at.Port())})
	})
}
