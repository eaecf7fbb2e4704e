package syncpacket

import (
	"bytes"
	"net/netip"
	"strings"
	"testing"
)

// pingBytes lays a ping out by the offsets of Falcon Player's ControlProtocol.txt.
func pingBytes(size int, at map[int]string) []byte {
	packet := make([]byte, size)
	copy(packet, []byte{'F', 'P', 'P', 'D', 4, byte(size - 7), byte((size - 7) >> 8)})
	for offset, text := range at {
		copy(packet[offset:], text)
	}
	return packet
}

func TestPingLayout(t *testing.T) {
	ping := Ping{System: SystemFPP, Mode: ModeRemote, Address: netip.MustParseAddr("192.0.2.7"), Hostname: "porch", Version: "9.5", Hardware: "Pi 4", Ranges: "0-455"}
	want := pingBytes(301, map[int]string{7: "\x03\x00\x01", 14: "\x08\xc0\x00\x02\x07porch", 84: "9.5", 125: "Pi 4", 166: "0-455"})
	if got := ping.Encode(); !bytes.Equal(got, want) {
		t.Errorf("got %x", got)
	}
	if got, ok := DecodePing(want); !ok || got != ping {
		t.Errorf("got %+v", got)
	}
	if long := (Ping{Hostname: strings.Repeat("a", 99)}).Encode(); long[82] != 'a' || long[83] != 0 {
		t.Errorf("a long name ends in %q", long[80:86])
	}
}

func TestPingsOfOtherSizes(t *testing.T) {
	for size, valid := range map[int]bool{175: false, 176: true, 207: true, 400: true} {
		packet := pingBytes(size, map[int]string{7: "\x02\x01\xc0"})
		ping, ok := DecodePing(packet)
		message, err := Decode(packet)
		if ok != valid || valid && ping != (Ping{Discover: true, System: SystemOther}) || (err == nil) != valid || message != (Message{}) {
			t.Errorf("%d bytes give %+v, %v and %v", size, ping, ok, err)
		}
	}
}

func FuzzPing(f *testing.F) {
	f.Add(Ping{Discover: true, Hostname: "a", Ranges: "0-1"}.Encode())
	f.Fuzz(func(t *testing.T, packet []byte) {
		if ping, ok := DecodePing(packet); ok {
			if again, _ := DecodePing(ping.Encode()); again != ping {
				t.Errorf("%+v comes back as %+v", ping, again)
			}
		}
	})
}
