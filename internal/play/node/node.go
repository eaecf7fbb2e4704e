// Package node is ledseq as a receiver of sACN, Art-Net or DDP. It keeps a port open, joins its universes' groups, leaves out
// our own output, counts and reads the packets, and answers those who look for receivers.
package node

import (
	"context"
	"fmt"
	"net/netip"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ledseq/ledseq/internal/compute/udp"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/device"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/play/udpport"
	"github.com/ledseq/ledseq/internal/protocol/packet"
	"github.com/ledseq/ledseq/output"
)

const (
	// TickTime is how often a [Consumer] is told the time.
	TickTime = 20 * time.Millisecond

	reviewTime    = 200 * time.Millisecond // between changes of the status, and of the groups
	recentTime    = 5 * time.Second        // for which a packet that was of no use is told of
	maxVisitLines = 6                      // of LogVisit in a minute
	maxGroups     = 1024                   // on Linux each takes a socket
)

// Consumer makes use of a node's packets. Its methods are never called at once.
type Consumer interface {
	// Hear is given each packet that has channels of the node's universes, and each sync. sender is the same for all that one
	// source sends. It must keep nothing of the message.
	Hear(m *packet.Message, sender [16]byte, now time.Time)
	// Tick is called as the port opens, and then every [TickTime].
	Tick(now time.Time)
	// Condition says what the consumer wants, and how it is doing.
	Condition() Condition
}

// Condition is what a [Consumer] wants, and how it is doing.
type Condition struct {
	Universes    Universes
	SyncUniverse int // the one on which its sACN source sends syncs; 0 for none
	IsReceiving  bool
	HasFailed    bool
	Problem      string // if it is not receiving, the node adds what it knows of the cause
}

// Universes is some consecutive universes.
type Universes struct{ First, Count int }

func (u Universes) has(universe int) bool { return universe >= u.First && universe < u.First+u.Count }

// Node is a device that receives one protocol at one address.
type Node struct {
	*device.Device
	// OnVisit, unless it is nil, is called when the consumer begins or ceases to receive. It is given the latest sender.
	OnVisit func(sender netip.Addr, isReceiving bool)

	visitLines atomic.Uint32
	protocol   wiring.Protocol
	at         netip.AddrPort
	read       func([]byte) (packet.Message, error)
	status     atomic.Pointer[Condition] // with the node's own part of its problem

	mutex     sync.Mutex // guards what follows, and is held while the consumer is called
	consumer  Consumer   // nil while the port is closed
	universes Universes
	message   packet.Message // kept here, so that a packet allocates nothing
	sender    netip.Addr     // of the latest packet that the consumer was given
	answers   answers
	stray     stray
	unlogged  error // why the latest malformed packet is so, until that has been logged
}

// stray is the latest packet that was of no use.
type stray struct {
	at       time.Time
	err      error // why it is malformed, or nil
	isOwn    bool
	universe int // which no node on the port wants
}

// New returns a node. Each time that its port opens, it calls open for a consumer.
func New(name string, protocol wiring.Protocol, at netip.AddrPort, open func() Consumer) *Node {
	n := &Node{protocol: protocol, at: at}
	n.read = map[wiring.Protocol]func([]byte) (packet.Message, error){
		wiring.SACN: packet.ReadSACN, wiring.ArtNet: packet.ReadArtNet, wiring.DDP: packet.ReadDDP,
	}[protocol]
	n.status.Store(&Condition{})
	n.Device = device.New(name, func(ctx context.Context) error { return n.serve(ctx, open) })
	return n
}

// Service returns the node's health. It never waits.
func (n *Node) Service() player.Service {
	service := n.Device.Service()
	if status := n.status.Load(); service.State == output.Working {
		service.Problem = status.Problem
		if status.HasFailed {
			service.State = output.Failing
		}
	}
	return service
}

// IsOpen reports whether the node has a consumer at work. It never waits.
func (n *Node) IsOpen() bool { return n.status.Load().Universes.Count > 0 }

// serve listens until the context ends or the port fails.
func (n *Node) serve(ctx context.Context, open func() Consumer) error {
	listener, err := udpport.Listen(n.at, n.hear)
	if err != nil {
		return err
	}
	defer listener.Close()
	n.setConsumer(open())
	defer n.setConsumer(nil)
	defer neighbours.add(n)()
	defer n.status.Store(&Condition{})
	n.review(listener)
	n.MarkOpen()

	ticking, stop := context.WithCancel(ctx)
	var ticker sync.WaitGroup
	ticker.Go(func() { n.keepTime(ticking, listener) })
	defer ticker.Wait()
	defer stop()
	return listener.Wait(ctx)
}

