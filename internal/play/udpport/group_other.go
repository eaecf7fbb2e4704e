//go:build !linux

package udpport

import (
	"errors"
	"net"
	"net/netip"

	"github.com/ledseq/ledseq/internal/compute/lan"
	"golang.org/x/net/ipv4"
)

// joinOnOwnSocket makes the port's own socket join a multicast group, and returns what leaves it.
func (p *port) joinOnOwnSocket(group netip.Addr) (func() error, error) {
	networks := p.networks
	leave := func() (err error) {
		for _, each := range networks {
			err = errors.Join(err, ipv4.NewPacketConn(p.socket).LeaveGroup(&each.Interface, &net.UDPAddr{IP: group.AsSlice()}))
		}
		return err
	}
	return leave, lan.Join(p.socket, group, networks)
}
