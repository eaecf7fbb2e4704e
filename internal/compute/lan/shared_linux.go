package lan

import (
	"net"
	"net/netip"
	"os"
	"syscall"
)

// ListenShared listens for what is sent to an IPv4 group or broadcast address, beside any program that will share
// the port. The socket is bound to that very address, which package net will not do for a group, so that it takes none
// of the unicast packets that are meant for the other program.
func ListenShared(at netip.AddrPort) (*net.UDPConn, error) {
	descriptor, err := syscall.Socket(syscall.AF_INET, syscall.SOCK_DGRAM|syscall.SOCK_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	file := os.NewFile(uintptr(descriptor), at.String())
	defer func() { _ = file.Close() }() // the connection has a copy
	if err := syscall.SetsockoptInt(descriptor, syscall.SOL_SOCKET, syscall.SO_REUSEADDR, 1); err != nil {
		return nil, err
	}
	if err := syscall.Bind(descriptor, &syscall.SockaddrInet4{Addr: at.Addr().As4(), Port: int(at.Port())}); err != nil {
		return nil, err
	}
	socket, err := net.FilePacketConn(file)
	if err != nil {
		return nil, err
	}
	return socket.(*net.UDPConn), nil
}
