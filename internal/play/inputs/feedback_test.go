package inputs

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/playback"
	"github.com/ledseq/ledseq/internal/play/player"
)

// listenTo plays a rig in the cue "storm", asks for feedback, and returns the moment and the first packets.
func (h *harness) listenTo(rig string) (player.Moment, []string) {
	now := moment(h.T, rig)
	now.Controls = player.Controls{State: playback.State{Cue: "storm", Fade: 1}, Level: 0.5, Speed: 1, Dims: map[string]float64{"pars": 0.2}}
	now.Controls.Volume = 0.25
	now.Controls.Test.Pattern = "ends"
	h.Accompany(now)
	h.packets <- message("/ledseq/status")
	return now, h.taken("sent")
}

func TestFeedback(t *testing.T) {
	withHarness(t, func(h *harness) {
		now, all := h.listenTo(`osc { feedback = true, ["/pars"] = { fader = "dim pars", max = 0.8 }, ["/ledseq/pause"] = "go" }`)
		for _, want := range []string{"/ledseq/status/cue sstorm", "/ledseq/level f0.5", "/ledseq/lock f0", "/ledseq/dim/pars f0.2", "/pars f0.25",
			"/ledseq/volume f0.25", "/ledseq/status/test sends"} {
			if !slices.Contains(all, message(want)) {
				h.Errorf("%s is not among %q", want, all)
			}
		}
		if slices.Contains(all, message("/ledseq/pause f0")) {
			h.Error("an address that gives GO is sent")
		}
		h.expect("sent", "")
		now.Controls.Level = 1
		h.Accompany(now)
		h.expect("sent", message("/ledseq/level f1"))
		time.Sleep(5 * time.Second)
		if again := h.taken("sent"); len(again) != len(all) {
			h.Errorf("the refresh has %d of %d messages", len(again), len(all))
		}
	})
}

func TestNoFeedbackUnlessAsked(t *testing.T) {
	withHarness(t, func(h *harness) {
		if _, sent := h.listenTo("osc {}"); sent != nil {
			h.Errorf("it sent %q", sent)
		}
	})
}

func TestAnEchoGivesNoCommand(t *testing.T) {
	withHarness(t, func(h *harness) {
		_, all := h.listenTo(`osc { feedback = true, ["/ledseq/status/cue"] = "cue" }`)
		time.Sleep(2 * time.Second)
		for _, packet := range all {
			h.packets <- packet
		}
		h.expect("commands", "")
		h.packets <- message("/ledseq/level f0.5")
		h.expect("commands", "level 0.5")
	})
}

func TestAFaderThatEchoesIsToldFromAnOperator(t *testing.T) {
	withHarness(t, func(h *harness) {
		now, _ := h.listenTo("osc { feedback = true }")
		now.Controls.Blackout = true
		h.Accompany(now)
		time.Sleep(100 * time.Millisecond)
		for _, value := range []string{"f1", "f0", "f1"} {
			h.packets <- message("/ledseq/blackout " + value)
		}
		h.expect("commands", "blackout false; blackout true")
	})
}

func TestFeedbackIsBounded(t *testing.T) {
	f := &feedback{option: wiring.Feedback{ToSenders: true}}
	for port := range uint16(100) {
		f.admit(netip.AddrPortFrom(netip.IPv6Loopback(), port))
	}
	if len(f.remotes) != 8 || f.remotes[7].sender.Port() != 99 {
		t.Errorf("it keeps %d remotes", len(f.remotes))
	}
	withHarness(t, func(h *harness) {
		var faders strings.Builder
		for n := range 900 {
			fmt.Fprintf(&faders, `["/%d"] = "level",`, n)
		}
		_, first := h.listenTo("osc { feedback = true, " + faders.String() + " }")
		time.Sleep(2 * time.Second)
		if rest := h.taken("sent"); len(first) > 11*32 || len(first)+len(rest) < 900 {
			h.Errorf("%d messages came in half a second, and %d after", len(first), len(rest))
		}
	})
}

func TestFailingFeedbackIsInTheStatus(t *testing.T) {
	for want, rig := range map[string]string{
		"nothing is listening there": `osc { feedback = "localhost:9000" }`,
		"the rig's own OSC port":     "osc { port = 9, feedback = true }", // the fake socket's packets come from port 9
	} {
		withHarness(t, func(h *harness) {
			h.dial = func(context.Context, string, string) (net.Conn, error) { return nil, syscall.ECONNREFUSED }
			if _, sent := h.listenTo(rig); sent != nil || !strings.Contains(h.Services()[1].Problem, want) {
				h.Errorf("%s sends %q, and has %v", rig, sent, h.Services())
			}
		})
	}
}

// namedConn stands in for a socket to the address that a name had when it was dialled.
type namedConn struct {
	net.Conn
	harness *harness
	address string
}

func (c namedConn) Close() error         { return nil }
func (c namedConn) RemoteAddr() net.Addr { return &net.UDPAddr{IP: net.ParseIP(c.address), Port: 9000} }

func (c namedConn) Write(packet []byte) (int, error) {
	c.harness.note("reached", c.address)
	return len(packet), nil
}

func TestFeedbackFollowsANameToItsNewAddress(t *testing.T) {
	withHarness(t, func(h *harness) {
		start := time.Now()
		h.dial = func(context.Context, string, string) (net.Conn, error) {
			address := []string{"192.0.2.1", "", "192.0.2.2"}[time.Since(start)/(5*time.Second)]
			if address == "" {
				return nil, &net.DNSError{Name: "tablet.local"}
			}
			return namedConn{harness: h, address: address}, nil
		}
		h.listenTo(`osc { feedback = "tablet.local:9000" }`)
		for _, want := range []string{"192.0.2.1", "192.0.2.1", "192.0.2.2"} {
			if got := slices.Compact(h.taken("reached")); !slices.Equal(got, []string{want}) {
				h.Errorf("after %v it sends to %v, and not to %s", time.Since(start), got, want)
			}
			if want != "192.0.2.2" {
				time.Sleep(5 * time.Second)
			}
		}
	})
}
