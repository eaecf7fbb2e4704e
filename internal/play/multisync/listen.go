package multisync

import (
	"context"
	"errors"
	"net"
	"net/netip"
	"os"
	"sync/atomic"
	"time"

	"github.com/ledseq/ledseq/internal/compute/lan"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/protocol/syncpacket"
)

// Listener feeds a follower from a socket, and makes it known there. It is a [player.Companion] only so that the
// status shows it.
type Listener struct {
	health
	follower *Follower
	stop     context.CancelFunc
	done     chan struct{}

	unannounced atomic.Pointer[string] // why the last announcement failed; nil if it did not
}

// Listen starts on an address as [Address] gives it, and keeps trying if that cannot be had yet. With
// [Multicast] it also gets what is broadcast, or sent to this machine.
func Listen(address string, follower *Follower, log func(line string)) *Listener {
	ctx, stop := context.WithCancel(context.Background())
	l := &Listener{health: health{name: "multisync from " + address, log: log}, follower: follower, stop: stop, done: make(chan struct{})}
	go func() {
		defer close(l.done)
		for alive := true; alive; alive = waitToRetry(ctx) {
			if err := l.receive(ctx, address); ctx.Err() == nil {
				l.note(err)
			}
		}
	}()
	return l
}

// receive opens the socket and reads it until it fails. It joins the group again at intervals, since a network
// may come up later.
func (l *Listener) receive(ctx context.Context, address string) error {
	local := address
	if address == Multicast {
		local = group.String() // which binds every address, and shares the port
	}
	opened, err := new(net.ListenConfig).ListenPacket(ctx, "udp4", local)
	if err != nil {
		return err
	}
	socket := opened.(*net.UDPConn)
	closeSocket := func() { _ = socket.Close() } // it was only read
	defer closeSocket()
	defer context.AfterFunc(ctx, closeSocket)()
	pings := newAnnouncer(socket)
	for buffer := make([]byte, 1<<16); ; {
		if address == Multicast {
			l.note(join(socket))
		} else {
			l.note(nil)
		}
		pings.announceIfDue()
		l.noteAnnouncement(pings.err)
		err := l.readFor(socket, pings, buffer, retryInterval)
		if !errors.Is(err, os.ErrDeadlineExceeded) {
			return err
		}
	}
}

func (l *Listener) noteAnnouncement(err error) {
	if err == nil {
		l.unannounced.Store(nil)
	} else {
		l.unannounced.Store(new(lan.Cause(err).Error()))
	}
}

// readFor hands packets to the follower and the announcer until the socket fails or some time has passed.
func (l *Listener) readFor(socket *net.UDPConn, pings *announcer, buffer []byte, limit time.Duration) error {
	if err := socket.SetReadDeadline(time.Now().Add(limit)); err != nil {
		return err
	}
	for {
		size, from, err := socket.ReadFromUDPAddrPort(buffer)
		if err != nil {
			return err
		}
		from = netip.AddrPortFrom(from.Addr().Unmap(), from.Port())
		l.follower.Hear(buffer[:size], from.Addr())
		pings.hear(buffer[:size], from)
	}
}

// join joins the multicast group on every network. It fails only if that works on none.
func join(socket *net.UDPConn) error {
	found, err := networks()
	if err != nil {
		return err
	}
	return lan.Join(socket, syncpacket.Group.Addr(), found)
}

// Accompany does nothing.
func (*Listener) Accompany(player.Moment) float64 { return 0 }

// Services says how the socket is doing, and counts the packets.
func (l *Listener) Services() []player.Service {
	service := l.service()
	l.follower.mutex.Lock()
	defer l.follower.mutex.Unlock()
	service.Received = l.follower.received
	service.Malformed = l.follower.malformed
	if service.Problem == "" && time.Since(l.follower.heard) >= LeaderTimeout {
		service.Problem = "no leader is heard"
		if reason := l.unannounced.Load(); reason != nil {
			service.Problem += ", and this follower cannot announce itself: " + *reason
		}
	}
	return []player.Service{service}
}

// Close frees the socket.
func (l *Listener) Close() {
	l.stop()
	<-l.done
}
