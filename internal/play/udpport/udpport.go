// Package udpport shares UDP ports within the process, and with other programs. Protocols such as Art-Net and sACN have
// one port for everything, so several parts of a rig or show may want it at once.
//
// A listener on one of this machine's addresses also gets what is broadcast on that address's network, and the multicast
// groups that it asks for there. One on 0.0.0.0 gets those of every network. On loopback nothing else is bound or joined.
package udpport

import (
	"context"
	"net/netip"
	"sync"
	"time"

	"github.com/ledseq/ledseq/internal/compute/lan"
)

const sendTime = 10 * time.Millisecond

// Handler is given each packet, which it must not keep. One listener's calls never overlap. It should return quickly,
// since the port's other listeners wait for it.
type Handler func(packet []byte, from netip.AddrPort)

// Listener is one user of a port. Any goroutine may use it.
type Listener struct {
	port   *port
	groups []netip.Addr // guarded by the port's mutex

	mutex  sync.Mutex // held while handle runs
	handle Handler    // nil once the listener is closed
}

// Listen opens a port, or joins those who have it open. Port 0 is a new port that the system picks. handle may be nil.
func Listen(at netip.AddrPort, handle Handler) (*Listener, error) {
	l := &Listener{handle: handle}
	if err := open.add(l, at); err != nil {
		return nil, explain(at, err)
	}
	return l, nil
}

// Address returns where the listener listens.
func (l *Listener) Address() netip.AddrPort { return l.port.at }

// Join sets the IPv4 multicast groups that the listener wants. They are also joined on networks that come up later.
// A listener may be given packets of the groups that others on this machine want.
func (l *Listener) Join(groups []netip.Addr) {
	l.port.mutex.Lock()
	l.groups = groups
	l.port.mutex.Unlock()
	l.port.refresh()
}

// Send sends a packet from the port. It fails if the system has no room for that within sendTime, as when earlier packets wait for
// a host that has gone.
func (l *Listener) Send(packet []byte, to netip.AddrPort) error {
	if !lan.MaySendTo(to.Addr()) {
		return lan.ErrNone
	}
	_ = l.port.socket.SetWriteDeadline(time.Now().Add(sendTime)) // it fails only on a closed socket
	_, err := l.port.socket.WriteToUDPAddrPort(packet, to)
	return err
}

// Hindrance says why packets may fail to arrive although the port is open, or returns "".
func (l *Listener) Hindrance() string {
	if problem := l.port.joinProblem.Load(); problem != nil {
		return *problem
	}
	if l.port.isContested {
		return "another program has this port too, and only one of us gets what is not broadcast or multicast; " +
			"give each an address or a port of its own"
	}
	return ""
}

// Wait returns nil when the context ends, or an error if the port fails before that.
func (l *Listener) Wait(ctx context.Context) error {
	select {
	case <-ctx.Done():
		return nil
	case <-l.port.ended:
		return explain(l.port.at, l.port.err)
	}
}

// Close ends the calls of the handler, which must not call it. The last listener to leave a port closes that.
func (l *Listener) Close() {
	l.mutex.Lock()
	l.handle = nil
	l.mutex.Unlock()
	open.remove(l)
}

func (l *Listener) hear(packet []byte, from netip.AddrPort) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.handle != nil {
		l.handle(packet, from)
	}
}
