package mdns

import (
	"cmp"
	"errors"
	"net/netip"
	"slices"

	"github.com/ledseq/ledseq/internal/compute/lan"
	"golang.org/x/net/dns/dnsmessage"
)

// cacheFlush is the top bit of a record's class, which multicast DNS uses as a flag.
const cacheFlush = 1 << 15

// question asks for one type of record of a canonical name.
type question struct {
	name string
	kind dnsmessage.Type
}

// encode returns a query with this question alone, as small devices answer a one-shot query only if it has just one.
func (q question) encode() ([]byte, error) {
	name, err := dnsmessage.NewName(q.name + ".")
	if err != nil {
		return nil, errors.New("it is too long for a name")
	}
	message := dnsmessage.Message{Questions: []dnsmessage.Question{{Name: name, Type: q.kind, Class: dnsmessage.ClassINET}}}
	packet, err := message.Pack()
	if err != nil {
		return nil, errors.New("each part of a name must have 1 to 63 characters")
	}
	return packet, nil
}

// record is one fact of a response. Its names are canonical.
type record struct {
	name    string
	kind    dnsmessage.Type
	address netip.Addr // of A and AAAA
	target  string     // of SRV: the host's name
	port    uint16     // of SRV
}

// response is the records of one packet.
type response struct {
	from    netip.Addr
	records []record
}

// decode reads a packet. A query gives no records, and a damaged response gives those before the damage.
func decode(packet []byte, from netip.Addr) response {
	r := response{from: from}
	var p dnsmessage.Parser
	header, err := p.Start(packet)
	if err != nil || !header.Response || header.OpCode != 0 || header.RCode != dnsmessage.RCodeSuccess || p.SkipAllQuestions() != nil {
		return r
	}
	if r.readSection(&p, p.AnswerHeader, p.SkipAnswer) && p.SkipAllAuthorities() == nil {
		r.readSection(&p, p.AdditionalHeader, p.SkipAdditional)
	}
	return r
}

// readSection adds the records of one section, and reports whether it came to the end. A record that cannot be read is
// passed over, since the parser refuses a dot within a label, which the name of a service may have.
func (r *response) readSection(p *dnsmessage.Parser, next func() (dnsmessage.ResourceHeader, error), skip func() error) bool {
	for {
		header, err := next()
		if errors.Is(err, dnsmessage.ErrSectionDone) {
			return true
		}
		isGoodbye := header.TTL == 0
		if err == nil && !isGoodbye && header.Class&^cacheFlush == dnsmessage.ClassINET {
			if found, ok := readRecord(*p, header); ok {
				r.records = append(r.records, found)
			}
		}
		if skip() != nil {
			return false
		}
	}
}

// readRecord reads the body that follows a header. It takes a copy of the parser, so the original stays in place.
func readRecord(p dnsmessage.Parser, header dnsmessage.ResourceHeader) (found record, ok bool) {
	found = record{name: canonical(header.Name.String()), kind: header.Type}
	switch header.Type {
	case dnsmessage.TypeA:
		body, err := p.AResource()
		found.address = netip.AddrFrom4(body.A)
		return found, err == nil && int(header.Length) == len(body.A)
	case dnsmessage.TypeAAAA:
		body, err := p.AAAAResource()
		found.address = netip.AddrFrom16(body.AAAA)
		return found, err == nil && int(header.Length) == len(body.AAAA) && !found.address.Is4In6()
	case dnsmessage.TypeSRV:
		body, err := p.SRVResource()
		found.target = canonical(body.Target.String())
		found.port = body.Port
		return found, err == nil
	}
	return found, header.Type == dnsmessage.TypePTR
}

// withoutBroadcasts drops the addresses that stand for a whole subnet of some networks, which look like any device's.
func (r response) withoutBroadcasts(networks []lan.Network) response {
	for _, each := range networks {
		broadcasts := each.Broadcasts()
		r.records = slices.DeleteFunc(r.records, func(found record) bool { return slices.Contains(broadcasts, found.address) })
	}
	return r
}

// addressesOf returns the addresses that a response gives for a name, the best first.
func (r response) addressesOf(name string) (addresses []netip.Addr) {
	for _, each := range r.records {
		if each.name != name {
			continue
		}
		if address, ok := r.usable(each.address); ok {
			addresses = append(addresses, address)
		}
	}
	slices.SortStableFunc(addresses, func(a, b netip.Addr) int { return cmp.Compare(r.rank(a), r.rank(b)) })
	return addresses
}

// usable returns an address as it can be dialled, unless it cannot be one device's. So no answer turns an output into
// multicast, or into this machine's loopback.
func (r response) usable(address netip.Addr) (netip.Addr, bool) {
	if address.Is6() && address.IsLinkLocalUnicast() {
		return address.WithZone(r.from.Zone()), r.from.Zone() != ""
	}
	return address, address.IsGlobalUnicast() || address.IsLinkLocalUnicast() || address.IsLoopback() && r.from.IsLoopback()
}

// rank puts IPv4 before IPv6. Of a device's several addresses, the one that it answered from is known to be in reach.
func (r response) rank(address netip.Addr) (rank int) {
	if address.Is6() {
		rank += 2
	}
	if address != r.from {
		rank++
	}
	return rank
}
