//go:build unix

package udpport

import (
	"net"
	"net/netip"
	"os"
	"syscall"
)

const (
	errInUse         = syscall.EADDRINUSE
	errNoSuchAddress = syscall.EADDRNOTAVAIL
)

// openBroadcast reads a broadcast address of the port's network, and returns what ends that. Its socket is bound to just that
// address, and so takes no unicast from other programs.
func (p *port) openBroadcast(address netip.Addr) (func() error, error) {
	socket, err := p.bindExactly(address, func(fd int) error { return keepTo(fd, p.networks[0]) })
	if err != nil {
		return nil, err
	}
	return p.readExtra(socket), nil
}

// readExtra reads a socket beside the port's own, and returns what closes it.
func (p *port) readExtra(socket *net.UDPConn) func() error {
	_ = socket.SetReadBuffer(socketBuffer)             // a smaller buffer works too
	p.running.Go(func() { _ = p.read(socket, false) }) // it ends when the socket is closed
	return socket.Close
}

// bindExactly binds a shared socket to the port's number at an address, once prepare has set its options.
func (p *port) bindExactly(address netip.Addr, prepare func(fd int) error) (*net.UDPConn, error) {
	return newSocket(func(fd int) error {
		share(uintptr(fd))
		if err := prepare(fd); err != nil {
			return err
		}
		return syscall.Bind(fd, &syscall.SockaddrInet4{Port: int(p.at.Port()), Addr: address.As4()})
	})
}

// newSocket returns a socket that only setUp has done anything to. Package net would bind it, and to every address in place of a multicast one.
func newSocket(setUp func(fd int) error) (*net.UDPConn, error) {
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
