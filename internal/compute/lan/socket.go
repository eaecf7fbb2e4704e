package lan

import (
	"errors"
	"net"
	"net/netip"
	"syscall"

	"golang.org/x/net/ipv4"
)

// Join makes a socket a member of an IPv4 group on each of some networks, unless it is one already. It fails only if that
// works on none, and with [ErrNone] if there are none.
func Join(socket *net.UDPConn, group netip.Addr, networks []Network) error {
	err := ErrNone
	hasJoined := false
	for _, each := range networks {
		err = ipv4.NewPacketConn(socket).JoinGroup(&each.Interface, &net.UDPAddr{IP: group.AsSlice()})
		hasJoined = hasJoined || err == nil || errors.Is(err, syscall.EADDRINUSE)
	}
	if hasJoined {
		return nil
	}
	return err
}

// Cause drops the addresses and the system call's name from a socket's error.
func Cause(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return err
}
