package udp

import (
	"net"
	"net/netip"
	"slices"
	"sync"
	"time"

	"github.com/ledseq/ledseq/internal/compute/lan"
)

// lingerTime is how long a closed socket's last packets may still wait to be read.
const lingerTime = time.Second

// own has the sockets from which this process sends its outputs.
var own struct {
	sync.Mutex
	byPort map[uint16][]*sender
}

type sender struct {
	address  netip.Addr // unspecified if the system chooses one for each packet
	closedAt time.Time  // zero while it is open
}

func (s *sender) isGone() bool { return !s.closedAt.IsZero() && time.Since(s.closedAt) > lingerTime }

// MarkOwn makes [IsOwn] know a socket. Call the result when the socket is closed.
func MarkOwn(conn *net.UDPConn) (closed func()) {
	local := conn.LocalAddr().(*net.UDPAddr).AddrPort()
	s := &sender{address: local.Addr().Unmap().WithZone("")}
	own.Lock()
	defer own.Unlock()
	if own.byPort == nil {
		own.byPort = map[uint16][]*sender{}
	}
	for port, senders := range own.byPort {
		own.byPort[port] = slices.DeleteFunc(senders, (*sender).isGone)
		if len(own.byPort[port]) == 0 {
			delete(own.byPort, port)
		}
	}
	own.byPort[local.Port()] = append(own.byPort[local.Port()], s)
	return func() {
		own.Lock()
		defer own.Unlock()
		s.closedAt = time.Now()
	}
}

// IsOwn reports whether a packet that has come from an address was sent by a marked socket of this process. Another process
// on this machine has other ports, and another machine has other addresses.
func IsOwn(from netip.AddrPort) bool {
	address := from.Addr().Unmap().WithZone("")
	own.Lock()
	defer own.Unlock()
	return slices.ContainsFunc(own.byPort[from.Port()], func(s *sender) bool {
		return !s.isGone() && (s.address == address || s.address.IsUnspecified() && lan.IsThisMachine(address))
	})
}
