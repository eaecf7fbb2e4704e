package pixelinput

import (
	"fmt"
	"math/rand/v2"
	"net"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ledseq/ledseq/internal/model/channelmap"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/play/udpport"
	"github.com/ledseq/ledseq/internal/protocol/packet"
)

func TestDDPIsShownAtAPushUntilItsSenderStops(t *testing.T) {
	h := onStrip(t, 3, `protocol = "ddp"`)
	h.ddp(0, false, 1, 2, 3)
	h.pass(0.1)
	h.expect("[99 99 99 99 99 99 99 99 99]")
	h.ddp(3, true, 0, 0, 0, 7) // the third pixel is not whole
	h.expect("[1 2 3 0 0 0 99 99 99]")
	h.sender[0] = 1
	h.ddp(0, true, 8, 8, 8)
	h.pass(2.4)
	h.expect("[1 2 3 0 0 0 99 99 99]")
	h.pass(0.2)
	h.expect("[99 99 99 99 99 99 99 99 99]")
	h.ddp(0, true, 8, 8, 8)
	h.ddp(1<<32-1, true, 5, 5, 5)
	h.expect("[8 8 8 99 99 99 99 99 99]")
}

func TestDDPWithNoPush(t *testing.T) {
	h := onStrip(t, 1, `protocol = "ddp"`)
	h.ddp(0, false, 1, 1, 1)
	h.ddp(0, false, 2, 2, 2)
	h.expect("[1 1 1]")
	h.pass(1.1)
	h.expect("[2 2 2]")
}

func TestDDPMistakesAreExplained(t *testing.T) {
	for want, m := range map[string]packet.Message{"start_channel = 9001": {Offset: 9000}, "start_channel = 4": {Offset: 3}, `"rgbw"`: {HasWhite: true}} {
		h := onStrip(t, 3, `protocol = "ddp"`)
		m.Kind = packet.Levels
		m.Channels = []byte{1, 2, 3}
		h.hear(m)
		if got := h.consumer.Condition().Problem; !strings.Contains(got, want) {
			t.Errorf("the problem is %q, want %q", got, want)
		}
	}
	h := onStrip(t, 1, `protocol = "ddp", start_channel = 9001`)
	h.ddp(8999, true, 9, 1, 2, 3, 9)
	h.expect("[1 2 3]")
}

// Each frame is three packets and a sync, which is read up to a whole frame early or late.
func TestNoFrameTearsWhereverItsSyncIsRead(t *testing.T) {
	for _, keys := range []string{`protocol = "ddp"`, `protocol = "artnet", universe_size = 3`, `protocol = "sacn", universe_size = 3`} {
		for shift := -3; shift <= 2; shift++ {
			h := onStrip(t, 3, keys)
			first := h.stage.Inputs[0].Stream.Universe
			for at := range 30 {
				level := byte(at / 3)
				h.hear(packet.Message{Kind: packet.Levels, Universe: first + at%3, Offset: int64(at % 3 * 3), Channels: []byte{level, level, level}})
				if at <= 5 && at%3 == 2 || at > 5 && (at+3-shift)%3 == 2 {
					h.sync()
				}
				h.receiver.latest.copyTo(&h.shown)
				if got := h.shown.Channels; at > 5 && (slices.Min(got) != slices.Max(got) || got[0]+1 < level) {
					t.Fatalf("%s, with the sync moved by %d: after packet %d the frame is %v", keys, shift, at, got)
				}
			}
		}
	}
}

func TestWithNoSyncFramesAreWholeInAnyOrderAndAfterALoss(t *testing.T) {
	h := onStrip(t, 3, `protocol = "sacn", universe_size = 3`)
	for level, order := range [][]int{{1, 2, 3}, {1, 2, 3}, {3, 2, 1}, {2, 3, 1}, {2, 3}, {1, 2, 3}, {1, 2, 3}, {3, 1, 2}} {
		h.now = h.now.Add(10 * time.Millisecond)
		for _, universe := range order {
			h.universe(universe, byte(level), byte(level), byte(level))
			h.receiver.latest.copyTo(&h.shown)
			if got := h.shown.Channels; level > 1 && level != 5 && slices.Min(got) != slices.Max(got) { // that begins by passing on the one that lost a packet
				t.Fatalf("in frame %d the channels are %v", level, got)
			}
		}
		if len(order) == 3 {
			h.expect(fmt.Sprint(slices.Repeat([]int{level}, 9)))
		}
	}
}

func TestUniversesWaitForASyncOnlyWhileThereAreAny(t *testing.T) {
	h := onStrip(t, 2, `protocol = "artnet", universe_size = 3, timeout = 10`)
	h.universe(0, 1, 1, 1)
	h.universe(1, 1, 1, 1)
	h.sync()
	h.universe(0, 2, 2, 2)
	h.universe(1, 2, 2, 2)
	h.pass(1)
	h.sender[0] = 1
	h.sync() // from another machine
	h.sender[0] = 0
	h.expect("[1 1 1 1 1 1]")
	h.sync()
	h.expect("[2 2 2 2 2 2]")
	h.pass(4.1)
	h.universe(0, 3, 3, 3)
	h.expect("[2 2 2 2 2 2]")
	h.universe(1, 3, 3, 3)
	h.expect("[3 3 3 3 3 3]")
	h.universe(0, 4, 4, 4) // only what has changed
	h.pass(0.06)
	h.expect("[4 4 4 3 3 3]")
}

