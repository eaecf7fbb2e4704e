// Package lan knows this machine's addresses, and the networks on which it can multicast and broadcast. It also listens there.
package lan

import (
	"errors"
	"net"
	"net/netip"
	"slices"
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
		addresses, _ := each.Addrs() // an interface that has just gone has none
		if prefixes := prefixesOf(addresses); len(prefixes) > 0 {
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

// Reaching returns the networks on which a listener at an IPv4 address can be reached, which for 0.0.0.0 is all that have IPv4.
// Each has just one prefix, which is that of the listener's address there.
func Reaching(networks []Network, listen netip.Addr) (found []Network) {
	for _, each := range networks {
		prefixes := each.IPv4()
		if at := slices.IndexFunc(prefixes, func(p netip.Prefix) bool { return listen.IsUnspecified() || p.Addr() == listen }); at >= 0 {
			found = append(found, Network{each.Interface, prefixes[at : at+1]})
		}
	}
	return found
}

func prefixesOf(addresses []net.Addr) (prefixes []netip.Prefix) {
	for _, address := range addresses {
		if prefix, err := netip.ParsePrefix(address.String()); err == nil {
			prefixes = append(prefixes, prefix)
		}
	}
	return prefixes
}

// Equal reports whether two networks are the same interface, with the same addresses.
func (n Network) Equal(other Network) bool {
	return n.Index == other.Index && slices.Equal(n.Prefixes, other.Prefixes)
}

// IPv4 returns those of a network's prefixes that are IPv4.
func (n Network) IPv4() []netip.Prefix {
	return slices.DeleteFunc(slices.Clone(n.Prefixes), func(p netip.Prefix) bool { return !p.Addr().Is4() })
}

// Contains reports whether an address is in one of a network's subnets.
func (n Network) Contains(address netip.Addr) bool {
	return slices.ContainsFunc(n.Prefixes, func(p netip.Prefix) bool { return p.Contains(address.WithZone("")) })
}

// Everyone is the broadcast address that every network has.
var Everyone = netip.AddrFrom4([4]byte{255, 255, 255, 255})

// Broadcasts returns the last address of each of a network's IPv4 subnets that has room for a broadcast address.
func (n Network) Broadcasts() (addresses []netip.Addr) {
	for _, prefix := range n.IPv4() {
		if prefix.Bits() > 30 {
			continue
		}
		last := prefix.Addr().As4()
		for at, mask := range net.CIDRMask(prefix.Bits(), 32) {
			last[at] |= ^mask
		}
		addresses = append(addresses, netip.AddrFrom4(last))
	}
	return addresses
}
