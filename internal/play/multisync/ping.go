package multisync

import (
	"cmp"
	"net"
	"net/netip"
	"os"
	"slices"
	"time"

	"github.com/ledseq/ledseq/internal/compute/lan"
	"github.com/ledseq/ledseq/internal/protocol/syncpacket"
	"golang.org/x/net/ipv4"
)

const (
	// announceInterval bounds how long a Falcon Player goes without knowing of a follower, if the question that it asks
	// as it starts is lost. It would keep a silent one for two hours.
	announceInterval = 30 * time.Second
	// firstAnnouncements is how many go out retryInterval apart when a network has come up, since one may be lost.
	firstAnnouncements = 3
	// maxAnswers is how many questions are answered in a second. Only the first of them is also answered to the group.
	maxAnswers = 10
)

// announcer makes a follower known by pings, since Falcon Player 10 sends sync only to the remotes that it knows.
// One goroutine uses it.
type announcer struct {
	local    netip.AddrPort // what the follower listens on
	hostname string
	networks func() ([]lan.Network, error)
	send     func(packet []byte, to netip.AddrPort, via *net.Interface) error

	announcedOn []lan.Network // each with the one address that was announced there
	announcedAt time.Time
	repeats     int   // how many of the first announcements are still to go
	err         error // of the last announcement

	answeringSince time.Time // the start of the second in which answers are counted
	answers        int
}

func newAnnouncer(socket *net.UDPConn) *announcer {
	hostname, _ := os.Hostname() // Falcon Player goes by the address, and only shows the name
	local := socket.LocalAddr().(*net.UDPAddr).AddrPort()
	options := ipv4.NewPacketConn(socket)
	_ = options.SetMulticastLoopback(false) // if this fails, the follower's own pings are counted as received
	return &announcer{
		local:    netip.AddrPortFrom(local.Addr().Unmap(), local.Port()),
		hostname: cmp.Or(hostname, "ledseq"),
		networks: lan.Networks,
		send: func(packet []byte, to netip.AddrPort, via *net.Interface) error {
			if via != nil {
				if err := options.SetMulticastInterface(via); err != nil {
					return err
				}
			}
			_ = socket.SetWriteDeadline(time.Now().Add(sendTime)) // it fails only on a closed socket
			_, err := socket.WriteToUDPAddrPort(packet, to)
			return err
		},
	}
}

// ping returns the follower's packet. Falcon Player sends unicast sync only to its own kind of system, in exactly
// this mode, so the texts are what tell a person that it is ledseq.
func (a *announcer) ping(address netip.Addr) []byte {
	return syncpacket.Ping{
		System: syncpacket.SystemFPP, Mode: syncpacket.ModeRemote, Address: address,
		Hostname: a.hostname, Version: syncpacket.Ledseq, Hardware: syncpacket.Ledseq,
	}.Encode()
}

// findNetworks returns where the follower is to be announced, with one address for each network. There are none on
// loopback, nor on a port that Falcon Player cannot send to.
func (a *announcer) findNetworks() []lan.Network {
	if a.local.Port() != syncpacket.Port {
		return nil
	}
	all, _ := a.networks() // with none, there is nobody to tell
	return lan.Reaching(all, a.local.Addr())
}

// announceIfDue is to be called at the start, and then every retryInterval.
func (a *announcer) announceIfDue() {
	networks := a.findNetworks()
	if !slices.EqualFunc(networks, a.announcedOn, lan.Network.Equal) {
		a.repeats = firstAnnouncements
	}
	a.announcedOn = networks
	if a.repeats > 0 || time.Since(a.announcedAt) >= announceInterval {
		a.repeats = max(a.repeats-1, 0)
		a.announce()
	}
}

func (a *announcer) announce() {
	a.announcedAt = time.Now()
	a.err = nil
	for _, each := range a.announcedOn {
		a.err = cmp.Or(a.err, a.send(a.ping(each.Prefixes[0].Addr()), syncpacket.Group, &each.Interface))
	}
}

// hear answers a packet if it is a question. The answer goes to whoever sent it, and never to an address that it holds.
func (a *announcer) hear(packet []byte, from netip.AddrPort) {
	ping, ok := syncpacket.DecodePing(packet)
	if !ok || !ping.Discover || a.local.Addr().IsLoopback() && !from.Addr().IsLoopback() {
		return
	}
	if time.Since(a.answeringSince) >= time.Second {
		a.answeringSince = time.Now()
		a.answers = 0
		a.announce()
	}
	if a.answers == maxAnswers {
		return
	}
	a.answers++
	address := a.local.Addr()
	if address.IsUnspecified() {
		address, _ = lan.SourceFor(from.Addr()) // with no route, the answer is not sent either
	}
	answer := a.ping(address)
	_ = a.send(answer, from, nil) // one who cannot be reached is no fault of the follower's
	// Falcon Player and xLights ask from any port, and listen on the protocol's.
	if a.local.Port() == syncpacket.Port && from.Port() != syncpacket.Port {
		_ = a.send(answer, netip.AddrPortFrom(from.Addr(), syncpacket.Port), nil)
	}
}