func TestEachUniverseClearsByItself(t *testing.T) {
	h := onStrip(t, 3, `protocol = "sacn", universe = 7, start_channel = 507`)
	h.universe(7, append(make([]byte, 506), 1, 2, 3, 4, 5, 6)...)
	h.pass(2)
	h.universe(8, 7, 8, 9, 10)
	h.pass(0.06)
	h.expect("[1 2 3 4 5 6 7 8 9]")
	h.pass(1)
	h.expect("[99 99 99 99 99 99 7 8 9]")
	if got := h.consumer.Condition().Problem; !strings.Contains(got, "universe 7") {
		t.Errorf("the problem is %q", got)
	}
	h.hear(packet.Message{Kind: packet.Terminated, Universe: 8})
	h.expect("[99 99 99 99 99 99 99 99 99]")
}

func TestAFrameThatNeverEndsKeepsFewPieces(t *testing.T) {
	for extra := range 3 { // so that an erasure falls at each place around the limit
		h := onStrip(t, 4, `protocol = "artnet", universe_size = 6`)
		for range 2 {
			h.universe(0, 1, 1, 1, 1, 1, 1)
			h.universe(1, 1, 1, 1, 1, 1, 1)
			h.sync()
		}
		for at := range maxPieces {
			h.universe(0, make([]byte, 6-3*(max(at-extra, 0)%2))...)
		}
		if count := len(h.consumer.(*universeReceiver).frames.pieces); count > maxPieces {
			t.Errorf("it keeps %d", count)
		}
	}
}

func TestShortUniversesAreExplained(t *testing.T) {
	h := onStrip(t, 200, `protocol = "sacn"`)
	h.universe(1, make([]byte, 300)...)
	h.universe(2, make([]byte, 300)...)
	if got := h.consumer.Condition().Problem; !strings.Contains(got, "universe_size = 300") {
		t.Errorf("the problem is %q", got)
	}
}

func TestPixelsGoToTheirTarget(t *testing.T) {
	const rig = `fixture { name = "a", layout = strip(1) } fixture { name = "b", layout = strip(2) }`
	for show, want := range map[string]string{
		`layer { on = { "b", "a" }, shader = input { protocol = "ddp" } }`:                       "[7 8 9 1 2 3 4 5 6]",
		`layer { on = "b", input { protocol = "ddp" } }`:                                         "[99 99 99 1 2 3 4 5 6]",
		`layer { each = true, shader = input { protocol = "ddp" } }`:                             "[1 2 3 1 2 3 4 5 6]",
		`layer { on = "b", shader = input { protocol = "ddp", channels = "fixture" } }`:          "[99 99 99 4 5 6 7 8 9]",
		`layer { on = "b", shader = input { protocol = "ddp", channels = "rgbw" } }`:             "[99 99 99 5 6 7 13 14 15]",
		`layer { shader = input { protocol = "ddp", channels = "fixture", start_channel = 2 } }`: "[2 3 4 5 6 7 99 99 99]",
		`layer { on = "a", shader = input { protocol = "ddp", gamma = 2 } }`:                     "[16 23 28 99 99 99 99 99 99]", // the root of 255 times each
		`stack { look { name = "live", shader = input { protocol = "ddp" } } }`:                  "[1 2 3 4 5 6 7 8 9]",
	} {
		h := newHarness(t, rig, show)
		h.ddp(0, true, 1, 2, 3, 4, 5, 6, 7, 8, 9)
		h.expect(want)
	}
}

func TestWithPartAgreesWithASetOfChannels(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var ranges []channelmap.Range
	var isSent [25]bool
	for range 2000 {
		part := channelmap.Range{First: 4 * random.IntN(6), Count: 4}
		size := min(random.IntN(7), 4)
		ranges = withPart(ranges, part, size)
		for at := range 4 {
			isSent[part.First+at] = at < size
		}
		var want []channelmap.Range
		for at := range isSent {
			if isSent[at] && (at == 0 || !isSent[at-1]) {
				want = append(want, channelmap.Range{First: at})
			}
			if isSent[at] {
				want[len(want)-1].Count++
			}
		}
		if !slices.Equal(ranges, want) {
			t.Fatalf("got %v, want %v", ranges, want)
		}
	}
}

type quietLog struct{}

func (quietLog) Log(string)   {}
func (quietLog) Fault(string) {}

