package output

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ledseq/ledseq/internal/model/wiring"
)

func TestSequenceNumbers(t *testing.T) {
	for name, c := range map[string]struct {
		given  fixture
		packet int // in a frame
		want   func(frame, packet int) int
	}{
		"sACN, with sync":  {remote(171, to(sacn, synced(1))), 3, func(frame, _ int) int { return frame % 256 }},
		"Art-Net":          {remote(171, to(artnet)), 2, func(frame, _ int) int { return frame%255 + 1 }},
		"DDP":              {remote(4800, to(ddp)), 10, func(frame, packet int) int { return (10*frame+packet)%15 + 1 }},
		"DDP, long frames": {remote(4801, to(ddp)), 11, func(int, int) int { return 0 }},
	} {
		onLAN(t, &lan{}, []fixture{c.given}, func(b netBench) {
			picture := grey(c.given.Count, 1)
			for frame := range 260 {
				b.Send(picture)
				time.Sleep(20 * time.Millisecond)
				packets := b.lan.take()
				for at, h := range packets {
					if len(packets) != c.packet || h.sequence != c.want(frame, at) {
						t.Fatalf("%s: packet %d of %d in frame %d is numbered %d", name, at, len(packets), frame, h.sequence)
					}
				}
			}
		})
	}
}

func TestFramesKeepAlivesAndExit(t *testing.T) {
	for _, c := range []struct {
		output      *wiring.Network
		frame, exit string
	}{
		{to(sacn), "1:ff9933", "1:000000, " + thrice("1:000000 end")},
		{to(sacn, synced(9)), "1:ff9933 awaits 9, 9: sync", "1:000000 awaits 9, 9: sync, " + thrice("1:000000 awaits 9 end")},
		{to(artnet, synced(1)), "0:ff993300, 0: sync", "0:00000000, 0: sync, " + thrice("0:00000000, 0: sync")},
		{to(ddp), "0:ff9933 push", "0:000000 push, " + thrice("0:000000 push")},
		{to(opc), "0:ff9933", "0:000000"},
	} {
		onLAN(t, &lan{}, []fixture{remote(1, c.output)}, func(b netBench) {
			time.Sleep(time.Second)
			b.hears()
			b.post(orange)
			time.Sleep(time.Second)
			packets := b.hears(thrice(c.frame))
			b.close()
			packets = append(packets, b.hears(c.exit)...)
			data := slices.DeleteFunc(packets, func(h heard) bool { return h.data == nil })
			for at := 1; at < len(data); at++ {
				if now, before := data[at], data[at-1]; now.at.Sub(before.at) > 500*time.Millisecond || c.output.Protocol != opc && now.sequence != before.sequence+1 {
					t.Errorf("%s: number %d comes %v after number %d", c.output.Protocol, now.sequence, now.at.Sub(before.at), before.sequence)
				}
			}
		})
	}
}

func TestCIDAndPriority(t *testing.T) {
	first := func(change func(*wiring.Network)) (packet []byte) {
		onLAN(t, &lan{}, []fixture{remote(1, to(sacn, change))}, func(b netBench) {
			b.post()
			packet = b.lan.take()[0].written
		})
		return packet
	}
	usual, again := first(universe(1))[22:38], first(universe(2))[22:38]
	other := first(func(n *wiring.Network) { n.Pos.File = "other.lua" })[22:38]
	if !bytes.Equal(usual, again) || bytes.Equal(usual, other) {
		t.Errorf("one rig has the CIDs %x and %x, and another %x", usual, again, other)
	}
	if own := first(func(n *wiring.Network) { n.CID, n.Priority = [16]byte{0: 1, 15: 2}, 200 }); own[22] != 1 || own[37] != 2 || own[108] != 200 {
		t.Errorf("got %x", own)
	}
}

func TestDelay(t *testing.T) {
	onLAN(t, &lan{}, []fixture{remote(1, to(ddp, delay(0.11)))}, func(b netBench) {
		start := time.Now()
		for frame := range 20 {
			b.post([3]float64{float64(frame) / 255})
			time.Sleep(20 * time.Millisecond)
		}
		packets := b.lan.take()
		for frame, h := range packets {
			if len(packets) != 15 || int(h.data[0]) != frame || h.at.Sub(start) != time.Duration(110+20*frame)*time.Millisecond {
				t.Fatalf("packet %d of %d is %v, at %v", frame, len(packets), h, h.at.Sub(start))
			}
		}
		b.change(remote(1, to(ddp)))
		b.post(orange)
		time.Sleep(200 * time.Millisecond)
		if packets := b.hears("0:ff9933 push"); len(packets) == 1 && packets[0].at.Sub(start) != 400*time.Millisecond {
			t.Errorf("with the delay gone, a frame still waits until %v", packets[0].at.Sub(start))
		}
	})
}

