package discover

import (
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ledseq/ledseq/internal/compute/lan"
	"github.com/ledseq/ledseq/internal/compute/mdns"
	"github.com/ledseq/ledseq/internal/format/wled"
	"github.com/ledseq/ledseq/internal/protocol/syncpacket"
)

var loopback = netip.MustParseAddr("127.0.0.1")

// newSurvey returns a survey of 192.0.2.0/24, to which tests give the answers. It is never made to ask.
func newSurvey() *survey {
	return &survey{heard: map[netip.Addr]*answers{}, networks: []lan.Network{{Prefixes: []netip.Prefix{netip.MustParsePrefix("192.0.2.254/24")}}}}
}

func pollReply(name, report string, universe int) []byte {
	packet := make([]byte, 239)
	copy(packet, "Art-Net\x00\x00\x21")
	copy(packet[26:44], name)
	copy(packet[108:172], report)
	packet[18], packet[19], packet[190] = byte(universe>>8), byte(universe>>4&15), byte(universe&15)
	packet[173], packet[174] = 1, 0x80
	return packet
}

func offer(service string, number int, host string) mdns.Offer {
	return mdns.Offer{Service: service, Sender: at(number), Address: at(number), Host: host}
}

func TestEachDeviceIsListedOnceAsWhatItIs(t *testing.T) {
	s := newSurvey()
	// A Falcon Player with two interfaces, which also poses as a WLED and answers ArtPoll.
	for _, from := range []int{1, 2} {
		s.hearOffer(offer(wledService, from, "fpp.local"))
		s.hearPollReply(pollReply("FPP", "", 0), at(from))
		for _, address := range []int{1, 2} {
			s.hearPing(syncpacket.Ping{System: 0x0D, Address: at(address), Hostname: "main", Ranges: "0-455,512-1024"}.Encode(), at(from))
		}
	}
	s.hearOffer(offer(wledService, 3, "tree.local"))
	s.hearPollReply(pollReply("WLED", "#0001 [0001] OK - WLED v0.15.0", 1), at(3))
	s.hearPollReply(pollReply("Arch", "#0001 [0001] OK - WLED v0.15.0", 1), at(4))
	s.hearOffer(offer(wledService, 5, "twin.local"))
	s.hearOffer(offer(wledService, 6, "twin.local"))
	for _, universe := range []int{291, 2, 291} {
		s.hearPollReply(pollReply("node", "", universe), at(7))
	}
	s.hearPing(syncpacket.Ping{System: syncpacket.SystemFPP, Hostname: "pi", Hardware: "ledseq"}.Encode(), at(8))
	s.hearPing(syncpacket.Ping{System: 0xC2, Hostname: "stick"}.Encode(), at(9))
	s.hearPing(syncpacket.Ping{Discover: true, System: syncpacket.SystemOther}.Encode(), at(10))
	s.hearPollReply([]byte("noise"), at(11))
	s.hearOffer(offer(wledService, 12, "a b.local"))
	s.hearOffer(offer(fppService, 14, "shed.local"))
	s.hearOffer(offer(wledService, 14, "shed.local"))
	s.hearOffer(mdns.Offer{Service: wledService, Sender: at(13)}) // a repeater passes on a part of an answer
	report := s.report()
	var got []string
	for _, d := range report.Devices {
		got = append(got, fmt.Sprint(d.Kind, " ", d.Name, " ", d.Host, " ", d.Via, d.Channels, d.Universes))
	}
	want := []string{
		"fpp main fpp.local [mdns multisync artnet] [{1 456} {513 1025}] [0]",
		"wled tree tree.local [mdns artnet] [] [1]",
		"wled Arch 192.0.2.4 [artnet] [] [1]",
		"wled twin 192.0.2.5 [mdns] [] []",
		"wled twin 192.0.2.6 [mdns] [] []",
		"artnet node 192.0.2.7 [artnet] [] [2 291]",
		"ledseq pi 192.0.2.8 [multisync] [] []",
		"multisync stick 192.0.2.9 [multisync] [] []",
		"wled wled 192.0.2.12 [mdns] [] []",
		"fpp shed shed.local [mdns] [] []",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
	if pixels := load(t, report.Rig).Rig.Space.Len(); pixels != 152+171+6*50+2*170 {
		t.Errorf("there are %d pixels in\n%s", pixels, report.Rig)
	}
}

func TestRangesThatAreNotBelieved(t *testing.T) {
	for _, text := range []string{"", "0-0", "0-7", "5", "9-5", "0-9,9-20", "-1-5", "0-99999999999", "0-5,"} {
		if got := readRanges(text); got != nil {
			t.Errorf("%q gives %v", text, got)
		}
	}
}

func TestAFloodIsBounded(t *testing.T) {
	s := newSurvey()
	for number := range 3000 {
		s.hearPollReply(pollReply("a", "", number), at(1))
		s.hearPollReply(pollReply("a", "", 0), netip.AddrFrom4([4]byte{198, 18, byte(number >> 8), byte(number)}))
	}
	if len(s.heard) != 1000 || len(s.heard[at(1)].universes) != 1024 || len(s.warnings) != 1 {
		t.Errorf("there are %d devices, %d universes and the warnings %q", len(s.heard), len(s.heard[at(1)].universes), s.warnings)
	}
}

// serve starts a web server on loopback, and returns its port.
func serve(t *testing.T, handler http.HandlerFunc) uint16 {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return netip.MustParseAddrPort(server.Listener.Addr().String()).Port()
}

// answer starts a device on loopback that answers packets that start in some way, and returns its port.
func answer(t *testing.T, start string, reply []byte) uint16 {
	socket, err := net.ListenUDP("udp4", &net.UDPAddr{IP: loopback.AsSlice()})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = socket.Close() })
	go func() {
		buffer := make([]byte, 512)
		if size, from, _ := socket.ReadFromUDP(buffer); strings.HasPrefix(string(buffer[:size]), start) {
			_, _ = socket.WriteToUDP(reply, from)
		}
	}()
	return socket.LocalAddr().(*net.UDPAddr).AddrPort().Port()
}

