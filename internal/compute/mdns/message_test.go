package mdns

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"strings"
	"testing"

	"github.com/ledseq/ledseq/internal/compute/lan"
)

// These lay packets out as RFC 1035 does, with no compression. A slash parts the labels of a name, so one may hold a dot.

func wireName(name string) (wire string) {
	for label := range strings.SplitSeq(name, "/") {
		wire += string([]byte{byte(len(label))}) + label
	}
	return wire + "\x00"
}

func wireRecord(name string, kind, ttl byte, body string) string {
	return wireName(name) + string([]byte{0, kind, 0x80, 1, 0, 0, 0, ttl, 0, byte(len(body))}) + body
}

func address(name, text string) string {
	bytes := netip.MustParseAddr(text).AsSlice()
	return wireRecord(name, map[int]byte{4: 1, 16: 28}[len(bytes)], 120, string(bytes))
}

// wireResponse has the first record as its answer, and the others as additions.
func wireResponse(records ...string) []byte {
	header := binary.BigEndian.AppendUint16([]byte{0, 0, 0x84, 0, 0, 0, 0, 1, 0, 0}, uint16(len(records)-1))
	return append(header, strings.Join(records, "")...)
}

var (
	pointer = wireRecord("_wled/_tcp/local", 12, 120, wireName("Tree/_wled/_tcp/local"))
	service = wireRecord("Tree/_wled/_tcp/local", 33, 120, "\x00\x00\x00\x00\x00\x50"+wireName("Tree/local"))
)

func TestAddressesInAResponse(t *testing.T) {
	const name = "A/local"
	query := wireResponse(address(name, "192.0.2.1"))
	query[2] = 0
	whole := wireResponse(address(name, "192.0.2.1"), address(name, "192.0.2.2"))
	for what, c := range map[string]struct {
		from   string
		packet []byte
		want   string
	}{
		"the sender's first": {"192.0.2.2", wireResponse(address(name, "2001:db8::1"), address(name, "10.0.0.1"), address(name, "192.0.2.2")), "[192.0.2.2 10.0.0.1 2001:db8::1]"},
		"another's name":     {"192.0.2.2", wireResponse(address("b/local", "192.0.2.2")), "[]"},
		"a goodbye":          {"192.0.2.2", wireResponse(wireRecord(name, 1, 0, "\xc0\x00\x02\x02")), "[]"},
		"no one device":      {"192.0.2.2", wireResponse(address(name, "0.0.0.0"), address(name, "127.0.0.1"), address(name, "239.1.1.1"), address(name, "255.255.255.255")), "[]"},
		"link-local":         {"fe80::2%eth0", wireResponse(address(name, "fe80::1")), "[fe80::1%eth0]"},
		"no zone for it":     {"192.0.2.2", wireResponse(address(name, "fe80::1")), "[]"},
		"a short address":    {"192.0.2.2", wireResponse(wireRecord(name, 1, 120, "\xc0\x00"), address(name, "192.0.2.1")), "[192.0.2.1]"},
		"after a dot":        {"192.0.2.2", wireResponse(address("v0.15/local", "192.0.2.9"), address(name, "192.0.2.1")), "[192.0.2.1]"},
		"cut short":          {"192.0.2.2", whole[:len(whole)-1], "[192.0.2.1]"},
		"known to an asker":  {"192.0.2.2", query, "[]"},
	} {
		if got := fmt.Sprint(decode(c.packet, netip.MustParseAddr(c.from)).addressesOf("a.local")); got != c.want {
			t.Errorf("%s: got %s, want %s", what, got, c.want)
		}
	}
}

