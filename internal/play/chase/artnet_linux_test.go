package chase

import (
	"net"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/ledseq/ledseq/internal/compute/lan"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/script"
)

func TestAnotherProgramOnThePortIsTold(t *testing.T) {
	other, err := lan.ListenShared(netip.MustParseAddrPort("127.0.0.1:0"))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = other.Close() }()
	from := wiring.TimecodeInput{From: "artnet", Listen: other.LocalAddr().(*net.UDPAddr).AddrPort()}
	c := New(nil, &lines{}, nil)
	defer c.Close()
	c.Accompany(player.Moment{Playing: player.Act{Stage: &loader.Stage{Rig: &script.Rig{Patch: &wiring.Patch{Timecode: &wiring.Timecode{TimecodeInput: from}}}}}})
	for deadline := time.Now().Add(10 * time.Second); !strings.Contains(c.Trouble(), "another program has this port"); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("the services are %+v", c.Services())
		}
	}
}