// askAWLED asks a stand-in on loopback, whose web server is busy at first.
func askAWLED(t *testing.T, wait time.Duration) (Report, error) {
	var requests atomic.Int32
	at := ports{
		mdns:   answer(t, "", nil),
		sync:   answer(t, "FPPD\x04\x26\x01\x03\x01\xc0\x00\x00\x00\x00\x00\x00\x00\x00\x00", syncpacket.Ping{System: syncpacket.SystemWLED}.Encode()),
		artNet: answer(t, "Art-Net\x00\x00\x20", pollReply("Wall", "", 1)),
		http: serve(t, func(w http.ResponseWriter, r *http.Request) {
			switch {
			case requests.Add(1) == 1:
				w.WriteHeader(http.StatusServiceUnavailable)
			case r.URL.Path == "/json/info":
				fmt.Fprint(w, `{"name":"Wall","ver":"0.15.0","leds":{"count":6,"lc":3,"matrix":{"w":3,"h":2}}}`)
			default:
				w.WriteHeader(http.StatusUnauthorized)
			}
		}),
	}
	return run(t.Context(), Options{Hosts: []string{"127.0.0.1"}, Wait: wait}, at)
}

func TestAskingAHostOnLoopback(t *testing.T) {
	report, err := askAWLED(t, 100*time.Millisecond)
	if err == nil && (len(report.Devices) == 0 || len(report.Devices[0].Via) < 3) { // a busy machine may not have answered yet
		report, err = askAWLED(t, 5*time.Second)
	}
	const want = `-- Wall: WLED 0.15.0 at 127.0.0.1; 6 RGBW LEDs; a matrix of 3 by 2
-- Its settings could not be read, so the usual ones are assumed: it asks for a PIN or password.
fixture { name = "Wall", layout = matrix { width = 3, height = 2 }, order = "RGBW", output = ddp { host = "127.0.0.1" } }
`
	if err != nil || report.Rig != want || fmt.Sprint(report.Devices[0].Via) != "[multisync artnet http]" {
		t.Fatalf("got %+v and %v", report, err)
	}
	// The stand-ins themselves hold the ports.
	if len(report.Warnings) != 2 || !strings.Contains(report.Warnings[0], "cannot be had") {
		t.Errorf("the warnings are %q", report.Warnings)
	}
}

func TestRequestsGoOnlyToTheDeviceAndAreBounded(t *testing.T) {
	forbidden := serve(t, func(http.ResponseWriter, *http.Request) { t.Error("a request has gone astray") })
	for want, handler := range map[string]http.HandlerFunc{
		"it answers with status 302": func(w http.ResponseWriter, r *http.Request) {
			http.Redirect(w, r, fmt.Sprint("http://127.0.0.1:", forbidden), http.StatusFound)
		},
		"its answer is too long": func(w http.ResponseWriter, _ *http.Request) {
			for err := error(nil); err == nil; {
				_, err = w.Write(make([]byte, 1<<16))
			}
		},
		"its answer is broken": func(w http.ResponseWriter, _ *http.Request) { w.Header().Set("Long", strings.Repeat("a", 1<<16)) },
	} {
		if _, err := fetch(t.Context(), netip.AddrPortFrom(loopback, serve(t, handler)), "/json/info", wled.ReadInfo); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	for sender, subnet := range map[netip.Addr]string{at(1): "127.0.0.0/8", loopback: "192.0.2.0/24"} {
		s := newSurvey()
		s.ports.http = forbidden
		s.networks[0].Prefixes[0] = netip.MustParsePrefix(subnet)
		s.hearOffer(mdns.Offer{Service: wledService, Sender: sender, Address: loopback, Port: forbidden})
		s.readSettings(t.Context())
		if rig := s.report().Rig; !strings.Contains(rig, "ledseq discover 127.0.0.1") {
			t.Error(rig)
		}
	}
}