func TestAReloadKeepsThePortAndThePicture(t *testing.T) {
	port, err := udpport.Listen(netip.MustParseAddrPort("127.0.0.1:0"), nil)
	if err != nil {
		t.Fatal(err)
	}
	defer port.Close()
	sender, err := net.DialUDP("udp4", nil, net.UDPAddrFromAddrPort(port.Address()))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = sender.Close() }()
	inputs := New(quietLog{})
	defer inputs.Close()
	play := func(stage *loader.Stage) string {
		inputs.Accompany(player.Moment{Playing: player.Act{Stage: stage}})
		return draw(t, stage)
	}
	await := func(stage *loader.Stage, want string) {
		for deadline := time.Now().Add(10 * time.Second); play(stage) != want; time.Sleep(2 * time.Millisecond) {
			_, _ = sender.Write(packet.DDP(nil, 0, 0, false, true, []byte{1, 2, 3, 4, 5, 6}))
			if time.Now().After(deadline) {
				t.Fatalf("the picture is %s, want %s", play(stage), want)
			}
		}
	}
	show := fmt.Sprintf(`layer { shader = input { protocol = "ddp", port = %d, timeout = 60 } }`, port.Address().Port())
	await(load(t, "fixture { layout = strip(1) }", show), "[1 2 3]")

	longer := load(t, "fixture { layout = strip(2) }", show)
	if got := draw(t, longer); got != "[99 99 99 99 99 99]" {
		t.Errorf("a trial sees %s", got)
	}
	if got := play(longer); !strings.HasPrefix(got, "[1 2 3 ") {
		t.Errorf("the first frame after a reload is %s", got)
	}
	await(longer, "[1 2 3 4 5 6]")

	without := load(t, "fixture { layout = strip(2) }", "")
	play(without)
	if got := draw(t, longer); got != "[99 99 99 99 99 99]" {
		t.Errorf("a version that has been replaced still sees %s", got)
	}
}

type lineLog chan string

func (l lineLog) Log(line string)   { l <- line }
func (l lineLog) Fault(line string) { l <- line }

func TestTheLogTellsOfASender(t *testing.T) {
	port, err := udpport.Listen(netip.MustParseAddrPort("127.0.0.1:0"), nil)
	if err != nil {
		t.Fatal(err)
	}
	defer port.Close()
	sender, err := net.DialUDP("udp4", nil, net.UDPAddrFromAddrPort(port.Address()))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = sender.Close() }()
	log := make(lineLog, 16)
	inputs := New(log)
	defer inputs.Close()
	show := fmt.Sprintf(`layer { shader = input { protocol = "ddp", port = %d, timeout = 0.3 } }`, port.Address().Port())
	moment := player.Moment{Playing: player.Act{Stage: load(t, "fixture { layout = strip(1) }", show)}}
	deadline := time.Now().Add(10 * time.Second)
	for _, want := range []string{"is ready", "pixels come from 127.0.0.1", "the sender has stopped"} {
		for ; len(log) == 0; time.Sleep(2 * time.Millisecond) {
			inputs.Accompany(moment)
			if strings.HasPrefix(want, "pixels") {
				_, _ = sender.Write(packet.DDP(nil, 0, 0, false, true, []byte{1, 2, 3}))
			}
			if time.Now().After(deadline) {
				t.Fatalf("%q never came", want)
			}
		}
		if got := <-log; !strings.Contains(got, want) {
			t.Fatalf("the log has %q, want %q", got, want)
		}
	}
}

func TestAShowWithNoInputCostsNoAllocation(t *testing.T) {
	inputs := New(quietLog{})
	defer inputs.Close()
	moment := player.Moment{Playing: player.Act{Stage: load(t, "fixture { layout = strip(1) }", "")}}
	if count := testing.AllocsPerRun(100, func() { inputs.Accompany(moment) }); count != 0 {
		t.Errorf("a frame allocates %g times", count)
	}
}

// FuzzReceivers gives a receiver any run of messages and pauses, four bytes to each, and draws what comes of it.
func FuzzReceivers(f *testing.F) {
	f.Add(true, []byte{1, 0, 9, 1, 4, 0, 0, 0, 1, 3, 200, 0, 5, 255, 0, 0})
	f.Add(false, []byte{1, 0, 9, 1, 1, 1, 9, 0, 2, 1, 3, 1, 3, 0, 0, 1, 5, 255, 0, 0})
	f.Fuzz(func(t *testing.T, isDDP bool, steps []byte) {
		h := onStrip(t, 7, map[bool]string{true: `protocol = "ddp", start_channel = 2`, false: `protocol = "sacn", start_channel = 2, universe_size = 5`}[isDDP])
		for step := range slices.Chunk(steps[:len(steps)&^3], 4) {
			kind := packet.Kind(step[0] % 6)
			h.sender[0] = step[3] & 3
			if kind == packet.Other || kind == packet.Query {
				h.pass(float64(step[1]) / 50)
			} else if !isDDP || kind == packet.Levels || kind == packet.Sync {
				h.hear(packet.Message{Kind: kind, Universe: 1 + int(step[1]%5), Offset: int64(step[1]), Channels: make([]byte, step[2]), Priority: step[3] >> 6, IsPush: kind == packet.Levels && step[3]&4 != 0})
			}
			h.consumer.Condition()
			h.receiver.latest.copyTo(&h.shown)
			draw(t, h.stage)
		}
		h.pass(10)
		h.expect(fmt.Sprint(slices.Repeat([]int{99}, 21)))
	})
}
