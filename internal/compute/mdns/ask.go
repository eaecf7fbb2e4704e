package mdns

import (
	"cmp"
	"context"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"sync"
	"time"

	"github.com/ledseq/ledseq/internal/compute/lan"
	"golang.org/x/net/ipv4"
	"golang.org/x/net/ipv6"
)

// Port is the port of multicast DNS.
const Port = 5353

const (
	maxPacketBytes = 9000 // RFC 6762, section 17
	sendTime       = 100 * time.Millisecond
)

// The times of the rounds that follow the first.
const (
	sharedRound = 300 * time.Millisecond
	lastRound   = time.Second
)

var (
	group4 = netip.AddrPortFrom(netip.MustParseAddr("224.0.0.251"), Port)
	group6 = netip.AddrPortFrom(netip.MustParseAddr("ff02::fb"), Port)
)

// asker says where questions go.
type asker struct {
	networks func() ([]lan.Network, error) // those to multicast on
	hosts    []netip.AddrPort              // those to ask directly
	onlyIPv4 bool
}

var everywhere = asker{networks: lan.Nearby}

// exchange is the sockets of one asking.
type exchange struct {
	asker
	on        []lan.Network
	responses chan response
	ctx       context.Context
	readers   sync.WaitGroup
}

// ask sends questions in up to three rounds, and hands on each response until hear has enough or the context ends.
// It fails only if the first round could be sent nowhere.
//
// The first round is a one-shot query from a port of our own. Devices answer that at once and to us alone, so it
// does not matter who holds port 5353. The second is from port 5353, and is answered to the group: only such answers
// pass a firewall on this machine, or a repeater from another VLAN. The last repeats the first, over IPv6 too.
func (a asker) ask(ctx context.Context, first, last []question, hear func(response) (enough bool)) error {
	on, err := a.networks()
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(ctx)
	e := &exchange{asker: a, on: on, responses: make(chan response), ctx: ctx}
	defer e.readers.Wait()
	defer cancel()
	own, err := e.open(net.ListenUDP("udp4", nil))
	if err != nil {
		return err
	}
	if err := e.send4(own, first, a.hosts); err != nil {
		return err
	}
	shared := time.After(sharedRound)
	again := time.After(lastRound)
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-shared:
			e.askFromSharedPort(first)
		case <-again:
			_ = e.send4(own, last, a.hosts) // the first round went out, and may still be answered
			e.askOverIPv6(last)
		case r := <-e.responses:
			if hear(r) {
				return nil
			}
		}
	}
}

// open takes a new socket, and reads it until the exchange ends.
func (e *exchange) open(socket *net.UDPConn, err error) (*net.UDPConn, error) {
	if err != nil {
		return nil, err
	}
	context.AfterFunc(e.ctx, func() { _ = socket.Close() }) // UDP has nothing to flush
	e.readers.Go(func() {
		buffer := make([]byte, maxPacketBytes)
		for {
			size, from, err := socket.ReadFromUDPAddrPort(buffer)
			if err != nil {
				return
			}
			from = netip.AddrPortFrom(from.Addr().Unmap(), from.Port())
			if !e.trusts(socket, from) {
				continue
			}
			select {
			case e.responses <- decode(buffer[:size], from.Addr()).withoutBroadcasts(e.on):
			case <-e.ctx.Done():
			}
		}
	})
	return socket, nil
}

// trusts reports whether a sender is one that was asked. A packet to our own port could have come through a router, so
// it must be from a local subnet (RFC 6762, section 11).
func (e *exchange) trusts(socket *net.UDPConn, from netip.AddrPort) bool {
	if slices.Contains(e.hosts, from) {
		return true
	}
	isToGroup := socket.LocalAddr().(*net.UDPAddr).Port == Port
	isNear := slices.ContainsFunc(e.on, func(n lan.Network) bool { return n.Contains(from.Addr()) })
	return from.Port() == Port && (isToGroup || isNear)
}

// send4 multicasts questions on each network that has IPv4, and sends them to some hosts. It fails if all of that does.
func (e *exchange) send4(socket *net.UDPConn, questions []question, hosts []netip.AddrPort) error {
	var results []error
	options := ipv4.NewPacketConn(socket)
	_ = options.SetMulticastTTL(255) // some devices ignore any other; the group is never routed
	for _, each := range e.on {
		if len(each.IPv4()) == 0 {
			continue
		}
		err := options.SetMulticastInterface(&each.Interface)
		if err == nil {
			err = send(socket, questions, group4)
		}
		results = append(results, err)
	}
	for _, host := range hosts {
		results = append(results, send(socket, questions, host))
	}
	if slices.Contains(results, nil) {
		return nil
	}
	return cmp.Or(results...)
}

// askFromSharedPort asks as a full member of the group. It does nothing if another program will not share the port.
func (e *exchange) askFromSharedPort(questions []question) {
	if len(e.on) == 0 {
		return
	}
	socket, err := e.open(lan.ListenShared(group4))
	if err != nil {
		return
	}
	_ = lan.Join(socket, group4.Addr(), e.on) // an answer may still come by unicast
	_ = e.send4(socket, questions, nil)       // the other rounds may work
}

// askOverIPv6 is for the devices that have no IPv4. It does nothing if this machine has no IPv6.
func (e *exchange) askOverIPv6(questions []question) {
	if len(e.on) == 0 || e.onlyIPv4 {
		return
	}
	socket, err := e.open(net.ListenUDP("udp6", nil))
	if err != nil {
		return
	}
	options := ipv6.NewPacketConn(socket)
	_ = options.SetMulticastHopLimit(255) // as for IPv4
	for _, each := range e.on {
		if options.SetMulticastInterface(&each.Interface) == nil {
			_ = send(socket, questions, group6) // the network may have no IPv6
		}
	}
}

func send(socket *net.UDPConn, questions []question, to netip.AddrPort) error {
	for _, each := range questions {
		packet, err := each.encode()
		if err != nil {
			return err
		}
		_ = socket.SetWriteDeadline(time.Now().Add(sendTime)) // it fails only on a closed socket
		if _, err := socket.WriteToUDPAddrPort(packet, to); err != nil {
			return fmt.Errorf("the question cannot be sent: %w", lan.Cause(err))
		}
	}
	return nil
}
