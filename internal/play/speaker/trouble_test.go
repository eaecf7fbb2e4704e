package speaker

import (
	"errors"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ledseq/ledseq/output"
)

func (d *device) with(change func()) {
	defer d.advance()()
	change()
}

func (h *hall) expectState(want output.Health) {
	h.Helper()
	if services := h.Services(); len(services) != 1 || services[0].State != want {
		h.Errorf("the services are %v, want one that is %s", services, want)
	}
}

func TestTheShowPlaysOn(t *testing.T) {
	inHall(t, "with no device", usualCard, func(h *hall) {
		h.Sink, h.broken = nil, map[string]bool{"pw-play": true, "aplay": true, "ffplay": true}
		h.play("length = 60, fps = 10", "", 60, 100)
		h.do(50, "seek", "10")
		h.expectState(output.Failing)
		h.finish("there is no sound, and the show plays on: pw-play has ended, saying no such device; aplay has ended")
		h.expectPace(0.1, 50, 60, 1, 1)
		h.expectPace(50.2, 100, 60, 1, 1)
		if rounds := len(h.tried) / 3; rounds != 8 { // at 0, 1, 3, 7, 15, 31, 61 and 91 s
			h.Errorf("the sinks were tried %d times", rounds)
		}
	})
	inHall(t, "through the next sink", usualCard, func(h *hall) {
		h.Sink, h.broken = nil, map[string]bool{"pw-play": true}
		h.play("length = 6, loop = false", "", 60, 9)
		h.finish()
		h.expectPlayed(0, 0, 6)
		if !slices.Equal(h.tried, []string{"pw-play", "aplay"}) {
			h.Errorf("%q were tried", h.tried)
		}
	})
	inHall(t, "with no sink", usualCard, func(h *hall) {
		h.Sink = Command{Silent}
		h.play("length = 60", "", 60, 2)
		h.finish()
		if h.expectPace(0, 2, dial, 1, 1); h.tried != nil {
			h.Errorf("%q were tried", h.tried)
		}
	})
	inHall(t, "while a device is unplugged", usualCard, func(h *hall) {
		h.play("length = 60", "", 60, 25)
		h.until(6)
		h.with(func() { h.broken["card"] = true })
		d := h.device()
		d.with(func() { d.failure = errors.New("has ended") })
		h.until(10)
		h.with(func() { clear(h.broken) })
		h.until(20)
		h.expectState(output.Working)
		h.finish("card has ended, saying no such device")
		h.expectPace(0.2, 25, dial, 0.99, 1.01)
		h.expectInStep(13.5, 25, 0, dial)
		if !slices.Contains(h.log, "the sound works again") {
			h.Errorf("the log is %q", h.log)
		}
	})
	for _, stall := range []struct {
		name            string
		length, settled float64
		faults          []string
	}{{"blip", 0.06, 6, nil}, {"hiccup", 0.15, 3, nil}, {"stall", 1.5, 4, nil}, {"hang", 20, 5, []string{"card has taken no sound for 3s"}}} {
		inHall(t, "over a "+stall.name, usualCard, func(h *hall) {
			h.play("length = 60", "", 60, 30)
			h.until(6)
			d := h.device()
			d.with(func() { d.stalled = true })
			h.until(6 + stall.length)
			d.with(func() { d.stalled = false })
			h.finish(stall.faults...)
			h.expectPace(0.2, 30, dial, 0.94, 1.06)
			h.expectInStep(6+stall.settled, 30, 0, dial)
		})
	}
	inHall(t, "if the sink is late", card{buffer: 0.1, period: 0.025, opening: 5 * time.Second}, func(h *hall) {
		h.play("length = 60", "", 60, 9)
		h.finish()
		h.expectPace(0, 2, dial, 0, 0)
		h.expectPace(2.1, 9, dial, 0.99, 1.01)
		h.expectInStep(5.3, 9, 0, dial)
	})
	inHall(t, "at its own pace if the sink takes anything", card{buffer: 1e9, period: 1}, func(h *hall) {
		h.play("length = 60", "", 60, 30)
		h.finish()
		h.expectPace(0.1, 30, dial, 1, 1)
		if written := h.device().length(); written > 30.5 || !strings.Contains(strings.Join(h.log, ""), "keep their own time") {
			h.Errorf("%g s were written, and the log is %q", written, h.log)
		}
	})
	inHall(t, "while the song cannot be read", usualCard, func(h *hall) {
		h.play("length = 60", "", 60, 15)
		h.until(1)
		info, err := os.Stat("song.wav")
		h.must(err)
		h.write("song.wav", nil)
		h.do(2, "loop", "48,51")
		h.until(10)
		h.expectState(output.Failing)
		h.write("song.wav", wav(testRate, 60, telling))
		h.must(os.Chtimes("song.wav", info.ModTime(), info.ModTime()))
		h.until(14)
		h.expectState(output.Working)
		h.finish("the music is silent, and the show plays on: song.wav")
		h.expectSilence(2+lead, 11)
		h.expectInStep(11+lead, 15, 0, 3)
		h.expectPace(2+lead, 15, 3, 0.99, 1.01)
	})
}

func TestDamageIsToldOnce(t *testing.T) {
	song, err := os.ReadFile("../../format/audio/testdata/stereo.flac")
	if err != nil {
		t.Fatal(err)
	}
	clear(song[len(song)*2/3:][:100])
	inHall(t, "", usualCard, func(h *hall) {
		h.write("song.wav", song) // its kind is told from its content
		h.start("", "", 3)
		h.finish("song.wav is damaged near 1 s")
		h.expectPace(0.2, 3, 1, 0.99, 1.01)
	})
}
