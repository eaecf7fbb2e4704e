package mdns

import (
	"context"
	"net/netip"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/internal/compute/lan"
	"golang.org/x/net/dns/dnsmessage"
)

// Offer is one device's offer of a service.
type Offer struct {
	Service string     // such as "_wled._tcp"
	Sender  netip.Addr // who answered: the device, or a repeater that speaks for it
	Address netip.Addr // the device's IPv4 address; not valid if the answer has none
	Host    string     // the device's .local name, as it came from the network; "" if the answer has none
	Port    uint16     // 0 if the answer has none
}

// Browse asks some networks, and some hosts directly, who offers any of some services. It hands on each offer, perhaps
// more than once, until the context ends. It fails if nothing could be sent.
func Browse(ctx context.Context, networks []lan.Network, hosts []netip.AddrPort, services []string, found func(Offer)) error {
	var questions []question
	for _, service := range services {
		questions = append(questions, question{service + ".local", dnsmessage.TypePTR})
	}
	a := asker{networks: func() ([]lan.Network, error) { return networks, nil }, hosts: hosts, onlyIPv4: true}
	return a.ask(ctx, questions, questions, func(r response) (enough bool) {
		for _, service := range services {
			for _, offer := range r.offers(service) {
				found(offer)
			}
		}
		return false
	})
}

// offers returns what a response says of a service. Responders add a service's host and address to the answer
// (RFC 6763, section 12.1). A repeater may pass each record on by itself.
func (r response) offers(service string) (offers []Offer) {
	name := service + ".local"
	for _, each := range r.records {
		if each.kind != dnsmessage.TypeSRV || !strings.HasSuffix(each.name, "."+name) {
			continue
		}
		offer := Offer{Service: service, Sender: r.from, Host: each.target, Port: each.port}
		if addresses := r.addressesOf(each.target); len(addresses) > 0 && addresses[0].Is4() {
			offer.Address = addresses[0]
		}
		offers = append(offers, offer)
	}
	isListed := slices.ContainsFunc(r.records, func(each record) bool { return each.kind == dnsmessage.TypePTR && each.name == name })
	if offers == nil && isListed {
		return []Offer{{Service: service, Sender: r.from}}
	}
	return offers
}
