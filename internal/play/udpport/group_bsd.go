//go:build unix && !linux

package udpport

import (
	"net/netip"

	"github.com/ledseq/ledseq/internal/compute/lan"
)

// openGroup joins a multicast group, and returns what leaves it. A socket that is bound to one address gets no multicast here,
// so the group then has one of its own.
func (p *port) openGroup(group netip.Addr) (func() error, error) {
	if p.at.Addr().IsUnspecified() {
		return p.joinOnOwnSocket(group)
	}
	socket, err := p.bindExactly(group, func(int) error { return nil })
	if err != nil {
		return nil, err
	}
	if err := lan.Join(socket, group, p.networks); err != nil {
		_ = socket.Close() // it was never used
		return nil, err
	}
	return p.readExtra(socket), nil
}
