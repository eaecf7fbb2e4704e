//go:build unix

package udpport

import (
	"net"
	"net/netip"
	"syscall"

	"github.com/ledseq/ledseq/internal/compute/lan"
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
	return lan.NewSocket(func(fd int) error {
		share(uintptr(fd))
		if err := prepare(fd); err != nil {
			return err
		}
		return syscall.Bind(fd, &syscall.SockaddrInet4{Port: int(p.at.Port()), Addr: address.As4()})
	})
}
