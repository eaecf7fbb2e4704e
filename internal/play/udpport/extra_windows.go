package udpport

import (
	"net/netip"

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

// openBroadcast does nothing. Windows gives a network's broadcasts to a socket that is bound to its address.
func (*port) openBroadcast(netip.Addr) (func() error, error) { return func() error { return nil }, nil }

// openGroup joins a multicast group, and returns what leaves it.
func (p *port) openGroup(group netip.Addr) (func() error, error) { return p.joinOnOwnSocket(group) }
