package lan

import (
	"net"
	"net/netip"
	"slices"
	"sync"
	"testing"
	"time"
)

// refreshTime is the least time between looks at this machine's addresses, since each takes several system calls.
const refreshTime = time.Second

// own has this machine's addresses.
var own struct {
	sync.Mutex
	prefixes []netip.Prefix
	lookedAt time.Time
}

// IsThisMachine reports whether an address is one of this machine's. It is quick enough to ask of each packet.
func IsThisMachine(address netip.Addr) bool {
	address = address.Unmap().WithZone("")
	if address.IsLoopback() || address.IsUnspecified() {
		return true
	}
	own.Lock()
	defer own.Unlock()
	if time.Since(own.lookedAt) > refreshTime {
		addresses, _ := net.InterfaceAddrs() // with none, only loopback is known
		own.prefixes = prefixesOf(addresses)
		own.lookedAt = time.Now()
	}
	return slices.ContainsFunc(own.prefixes, func(p netip.Prefix) bool { return p.Addr() == address })
}

// MaySendTo reports whether a packet may go to an address. A test may send only to loopback, as it is given no [Networks].
func MaySendTo(address netip.Addr) bool { return !testing.Testing() || address.IsLoopback() }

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
