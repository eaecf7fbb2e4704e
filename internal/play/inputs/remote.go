package inputs

import (
	"errors"
	"net"
	"net/netip"
	"slices"
	"syscall"
	"time"

	"github.com/ledseq/ledseq/internal/compute/lan"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/protocol/osc"
	"github.com/ledseq/ledseq/internal/text/hostname"
)

// remote is one receiver of feedback.
type remote struct {
	address string         // its host and port
	sender  netip.AddrPort // the same, if it was learnt from a packet; not valid if the rig states it
	heardAt time.Time

	conn  net.Conn                  // its own socket, if it has one
	write func([]byte) (int, error) // nil while nothing can be sent

	told        map[string]feedbackValue // by address, since refreshedAt
	refreshedAt time.Time
	behind      bool // the last burst had no room for all that was due

	problem  string
	failedAt time.Time
}

func (r *remote) tell(v feedbackValue) {
	r.told[v.address] = v // if it is lost, the next refresh makes up for it
	packet := osc.Encode(v.address, v.value)
	if _, err := r.write(packet); err != nil {
		r.note(err)
		_, _ = r.write(packet) // the error may be an earlier packet's, and then this one was not sent
	}
}

// note records a failure, if there is one, in words for the status.
func (r *remote) note(err error) {
	if err == nil {
		return
	}
	r.failedAt = time.Now()
	if lookup := hostname.Fault(err); lookup != nil {
		r.problem = lookup.Error()
	} else if errors.Is(err, syscall.ECONNREFUSED) {
		r.problem = "nothing is listening there"
	} else {
		r.problem = lan.Cause(err).Error()
	}
}

// failing reports whether there has been a failure since before the last refresh. One good write proves nothing,
// since a refusal is reported only by the write after it.
func (r *remote) failing() bool { return time.Since(r.failedAt) < refreshTime+time.Second }

func (r *remote) close() {
	if r.conn != nil {
		_ = r.conn.Close() // UDP has nothing left to send
	}
	r.conn = nil
	r.write = nil
}

// isOwnPort reports whether a packet to an address would come to one of a rig's OSC ports.
func isOwnPort(to netip.AddrPort, rig *wiring.Patch) bool {
	return slices.ContainsFunc(rig.OSC, func(port wiring.OSC) bool {
		at := port.Listen
		return at.Port() == to.Port() && (at.Addr() == to.Addr() || at.Addr().IsUnspecified() && lan.IsThisMachine(to.Addr()))
	})
}

// addrPort returns a UDP address with IPv4 in its plain form, so that two can be compared.
func addrPort(address net.Addr) netip.AddrPort {
	udp, _ := address.(*net.UDPAddr)
	at := udp.AddrPort()
	return netip.AddrPortFrom(at.Addr().Unmap(), at.Port())
}