func TestLongFramesAreSpreadOverHalfThePeriod(t *testing.T) {
	onLAN(t, &lan{}, []fixture{remote(100_000, to(sacn))}, func(b netBench) {
		for picture, frame := grey(100_000, 1), 0; frame < 3; frame++ {
			b.Send(picture)
			time.Sleep(40 * time.Millisecond)
		}
		last := b.lan.take()[2*589:]
		if took := last[588].at.Sub(last[0].at); took < 15*time.Millisecond || took > 20*time.Millisecond {
			t.Errorf("a frame takes %v", took)
		}
	})
}

func TestALongFrameAfterAPauseHoldsNoOtherBack(t *testing.T) {
	const pixels, packets, frames = 480 * 500, 500, 5 // at 100 Mbit/s, a frame takes 58 ms
	onLAN(t, &lan{}, []fixture{remote(pixels, to(ddp))}, func(b netBench) {
		picture := grey(pixels, 1)
		for range frames {
			b.Send(picture)
			time.Sleep(25 * time.Millisecond)
		}
		if got := len(b.lan.take()); got != frames*packets {
			t.Errorf("%d packets have arrived, want %d", got, frames*packets)
		}
	})
}

func TestReloads(t *testing.T) {
	const on, dark = "ff0000", "000000"
	one := func(count int, output *wiring.Network) []fixture { return []fixture{remote(count, output)} }
	for name, c := range map[string]struct {
		before, after []fixture
		once, then    string // what comes before the new frame, and that frame
		first         string // in place of both
	}{
		"the same":    {before: one(1, to(sacn)), after: one(1, to(sacn)), then: "1:" + on},
		"grown":       {before: one(1, to(sacn)), after: one(2, to(sacn)), then: "1:" + on + on},
		"shrunk":      {before: one(2, to(sacn)), after: one(1, to(sacn)), first: "1:" + on + dark, then: "1:" + on},
		"OPC, shrunk": {before: one(2, to(opc)), after: one(1, to(opc)), first: "0:" + on + dark, then: "0:" + on},
		"moved": {
			before: one(1, to(sacn, synced(9))), after: one(1, to(sacn, universe(2), synced(9))),
			once: "1:000000, " + thrice("1:000000 end"), then: "2:ff0000 awaits 9, 9: sync",
		},
		"DDP, grown":  {before: one(1, to(ddp)), after: one(2, to(ddp)), then: "0:" + on + on + " push"},
		"DDP, shrunk": {before: one(3, to(ddp)), after: one(1, to(ddp, channel(4))), once: "0:000000, " + thrice("0:000000") + ", 6:000000, " + thrice("6:000000"), then: "3:ff0000 push"},
		"dropped":     {before: one(1, to(sacn)), first: "1:000000, " + thrice("1:000000 end")},
	} {
		t.Run(name, func(t *testing.T) {
			onLAN(t, &lan{}, c.before, func(b netBench) {
				b.play(100 * time.Millisecond)
				b.lan.take()
				b.change(c.after...)
				b.post(red, red)
				if c.first != "" {
					b.hears(c.first)
				} else {
					b.hears(strings.TrimPrefix(c.once+", "+c.then, ", "))
				}
				b.post(red, red)
				if next := b.hears(c.then); b.lan.dials != 1 || name == "grown" && next[0].sequence != 6 {
					t.Errorf("after %d dials, it has started afresh with %v", b.lan.dials, next)
				}
			})
		})
	}
}

func TestAnOutputMovesToAnotherHost(t *testing.T) {
	onLAN(t, &lan{}, []fixture{remote(1, to(ddp))}, func(b netBench) {
		b.play(100 * time.Millisecond)
		b.lan.take()
		b.change(remote(1, to(ddp, host("127.0.0.2"))))
		b.play(100 * time.Millisecond)
		counts := map[string]int{}
		for _, h := range b.lan.take() {
			counts[h.address+" "+h.String()]++
		}
		if len(counts) != 2 || counts["127.0.0.1 0:000000 push"] != 4 || counts["127.0.0.2 0:ff0000 push"] != 5 || b.lan.open != 1 {
			t.Errorf("got %v, with %d sockets", counts, b.lan.open)
		}
	})
}

