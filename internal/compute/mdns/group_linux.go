package mdns

import (
	"net"
	"os"
	"syscall"
)

// listenToGroup shares port 5353. The socket is bound to the group's address, which package net will not do, so that
// it takes none of the unicast packets that are meant for avahi.
func listenToGroup() (*net.UDPConn, error) {
	descriptor, err := syscall.Socket(syscall.AF_INET, syscall.SOCK_DGRAM|syscall.SOCK_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	file := os.NewFile(uintptr(descriptor), "mdns")
	defer func() { _ = file.Close() }() // the connection has a copy
	if err := syscall.SetsockoptInt(descriptor, syscall.SOL_SOCKET, syscall.SO_REUSEADDR, 1); err != nil {
		return nil, err
	}
	if err := syscall.Bind(descriptor, &syscall.SockaddrInet4{Addr: group4.Addr().As4(), Port: Port}); err != nil {
		return nil, err
	}
	socket, err := net.FilePacketConn(file)
	if err != nil {
		return nil, err
	}
	return socket.(*net.UDPConn), nil
}
