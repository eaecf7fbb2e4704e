package udpport

import (
	"errors"
	"net"
	"net/netip"

	"golang.org/x/net/ipv4"
)

// network is an interface that is up, with one of its IPv4 addresses.
type network struct {
	index  int
	name   string
	prefix netip.Prefix
}

// networksOf returns the network that has an address, or for 0.0.0.0 all but loopback. It lists each interface once.
func networksOf(address netip.Addr) (found []network) {
	interfaces, _ := net.Interfaces() // with none, a group's error says so
	for _, each := range interfaces {
		if each.Flags&net.FlagUp == 0 || each.Flags&net.FlagLoopback != 0 {
			continue
		}
		for _, prefix := range prefixesOf(each) {
			if address.IsUnspecified() || prefix.Addr() == address {
				found = append(found, network{index: each.Index, name: each.Name, prefix: prefix})
				break
			}
		}
	}
	return found
}

// prefixesOf returns an interface's IPv4 addresses.
func prefixesOf(each net.Interface) (prefixes []netip.Prefix) {
	addresses, _ := each.Addrs() // an interface that has just gone has none
	for _, address := range addresses {
		if prefix, err := netip.ParsePrefix(address.String()); err == nil && prefix.Addr().Is4() {
			prefixes = append(prefixes, prefix)
		}
	}
	return prefixes
}

// broadcastOf returns the last address of an IPv4 network.
func broadcastOf(prefix netip.Prefix) netip.Addr {
	address := prefix.Addr().As4()
	for i, mask := range net.CIDRMask(prefix.Bits(), 32) {
		address[i] |= ^mask
	}
	return netip.AddrFrom4(address)
}

// join joins a group on each network. It fails only if that works on none.
func join(socket *net.UDPConn, group netip.Addr, networks []network) error {
	err := errors.New("no network is up")
	hasJoined := false
	for _, each := range networks {
		err = ipv4.NewPacketConn(socket).JoinGroup(each.asInterface(), &net.UDPAddr{IP: group.AsSlice()})
		hasJoined = hasJoined || err == nil
	}
	if hasJoined {
		return nil
	}
	return err
}

func (n network) asInterface() *net.Interface { return &net.Interface{Index: n.index, Name: n.name} }
