//go:build unix

package lan

import (
	"net"
	"os"
	"syscall"
)

// NewSocket returns an IPv4 socket that only setUp has done anything to. Package net would bind it, and to every address in place of
// a multicast one.
func NewSocket(setUp func(fd int) error) (*net.UDPConn, error) {
	syscall.ForkLock.RLock() // so that no child inherits the socket
	fd, err := syscall.Socket(syscall.AF_INET, syscall.SOCK_DGRAM, 0)
	if err == nil {
		syscall.CloseOnExec(fd)
	}
	syscall.ForkLock.RUnlock()
	if err != nil {
		return nil, err
	}
	file := os.NewFile(uintptr(fd), "udp")
	defer func() { _ = file.Close() }() // the socket has its own copy
	if err := setUp(fd); err != nil {
		return nil, err
	}
	socket, err := net.FilePacketConn(file)
	if err != nil {
		return nil, err
	}
	return socket.(*net.UDPConn), nil
}
