// Package lan lists the networks on which this machine can multicast and broadcast, and listens there.
package lan

import (
	"errors"
	"net"
	"net/netip"
	"slices"
	"syscall"
	"testing"
)

// ErrNone is the error for a machine that is on no such network.
var ErrNone = errors.New("no network is up")

// Network is an interface that is up, with its addresses.
type Network struct {
	net.Interface
	Prefixes []netip.Prefix // each of this machine's addresses there, with the length of its subnet
}

// Networks returns every network but loopback, or [ErrNone]. A test is given none, so that whatever
// names and flags it uses, it asks and announces nothing on the network of whoever runs it.
func Networks() ([]Network, error) {
	if testing.Testing() {
		return nil, ErrNone
	}
	all, err := net.Interfaces()
	if err != nil {
		return nil, err
	}
	const wanted = net.FlagUp | net.FlagMulticast
	var found []Network
	for _, each := range all {
		if each.Flags&(wanted|net.FlagLoopback) != wanted {
			continue
		}
		if prefixes := prefixesOf(each); len(prefixes) > 0 {
			found = append(found, Network{each, prefixes})
		}
	}
	if len(found) == 0 {
		return nil, ErrNone
	}
	return found, nil
}

// Nearby is [Networks] without tunnels, whose far end has no business with what is asked of the neighbours.
func Nearby() ([]Network, error) {
	found, err := Networks()
	found = slices.DeleteFunc(found, func(n Network) bool { return n.Flags&net.FlagPointToPoint != 0 })
	if err == nil && len(found) == 0 {
		return nil, ErrNone
	}
	return found, err
}

func prefixesOf(via net.Interface) (prefixes []netip.Prefix) {
	addresses, _ := via.Addrs() // an interface that has just gone has none
	for _, address := range addresses {
		if prefix, err := netip.ParsePrefix(address.String()); err == nil {
			prefixes = append(prefixes, prefix)
		}
	}
	return prefixes
}

// IPv4 returns those of a network's prefixes that are IPv4.
func (n Network) IPv4() []netip.Prefix {
	return slices.DeleteFunc(slices.Clone(n.Prefixes), func(p netip.Prefix) bool { return !p.Addr().Is4() })
}

// Contains reports whether an address is in one of a network's subnets.
func (n Network) Contains(address netip.Addr) bool {
	return slices.ContainsFunc(n.Prefixes, func(p netip.Prefix) bool { return p.Contains(address.WithZone("")) })
}

// SourceFor returns the address that this machine's packets to a host come from, if there is a route. It sends nothing.
func SourceFor(host netip.Addr) (netip.Addr, bool) {
	const anyPort = 9
	probe, err := net.DialUDP("udp", nil, net.UDPAddrFromAddrPort(netip.AddrPortFrom(host, anyPort)))
	if err != nil {
		return netip.Addr{}, false
	}
	defer func() { _ = probe.Close() }() // it was never used
	return probe.LocalAddr().(*net.UDPAddr).AddrPort().Addr().Unmap(), true
}

// Cause drops the addresses and the system call's name from a socket's error.
func Cause(err error) error {
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		return errno
	}
	return err
}
