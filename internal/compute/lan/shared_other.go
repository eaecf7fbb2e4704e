//go:build !linux

package lan

import (
	"net"
	"net/netip"
)

// ListenShared listens for what is sent to an IPv4 group or broadcast address. Package net shares a group's port with
// other programs.
func ListenShared(at netip.AddrPort) (*net.UDPConn, error) {
	return net.ListenUDP("udp4", net.UDPAddrFromAddrPort(at))
}
