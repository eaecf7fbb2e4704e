package discover

import (
	"net/netip"
	"slices"

	"github.com/ledseq/ledseq/internal/compute/mdns"
	"github.com/ledseq/ledseq/internal/format/wled"
	"github.com/ledseq/ledseq/internal/protocol/artpoll"
	"github.com/ledseq/ledseq/internal/protocol/syncpacket"
)

// These bound what a flood of answers can take.
const (
	maxDevices   = 1000
	maxUniverses = 1024 // of one device
	maxAliases   = 16   // of one device
)

// answers is all that has been heard of one address.
type answers struct {
	address   netip.Addr
	mayBeWLED bool // it is to be asked over HTTP, though it has not said that it is one
	isDirect  bool // a packet came from that very address, and not only through a repeater

	offers    map[string]mdns.Offer // by service
	ping      *syncpacket.Ping
	aliases   []netip.Addr // the addresses that its pings give, one for each of its interfaces
	reply     *artpoll.Reply
	universes []int // of all its replies

	info      *wled.Info
	config    wled.Config
	infoErr   error
	configErr error
}

// note records an answer about an address, unless it is not wanted or there are too many.
func (s *survey) note(address, sender netip.Addr, record func(*answers)) {
	isOneMachine := address.IsGlobalUnicast() || address.IsLinkLocalUnicast() || address.IsLoopback()
	if !address.Is4() || !isOneMachine || len(s.hosts) > 0 && s.hosts[address] == "" {
		return
	}
	s.mutex.Lock()
	known := s.heard[address]
	if known == nil && len(s.heard) < maxDevices {
		known = &answers{address: address, offers: map[string]mdns.Offer{}}
		s.heard[address] = known
	}
	if known != nil {
		known.isDirect = known.isDirect || sender == address
		record(known)
	}
	s.mutex.Unlock()
	if known == nil {
		s.warn("more than %d devices answered, and the rest are left out", maxDevices)
	}
}

// hearOffer records an offer. One with no address may be a repeater's, so it is only a reason to ask its sender more.
func (s *survey) hearOffer(offer mdns.Offer) {
	if !offer.Address.IsValid() {
		s.note(offer.Sender, offer.Sender, func(a *answers) { a.mayBeWLED = a.mayBeWLED || offer.Service == wledService })
		return
	}
	s.note(offer.Address, offer.Sender, func(a *answers) {
		if _, isKnown := a.offers[offer.Service]; !isKnown || offer.Sender == offer.Address {
			a.offers[offer.Service] = offer
		}
	})
}

func (s *survey) hearPing(packet []byte, from netip.Addr) {
	ping, ok := syncpacket.DecodePing(packet)
	if !ok || ping.Discover && !ping.Address.IsValid() { // that is a question like ours
		return
	}
	s.note(from, from, func(a *answers) {
		a.ping = &ping
		if len(a.aliases) < maxAliases && !slices.Contains(a.aliases, ping.Address) {
			a.aliases = append(a.aliases, ping.Address)
		}
	})
}

func (s *survey) hearPollReply(packet []byte, from netip.Addr) {
	reply, ok := artpoll.DecodeReply(packet)
	if !ok {
		return
	}
	s.note(from, from, func(a *answers) {
		if a.reply == nil {
			a.reply = &reply
		}
		for _, universe := range reply.Universes {
			if at, found := slices.BinarySearch(a.universes, universe); !found && len(a.universes) < maxUniverses {
				a.universes = slices.Insert(a.universes, at, universe)
			}
		}
	})
}
