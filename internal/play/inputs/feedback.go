package inputs

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"sync/atomic"
	"time"

	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/device"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/output"
)

const (
	feedbackGap = 50 * time.Millisecond  // between bursts of feedback
	refreshTime = 5 * time.Second        // after which a remote is told everything again
	forgetTime  = time.Minute            // of silence, after which a sender that cannot be reached is forgotten
	lookUpTime  = 500 * time.Millisecond // for which a fresh look at a name may hold feedback up
	maxBurst    = 32                     // messages to one remote
	maxRemotes  = 8                      // of one port
)

// feedback tells the remotes of one open OSC port what the player is doing, from a goroutine of its own.
type feedback struct {
	input   *input
	socket  net.PacketConn      // the port's own
	senders chan netip.AddrPort // those that the port has heard from
	problem atomic.Pointer[string]

	option  wiring.Feedback // what the remotes were chosen by
	remotes []*remote       // the one that was heard from longest ago is first
}

// hear notes a sender. It never waits.
func (f *feedback) hear(from netip.AddrPort) {
	select {
	case f.senders <- from:
	default:
	}
}

// run sends feedback, whenever the rig asks for it, until the context ends.
func (f *feedback) run(ctx context.Context) {
	defer f.choose(wiring.Feedback{})
	for ; ctx.Err() == nil; device.Sleep(ctx, feedbackGap) {
		port := f.input.osc.Load()
		if port.Feedback != f.option {
			f.choose(port.Feedback)
		}
		for range len(f.senders) {
			f.admit(<-f.senders)
		}
		if state := f.input.state.Load(); state != nil && len(f.remotes) > 0 {
			values := state.values(port)
			for _, each := range f.remotes {
				f.update(ctx, each, values, state.rig)
			}
		}
		f.review()
	}
}

// choose forgets every remote, and starts afresh with those of an option.
func (f *feedback) choose(option wiring.Feedback) {
	for _, each := range f.remotes {
		each.close()
	}
	f.remotes = nil
	f.option = option
	if option.Target != "" {
		f.remotes = []*remote{{address: option.Target}}
	}
}

// admit makes a sender a remote, if need be in place of the one that has been silent longest.
func (f *feedback) admit(from netip.AddrPort) {
	if !f.option.ToSenders {
		return
	} else if f.option.Port != 0 {
		from = netip.AddrPortFrom(from.Addr(), f.option.Port)
	}
	heard := &remote{address: from.String(), sender: from}
	if at := slices.IndexFunc(f.remotes, func(r *remote) bool { return r.sender == from }); at >= 0 {
		heard = f.remotes[at]
		f.remotes = slices.Delete(f.remotes, at, at+1)
	} else if len(f.remotes) == maxRemotes {
		f.remotes[0].close()
		f.remotes = f.remotes[1:]
	}
	heard.heardAt = time.Now()
	f.remotes = append(f.remotes, heard)
}

// update sends a remote the next burst of what it has not been told.
func (f *feedback) update(ctx context.Context, r *remote, values []feedbackValue, rig *wiring.Patch) {
	if !r.behind && time.Since(r.refreshedAt) >= refreshTime {
		r.refreshedAt = time.Now()
		r.told = map[string]feedbackValue{}
		r.note(f.connect(ctx, r, rig))
	}
	r.behind = false
	if r.write == nil {
		return
	}
	count := 0
	for _, each := range values {
		if r.told[each.address] == each {
			continue
		} else if count == maxBurst {
			r.behind = true
			return
		}
		if !each.sets || f.input.echoes.allow(each.address, each.value, r.sender.Addr()) {
			r.tell(each)
			count++
		}
	}
}

// connect gives a remote a way to be written to, unless it is one of the rig's own ports. A sender that is answered
// at the port that it sent from gets packets from the port that it sent to. Any other remote gets a connected socket,
// which learns when nothing listens there. That is made again after a failure, and when a name has a new address.
func (f *feedback) connect(ctx context.Context, r *remote, rig *wiring.Patch) error {
	if r.write != nil && !r.failing() && !f.hasMoved(ctx, r) {
		return nil
	}
	r.close()
	to := r.sender
	write := func(packet []byte) (int, error) { return f.socket.WriteTo(packet, net.UDPAddrFromAddrPort(r.sender)) }
	if !f.option.ToSenders || f.option.Port != 0 {
		conn, err := f.input.dial(ctx, "udp", r.address)
		if err != nil {
			return err
		}
		r.conn = conn
		to = addrPort(conn.RemoteAddr())
		write = conn.Write
	}
	if isOwnPort(to, rig) {
		return errors.New("that is the rig's own OSC port; give feedback the port that the remote listens on")
	}
	r.write = write
	return nil
}

// hasMoved reports whether a remote's name now has another address. Nothing else would tell, since packets to an
// address that has been given up are lost in silence.
func (f *feedback) hasMoved(ctx context.Context, r *remote) bool {
	if _, err := netip.ParseAddrPort(r.address); err == nil || r.conn == nil {
		return false
	}
	ctx, cancel := context.WithTimeout(ctx, lookUpTime)
	defer cancel()
	fresh, err := f.input.dial(ctx, "udp", r.address)
	if err != nil {
		return false // the old address is the best that is known
	}
	defer func() { _ = fresh.Close() }() // it was never used
	return addrPort(fresh.RemoteAddr()) != addrPort(r.conn.RemoteAddr())
}

// review forgets the senders that have gone, and puts the first failure in the status and the log.
func (f *feedback) review() {
	f.remotes = slices.DeleteFunc(f.remotes, func(r *remote) bool {
		gone := f.option.ToSenders && r.failing() && time.Since(r.heardAt) > forgetTime
		if gone {
			r.close()
		}
		return gone
	})
	at := slices.IndexFunc(f.remotes, (*remote).failing)
	if at < 0 {
		f.problem.Store(nil)
		return
	}
	problem := fmt.Sprintf("feedback cannot be sent to %s: %s", f.remotes[at].address, f.remotes[at].problem)
	if f.problem.Swap(&problem) == nil {
		f.input.LogProblem("feedback", problem)
	}
}

// feedbackService returns the health of a port's feedback.
func (i *input) feedbackService() player.Service {
	s := player.Service{Name: i.Name + " feedback", State: output.Failing, Problem: "its port is not open"}
	if f := i.feedback.Load(); f != nil {
		problem := f.problem.Load()
		if problem == nil {
			return player.Service{Name: s.Name, State: output.Working}
		}
		s.Problem = *problem
	}
	return s
}
