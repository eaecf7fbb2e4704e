package artpoll

import (
	"encoding/hex"
	"reflect"
	"strings"
	"testing"
)

// reply lays a packet out by the offsets of Art-Net 4.
func reply(size int, at map[int]string) []byte {
	packet := make([]byte, 239)
	copy(packet, "Art-Net\x00\x00\x21")
	for offset, text := range at {
		copy(packet[offset:], text)
	}
	return packet[:size]
}

func TestPoll(t *testing.T) {
	if got := hex.EncodeToString(Poll()); got != "4172742d4e6574000020000e0000" {
		t.Errorf("got %s", got)
	}
}

func TestDecodeReply(t *testing.T) {
	full := strings.Repeat("n", 18)
	for name, c := range map[string]struct {
		packet []byte
		want   *Reply
	}{
		"an input among outputs": {
			reply(239, map[int]string{18: "\x01\x02", 26: "node\x00junk", 44: "long", 108: "#0001", 173: "\x03\x80\x40\xc0\x80", 186: "\x09\x09\x09\x09\x03\x04\x05\x06"}),
			&Reply{"node", "long", "#0001", []int{0x123, 0x125}},
		},
		"spare bits and too many ports": {
			reply(207, map[int]string{18: "\xff\xff", 26: full, 44: "long", 173: "\xff\x80\x00\x00\x00\x80", 190: "\xff"}),
			&Reply{full, "long", "", []int{32767}},
		},
		"too short": {reply(206, nil), nil},
		"a poll":    {reply(239, map[int]string{9: "\x20"}), nil},
	} {
		if got, ok := DecodeReply(c.packet); ok != (c.want != nil) || ok && !reflect.DeepEqual(got, *c.want) {
			t.Errorf("%s: got %+v, %v", name, got, ok)
		}
	}
}

func FuzzDecodeReply(f *testing.F) {
	f.Add(reply(239, map[int]string{173: "\x04\x80\x80\x80\x80"}))
	f.Fuzz(func(t *testing.T, packet []byte) {
		r, _ := DecodeReply(packet)
		for at, universe := range r.Universes {
			if at > 3 || universe < 0 || universe > 32767 {
				t.Errorf("got %v", r.Universes)
			}
		}
	})
}