func TestOffersInAResponse(t *testing.T) {
	for want, packet := range map[string][]byte{
		"[{_wled._tcp 192.0.2.2 192.0.2.2 tree.local 80}]": wireResponse(pointer, address("tree/local", "10.0.0.1"), address("tree/local", "192.0.2.2"), service),
		"[{_wled._tcp 192.0.2.2 10.0.0.1 tree.local 80}]":  wireResponse(pointer, service, address("tree/local", "10.0.0.1")),
		"[{_wled._tcp 192.0.2.2 invalid IP  0}]":           wireResponse(wireRecord("_wled/_tcp/local", 12, 120, wireName("v0.15/_wled/_tcp/local"))),
		"[]":                                               wireResponse(wireRecord("_http/_tcp/local", 12, 120, wireName("a/_http/_tcp/local"))),
	} {
		if got := fmt.Sprint(decode(packet, netip.MustParseAddr("192.0.2.2")).offers("_wled._tcp")); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// responder answers one question on loopback. A stranger gets an answer in before it.
func responder(t *testing.T, question string, answer []byte) []netip.AddrPort {
	var sockets [2]*net.UDPConn
	for at := range sockets {
		socket, err := net.ListenUDP("udp4", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = socket.Close() })
		sockets[at] = socket
	}
	go func() {
		buffer := make([]byte, 512)
		size, from, _ := sockets[0].ReadFromUDP(buffer)
		if string(buffer[:size]) == "\x00\x00\x00\x00\x00\x01\x00\x00\x00\x00\x00\x00"+question {
			_, _ = sockets[1].WriteToUDP(wireResponse(address("a/local", "192.0.2.66")), from)
			_, _ = sockets[0].WriteToUDP([]byte("noise"), from)
			_, _ = sockets[0].WriteToUDP(answer, from)
		}
	}()
	return []netip.AddrPort{netip.MustParseAddrPort(sockets[0].LocalAddr().String())}
}

func TestAskingOnLoopback(t *testing.T) {
	hosts := responder(t, wireName("a/local")+"\x00\x01\x00\x01", wireResponse(address("a/local", "192.0.2.1")))
	a := asker{networks: func() ([]lan.Network, error) { return nil, nil }, hosts: hosts}
	if got, err := a.addressesOf("a.local"); fmt.Sprint(got) != "[192.0.2.1]" {
		t.Errorf("got %v and %v", got, err)
	}
	if _, err := a.addressesOf("a..local"); err == nil || !strings.Contains(err.Error(), "1 to 63 characters") {
		t.Errorf("an empty label gives %v", err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), nameTime)
	defer cancel()
	var got Offer
	hosts = responder(t, wireName("_wled/_tcp/local")+"\x00\x0c\x00\x01", wireResponse(pointer, service))
	err := Browse(ctx, nil, hosts, []string{"_wled._tcp"}, func(offer Offer) { got = offer; cancel() })
	if err != nil || got.Host != "tree.local" {
		t.Errorf("got %v and %v", got, err)
	}
}

func TestATestHasNoNetworkToAsk(t *testing.T) {
	if _, err := everywhere.addressesOf("a.local"); !errors.Is(err, lan.ErrNone) {
		t.Errorf("got %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(wireResponse(pointer, service, address("tree/local", "192.0.2.2"), address("tree/local", "fe80::1")))
	f.Fuzz(func(t *testing.T, packet []byte) {
		for _, offer := range decode(packet, netip.MustParseAddr("192.0.2.2")).offers("_wled._tcp") {
			if offer.Address.Is6() || offer.Address.IsLoopback() || offer.Address.IsMulticast() {
				t.Errorf("got %v", offer)
			}
		}
	})
}

func TestASubnetsBroadcastAddressIsNoDevices(t *testing.T) {
	var r response
	for _, address := range []string{"192.0.2.127", "192.0.2.255"} {
		r.records = append(r.records, record{name: "wled.local", address: netip.MustParseAddr(address)})
	}
	on := []lan.Network{{Prefixes: []netip.Prefix{netip.MustParsePrefix("192.0.2.7/24")}}}
	if got := r.withoutBroadcasts(on).addressesOf("wled.local"); len(got) != 1 || got[0].String() != "192.0.2.127" {
		t.Errorf("got %v", got)
	}
}