func TestNames(t *testing.T) {
	l := &lan{names: map[string]string{}}
	onLAN(t, l, []fixture{remote(1, to(ddp, host("tree.test")))}, func(b netBench) {
		if health := b.play(3 * time.Second); health[0] != Failing || l.take() != nil {
			t.Errorf("with no address it is %v", health)
		}
		for _, step := range []struct {
			address, want string
			within        time.Duration
		}{{"127.0.0.2", "127.0.0.2", time.Second / 2}, {"", "127.0.0.2", 20 * time.Second}, {"127.0.0.3", "127.0.0.3", 2 * time.Second}, {"127.0.0.4", "127.0.0.4", 16 * time.Second}, {"127.0.0.4", "127.0.0.4", 16 * time.Second}} {
			l.with(func() { l.names["tree.test"] = step.address })
			b.play(step.within)
			l.take()
			b.play(100 * time.Millisecond)
			if got := l.take(); len(got) != 5 || got[0].address != step.want || l.open != 1 {
				t.Fatalf("with the name at %q, there are %d packets and %d sockets", step.address, len(got), l.open)
			}
		}
		if want := []string{"ddp tree.test:1 is failing: its name cannot be looked up (no such host)", "ddp tree.test:1 works again"}; !slices.Equal(l.log, want) {
			t.Errorf("logged %q", l.log)
		}
	})
}

func TestATroubledReceiverDelaysNothingAndIsPickedUp(t *testing.T) {
	for _, c := range []struct {
		protocol       wiring.Protocol
		trouble, cause string
	}{
		{sacn, off, "nothing is listening"}, {ddp, unreachable, ""}, {artnet, deaf, "stopped reading"},
		{opc, off, "nothing is listening"}, {opc, unreachable, "does not answer"}, {opc, deaf, "stopped reading"}, {opc, hangsUp, "closed the connection"},
	} {
		t.Run(string(c.protocol)+" "+c.trouble, func(t *testing.T) {
			l := &lan{trouble: map[string]string{here: c.trouble}}
			onLAN(t, l, []fixture{remote(1, to(c.protocol)), remote(1, to(ddp, host("127.0.0.2")))}, func(b netBench) {
				for range 2 { // from the start, and then after it has worked
					start := time.Now()
					if health := b.play(5 * time.Second); !slices.Equal(health, []Health{Failing, Working}) || len(l.take()) != 250 || time.Since(start) != 5*time.Second {
						t.Errorf("the outputs are %v, or the other has been held up", health)
					}
					l.with(func() { l.trouble[here] = "" })
					mended, health := time.Now(), b.play(5*time.Second)
					packets := slices.DeleteFunc(l.take(), func(h heard) bool { return h.address != here })
					if health[0] != Working || packets[0].at.Sub(mended) > dialTime+time.Second/2 {
						t.Errorf("it is %v, and was back after %v", health[0], packets[0].at.Sub(mended))
					}
					l.with(func() { l.trouble[here] = c.trouble })
				}
				b.play(time.Second)
				start := time.Now()
				b.close()
				if time.Since(start) > time.Second || len(l.log) != 5 || !strings.Contains(l.log[0], c.cause) || l.dials > 50 {
					t.Errorf("closing takes %v, after %d dials; logged %.600q", time.Since(start), l.dials, l.log)
				}
			})
		})
	}
}

func TestALocalNameIsExplained(t *testing.T) {
	l := &lan{}
	onLAN(t, l, []fixture{remote(1, to(ddp, host("WLED.Local")))}, func(b netBench) {
		b.play(3 * time.Second)
		if len(l.log) != 1 || !strings.HasSuffix(l.log[0], "no device answers to its name; check that it is on and on this network, or give its IP address") {
			t.Errorf("logged %q", l.log)
		}
	})
}

func TestAControllerWhoseLocalNameFallsSilentIsReported(t *testing.T) {
	l := &lan{names: map[string]string{"tree.local": "127.0.0.2"}}
	onLAN(t, l, []fixture{remote(1, to(ddp, host("tree.local")))}, func(b netBench) {
		b.play(time.Second)
		for _, step := range []struct {
			address string
			after   time.Duration
			want    Health
		}{{"", 40 * time.Second, Working}, {"", 6 * time.Second, Failing}, {"127.0.0.2", 4 * time.Second, Working}} {
			l.with(func() { l.names["tree.local"] = step.address })
			health := b.play(step.after)
			if sent := len(l.take()); health[0] != step.want || sent < 50*int(step.after.Seconds()) {
				t.Errorf("it is %v after %d packets, want %v", health[0], sent, step.want)
			}
		}
		if len(l.log) != 2 || !strings.Contains(l.log[0], "any more") {
			t.Errorf("logged %q", l.log)
		}
	})
}
