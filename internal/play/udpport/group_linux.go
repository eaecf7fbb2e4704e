package udpport

import (
	"net/netip"

	"github.com/ledseq/ledseq/internal/compute/lan"
	"golang.org/x/sys/unix"
)

// openGroup joins a multicast group, and returns what leaves it.
//
// Linux lets a socket join only 20 groups, but gives one that is bound to every address those that any other has joined. So each group
// is joined by a socket that is bound to nothing, and one socket reads them all. That keeps the packets of a frame in order.
func (p *port) openGroup(group netip.Addr) (func() error, error) {
	if !p.at.Addr().IsUnspecified() && p.extras[allGroups] == nil && len(p.networks) > 0 {
		socket, err := p.bindExactly(allGroups, func(fd int) error { return keepToGroups(fd, p.networks[0]) })
		if err != nil {
			return nil, err
		}
		p.extras[allGroups] = p.readExtra(socket)
	}
	member, err := lan.NewSocket(func(int) error { return nil })
	if err != nil {
		return nil, err
	}
	if err := lan.Join(member, group, p.networks); err != nil {
		_ = member.Close() // it was never used
		return nil, err
	}
	return member.Close, nil
}

// keepToGroups makes a socket take only multicast, and only from one network.
func keepToGroups(fd int, only lan.Network) error {
	const destination = 1<<32 - 0x100000 + 16 // where a filter finds the first byte of that address: SKF_NET_OFF, and its place in the IP header
	filter := []unix.SockFilter{
		{Code: unix.BPF_LD | unix.BPF_B | unix.BPF_ABS, K: destination},
		{Code: unix.BPF_ALU | unix.BPF_AND | unix.BPF_K, K: 0xf0},
		{Code: unix.BPF_JMP | unix.BPF_JEQ | unix.BPF_K, K: 224, Jf: 1},
		{Code: unix.BPF_RET | unix.BPF_K, K: maxPacket},
		{Code: unix.BPF_RET | unix.BPF_K, K: 0},
	}
	if err := unix.SetsockoptSockFprog(fd, unix.SOL_SOCKET, unix.SO_ATTACH_FILTER, &unix.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]}); err != nil {
		return err
	}
	return keepTo(fd, only)
}
