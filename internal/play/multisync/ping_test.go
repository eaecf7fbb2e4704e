package multisync

import (
	"fmt"
	"net"
	"net/netip"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/ledseq/ledseq/internal/compute/lan"
	"github.com/ledseq/ledseq/internal/protocol/syncpacket"
)

var question = syncpacket.Ping{Discover: true, Address: netip.MustParseAddr("203.0.113.1")}.Encode()

func network(name string, prefixes ...string) (n lan.Network) {
	n.Name = name
	for _, each := range prefixes {
		n.Prefixes = append(n.Prefixes, netip.MustParsePrefix(each))
	}
	return n
}

// recorded returns an announcer with no socket, on two networks, and what it sends as "SECOND ADDRESS to WHERE".
func recorded(t *testing.T, local string) (a *announcer, networks *[]lan.Network, sent *[]string) {
	networks = &[]lan.Network{network("eth0", "fe80::1/64", "192.0.2.7/24", "192.0.2.8/24"), network("wlan0", "198.51.100.7/24")}
	sent = new([]string)
	start := time.Now()
	return &announcer{
		local:    netip.MustParseAddrPort(local),
		networks: func() ([]lan.Network, error) { return *networks, nil },
		send: func(packet []byte, to netip.AddrPort, via *net.Interface) error {
			if packet[8] != 0 || packet[9] != 1 || packet[14] != 8 {
				t.Errorf("Falcon Player would not send to %x", packet[:19])
			}
			line := fmt.Sprint(time.Since(start).Seconds(), " ", net.IP(packet[15:19]), " to ", to)
			if via != nil {
				line += " on " + via.Name
			}
			*sent = append(*sent, line)
			return nil
		},
	}, networks, sent
}

func TestWhereAFollowerIsAnnounced(t *testing.T) {
	for local, want := range map[string][]string{
		"0.0.0.0:32320":   {"0 192.0.2.7 to 239.70.80.80:32320 on eth0", "0 198.51.100.7 to 239.70.80.80:32320 on wlan0"},
		"192.0.2.8:32320": {"0 192.0.2.8 to 239.70.80.80:32320 on eth0"},
		"127.0.0.1:32320": nil,
		"0.0.0.0:4000":    nil,
	} {
		synctest.Test(t, func(t *testing.T) {
			a, _, sent := recorded(t, local)
			a.announceIfDue()
			if !slices.Equal(*sent, want) {
				t.Errorf("%s sends %q", local, *sent)
			}
		})
	}
}

func TestWhenAFollowerIsAnnounced(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		a, networks, sent := recorded(t, "0.0.0.0:32320")
		*networks = nil
		changes := map[int][]lan.Network{10: {network("eth0", "192.0.2.7/24")}, 80: {network("eth0", "192.0.2.9/24")}}
		for second := 0; second < 90; second += 2 {
			if next, ok := changes[second]; ok {
				*networks = next
			}
			a.announceIfDue()
			time.Sleep(2 * time.Second)
		}
		var want []string
		for _, each := range []string{"10 192.0.2.7", "12 192.0.2.7", "14 192.0.2.7", "44 192.0.2.7", "74 192.0.2.7", "80 192.0.2.9", "82 192.0.2.9", "84 192.0.2.9"} {
			want = append(want, each+" to 239.70.80.80:32320 on eth0")
		}
		if !slices.Equal(*sent, want) {
			t.Errorf("got %q", *sent)
		}
	})
}

func TestAnswers(t *testing.T) {
	for _, c := range []struct {
		local, from string
		packet      []byte
		want        []string
	}{
		{"192.0.2.7:32320", "192.0.2.1:5000", question, []string{"0 192.0.2.7 to 239.70.80.80:32320 on eth0", "0 192.0.2.7 to 192.0.2.1:5000", "0 192.0.2.7 to 192.0.2.1:32320"}},
		{"192.0.2.7:32320", "192.0.2.1:5000", syncpacket.Ping{}.Encode(), nil},
		{"127.0.0.1:32320", "127.0.0.2:32320", question, []string{"0 127.0.0.1 to 127.0.0.2:32320"}},
		{"127.0.0.1:32320", "192.0.2.1:32320", question, nil},
		{"0.0.0.0:4000", "127.0.0.1:5000", question, []string{"0 127.0.0.1 to 127.0.0.1:5000"}},
	} {
		synctest.Test(t, func(t *testing.T) {
			a, _, sent := recorded(t, c.local)
			a.announcedOn = a.findNetworks()
			a.hear(c.packet, netip.MustParseAddrPort(c.from))
			if !slices.Equal(*sent, c.want) {
				t.Errorf("%s answers %s with %q", c.local, c.from, *sent)
			}
		})
	}
}

func TestAFloodOfQuestionsGetsFewAnswers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		a, _, sent := recorded(t, "192.0.2.7:32320")
		a.announcedOn = a.findNetworks()
		for range 3000 {
			a.hear(question, netip.MustParseAddrPort("192.0.2.1:32320"))
			time.Sleep(time.Millisecond)
		}
		if len(*sent) != 3*(10+1) {
			t.Errorf("%d packets were sent in 3 s", len(*sent))
		}
	})
}
