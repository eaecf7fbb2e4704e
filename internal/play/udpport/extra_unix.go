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

// openExtra reads a broadcast address or a multicast group, and returns what ends that. Each has a socket that is bound to
// just that address. So it takes no unicast from other programs, and Linux's limit of 20 groups a socket is never met.
func (p *port) openExtra(address netip.Addr) (func() error, error) {
	var only *network
	if !address.IsMulticast() {
		only = &p.networks[0]
	}
	socket, err := bindExactly(netip.AddrPortFrom(address, p.at.Port()), only)
	if err != nil {
		return nil, err
	}
	size := maxGroupPacket
	if !address.IsMulticast() {
		size = maxPacket
		_ = socket.SetReadBuffer(socketBuffer) // a smaller buffer works too
	} else if err := join(socket, address, p.networks); err != nil {
		_ = socket.Close() // it was never used
		return nil, err
	}
	p.running.Go(func() { _ = p.read(socket, size, false) }) // it ends when the socket is closed
	return socket.Close, nil
}

// bindExactly binds a shared socket, which takes packets from only one network if that is given. Package net would bind every
// address in place of a multicast one.
func bindExactly(at netip.AddrPort, only *network) (*net.UDPConn, error) {
	syscall.ForkLock.RLock() // so that no child inherits the socket
	fd, err := syscall.Socket(syscall.AF_INET, syscall.SOCK_DGRAM, 0)
	if err == nil {
		syscall.CloseOnExec(fd)
	}
	syscall.ForkLock.RUnlock()
	if err != nil {
		return nil, err
	}
	file := os.NewFile(uintptr(fd), at.String())
	defer func() { _ = file.Close() }() // the socket has its own copy
	share(uintptr(fd))
	if only != nil {
		if err := keepTo(fd, *only); err != nil {
			return nil, err
		}
	}
	if err := syscall.Bind(fd, &syscall.SockaddrInet4{Port: int(at.Port()), Addr: at.Addr().As4()}); err != nil {
		return nil, err
	}
	socket, err := net.FilePacketConn(file)
	if err != nil {
		return nil, err
	}
	return socket.(*net.UDPConn), nil
}