func (n *Node) setConsumer(consumer Consumer) {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	n.consumer = consumer
	if consumer != nil {
		consumer.Tick(time.Now())
		n.universes = consumer.Condition().Universes
	}
}

// keepTime does all that no packet prompts, until the context ends.
func (n *Node) keepTime(ctx context.Context, listener *udpport.Listener) {
	ticker := time.NewTicker(TickTime)
	defer ticker.Stop()
	for ticks := 1; ; ticks++ {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		n.mutex.Lock()
		now := time.Now()
		n.consumer.Tick(now)
		askers := n.answers.takeDue(now)
		n.mutex.Unlock()
		n.answer(listener.Send, askers)
		if ticks%int(reviewTime/TickTime) == 0 {
			n.review(listener)
		}
	}
}

// hear takes one packet from the port.
func (n *Node) hear(bytes []byte, from netip.AddrPort) {
	isOwn := udp.IsOwn(from)
	n.mutex.Lock()
	defer n.mutex.Unlock()
	now := time.Now()
	if n.consumer == nil {
		return
	} else if isOwn {
		if n.stray.isOwn || now.Sub(n.stray.at) > recentTime { // any other stray says more
			n.stray = stray{at: now, isOwn: true}
		}
		return
	}
	var err error
	n.message, err = n.read(bytes)
	switch m := &n.message; {
	case err != nil:
		n.Malformed.Add(1)
		n.stray = stray{at: now, err: err}
		n.unlogged = err
	case m.Kind == packet.Other:
	case m.Kind == packet.Sync && n.Received.Load() == 0: // it ends a frame of other universes
	case m.Kind == packet.Query:
		n.answers.add(asker{from: from, universes: Universes{First: m.Universe, Count: m.LastUniverse + 1 - m.Universe}}, now)
	case m.Kind != packet.Sync && !n.universes.has(m.Universe):
		if !neighbours.want(n, m.Universe) {
			n.stray = stray{at: now, universe: m.Universe}
		}
	default:
		n.Received.Add(1)
		n.sender = from.Addr()
		source := from.Addr().As16()
		if n.protocol == wiring.SACN {
			source = m.CID
		}
		n.consumer.Hear(m, source, now)
	}
}

// LogVisit logs that a sender has come or gone. It allows several lines a minute, so that the last one is seldom out of date.
func (n *Node) LogVisit(line string) {
	n.LogProblem(fmt.Sprint("visit ", n.visitLines.Add(1)%maxVisitLines), line)
}

// review brings the status and the groups up to date.
func (n *Node) review(listener *udpport.Listener) {
	n.mutex.Lock()
	condition := n.consumer.Condition()
	n.universes = condition.Universes
	sender := n.sender
	last := n.stray
	unlogged := n.unlogged
	n.unlogged = nil
	n.mutex.Unlock()
	before := n.status.Load()
	if n.protocol == wiring.SACN && (condition.Universes != before.Universes || condition.SyncUniverse != before.SyncUniverse) {
		listener.Join(groupsOf(condition))
	}
	if cause := n.causeOfSilence(listener, last); !condition.IsReceiving && cause != "" {
		condition.Problem += "; " + cause
	}
	if n.OnVisit != nil && condition.IsReceiving != before.IsReceiving {
		n.OnVisit(sender, condition.IsReceiving)
	}
	if unlogged != nil {
		n.LogProblem("malformed", "a packet is dropped, since "+unlogged.Error())
	}
	n.status.Store(&condition)
}

func groupsOf(condition Condition) (groups []netip.Addr) {
	for at := range min(condition.Universes.Count, maxGroups) {
		groups = append(groups, packet.Group(condition.Universes.First+at))
	}
	if condition.SyncUniverse != 0 {
		groups = append(groups, packet.Group(condition.SyncUniverse))
	}
	return groups
}

// causeOfSilence returns the likeliest reason why nothing of use comes, or "".
func (n *Node) causeOfSilence(listener *udpport.Listener, last stray) string {
	isRecent := time.Since(last.at) < recentTime
	switch {
	case isRecent && last.err != nil:
		return "a packet was dropped, since " + last.err.Error()
	case isRecent && !last.isOwn:
		return fmt.Sprintf("packets come for universe %d", last.universe)
	case listener.Hindrance() != "":
		return listener.Hindrance()
	case n.at.Addr().IsLoopback() && n.Received.Load() == 0:
		return `for another machine, or for multicast or broadcast, write listen = "0.0.0.0"`
	case isRecent:
		return "only our own output comes, which is left out"
	}
	return ""
}
