package udpport

import (
	"errors"
	"net"
	"net/netip"

	"golang.org/x/net/ipv4"
	"golang.org/x/sys/windows"
)

const (
	errInUse         = windows.WSAEADDRINUSE
	errNoSuchAddress = windows.WSAEADDRNOTAVAIL
)

// share lets other sockets have the same port. A socket works without that.
func share(fd uintptr) {
	_ = windows.SetsockoptInt(windows.Handle(fd), windows.SOL_SOCKET, windows.SO_REUSEADDR, 1)
}

// openExtra joins a multicast group, and returns what leaves it. Windows gives a network's broadcasts and groups to
// a socket that is bound to its address, so the port's own socket does for all.
func (p *port) openExtra(address netip.Addr) (func() error, error) {
	if !address.IsMulticast() {
		return func() error { return nil }, nil
	}
	networks := p.networks
	leave := func() (err error) {
		for _, each := range networks {
			err = errors.Join(err, ipv4.NewPacketConn(p.socket).LeaveGroup(each.asInterface(), &net.UDPAddr{IP: address.AsSlice()}))
		}
		return err
	}
	return leave, join(p.socket, address, networks)
}
