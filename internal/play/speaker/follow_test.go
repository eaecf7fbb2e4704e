package speaker

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"testing"
)

const lead = 0.35 // seconds; the most that the usual card is written ahead of the lights

func TestLightsStayWithTheSoundForAQuarterOfAnHour(t *testing.T) {
	for _, kind := range []card{usualCard, {fast: -0.001, buffer: 0.5, period: 0.125, opening: 300 * ms}} {
		inHall(t, fmt.Sprint(kind.fast), kind, func(h *hall) {
			const length = 50.12345 // not a whole number of samples, so that rounding at each turn would add up
			h.play(fmt.Sprint("fps = 10, length = ", length), "", 51, 901)
			h.finish()
			h.Logf("at worst %.1f ms apart", 1000*h.expectInStep(0.4, 901, 0, length))
			h.expectPace(0.5, 901, length, 0.995, 1.005)
		})
	}
}

func TestAnySinkIsFollowed(t *testing.T) {
	for name, kind := range map[string]card{
		"tiny": {buffer: 0.005, period: 0.005, fast: -0.002}, "unbuffered": {buffer: 0.0427, period: 0.0427, opening: 40 * ms, fast: 0.001},
		"deep": {buffer: 0.9, period: 0.45, fast: 0.002}, "slow to open": {buffer: 0.1, period: 0.025, opening: 1500 * ms},
	} {
		inHall(t, name, kind, func(h *hall) {
			h.play("length = 60, fps = 30", "", 60, 30)
			h.finish()
			h.expectInStep(kind.opening.Seconds()+0.05, 30, 0, dial)
			h.expectPace(kind.opening.Seconds()+0.1, 30, dial, 0.95, 1.05)
			if first := slices.IndexFunc(h.seen, func(s sighting) bool { return s.sound >= 0 }); h.seen[first].sound > 0.04 {
				h.Errorf("the song is first heard at %g s", h.seen[first].sound)
			}
		})
	}
}

func TestOperating(t *testing.T) {
	inHall(t, "pause", usualCard, func(h *hall) {
		h.play("length = 60", "", 60, 8)
		h.do(3, "pause", "on")
		h.do(5, "pause", "off")
		h.finish()
		paused := h.between(4, 5)[0].lights
		h.expectSilence(3+lead, 5)
		h.expectPace(0.2, 8, dial, 0, 1.01)
		h.expectInStep(5+lead, 8, 0, dial)
		h.expectPlayed(lead, 0, paused, paused, h.seen[len(h.seen)-1].lights)
	})
	inHall(t, "hold and go", usualCard, func(h *hall) {
		h.play("length = 4, loop = false", "cue { name = 'wait', at = 2, hold = true }", 60, 20)
		h.do(5, "go", "")
		h.finish()
		h.expectSilence(2.2, 5)
		h.expectInStep(5+lead, 7, 0, dial)
		h.expectPlayed(0, 0, 2, 2, 4)
	})
	inHall(t, "seek and jump", usualCard, func(h *hall) {
		h.play("length = 42, loop = false", "cue { name = 'finale', at = 40 }", 60, 20)
		h.do(2.004, "seek", "20")
		h.do(4.011, "cue", "finale")
		h.finish()
		h.expectPace(2.05, 4, dial, 0, 1.01)
		h.expectInStep(2+lead, 4, 0, dial)
		h.expectInStep(4+lead, 6, 0, dial)
		h.expectPlayed(lead, 0, 1.9, 20, 21.7, 40, 42)
	})
	inHall(t, "loop range", usualCard, func(h *hall) {
		h.play("length = 13, loop = false", "", 60, 20)
		h.do(1, "loop", "10,12")
		h.do(6, "loop", "off")
		h.finish()
		h.expectInStep(1+lead, 8, 0, 2)
		h.expectPace(1+lead, 8, 2, 0.99, 1.01)
		h.expectPlayed(lead, 0, 0.9, 10, 12, 10, 12, 10, 13)
	})
	inHall(t, "speed", usualCard, func(h *hall) {
		h.play("length = 60", "", 60, 9)
		h.do(2, "speed", "2.5")
		h.do(5, "speed", "0.3")
		h.finish()
		h.expectInStep(0.2, 9, 0, dial)
		h.expectPace(0.2, 9, dial, 0.29, 2.52)
		h.expectPace(2+lead, 5, dial, 2.48, 2.52)
		h.expectPace(5+lead, 9, dial, 0.29, 0.31)
	})
	inHall(t, "a frame a second", usualCard, func(h *hall) {
		h.play("length = 24, loop = false, fps = 1", "", 60, 12)
		h.do(4.5, "seek", "20")
		h.finish()
		h.expectInStep(1, 4.4, 0, dial)
		h.expectInStep(6.5, 8.5, 0, dial)
		h.expectPlayed(lead, 0, 4.4, 20, 24)
	})
}

func TestTurnsOfTheShow(t *testing.T) {
	inHall(t, "longer than its song", usualCard, func(h *hall) {
		h.play("length = 3", "", 2, 5.5)
		h.finish()
		h.expectSilence(2.1, 3)
		h.expectInStep(3.1, 5, 0, 3)
	})
	inHall(t, "as long as its song", usualCard, func(h *hall) {
		h.play("length = 1.5", "", 1.5, 5)
		h.finish()
		song, stream := wav(testRate, 1.5, telling)[44:], bytes.TrimLeft(h.device().pcm, "\x00")
		if !slices.Equal(stream[:3*len(song)], slices.Repeat(song, 3)) {
			h.Error("the stream is not the song, over and over")
		}
	})
}

func TestOffsets(t *testing.T) {
	for _, offset := range []float64{0.08, -0.08, 3, -1.5} {
		inHall(t, fmt.Sprint(offset), usualCard, func(h *hall) {
			h.Offset = 0.02
			h.play(fmt.Sprint("length = 6, audio_offset = ", offset-0.02), "", 60, 15)
			h.finish()
			h.expectInStep(math.Abs(offset)+0.2, 15, offset, 6)
			h.expectPace(0.2, 15, 6, 0, 1.01)
			h.expectPlayed(lead, 0, 6, 0, 6, 0, 3+min(offset, 0)-0.15)
		})
	}
}

func TestSaving(t *testing.T) {
	inHall(t, "does not interrupt", usualCard, func(h *hall) {
		h.play("length = 60", "", 60, 8)
		h.until(2)
		h.writeShow("length = 60, fps = 25", "")
		h.saves <- struct{}{}
		h.until(3)
		h.writeShow("length = 7, loop = false, fps = 25, audio_offset = 0.1", "")
		h.saves <- struct{}{}
		h.finish()
		h.expectPace(0.2, 7, dial, 0, 1.01)
		h.expectInStep(0.2, 3, 0, dial)
		h.expectInStep(3.3, 7, 0.1, dial)
		h.expectPlayed(0, 0, 7)
	})
	inHall(t, "another song", usualCard, func(h *hall) {
		h.play("length = 60", "", 60, 5)
		h.until(2)
		h.write("other.wav", wav(11025, 10, func(time float64) (float64, float64) { return telling(time + 30) }))
		h.write("show.lua", []byte("show { audio = 'other.wav', length = 60 }\nlayer { shader = function() end }"))
		h.saves <- struct{}{}
		h.finish()
		h.expectPace(0.2, 5, dial, 0.99, 1.01)
		h.expectInStep(2+lead, 5, 30, dial)
	})
	inHall(t, "no song", usualCard, func(h *hall) {
		h.play("length = 60", "", 60, 9)
		h.until(2)
		h.write("show.lua", []byte("show { length = 60 }\nlayer { shader = function() end }"))
		h.saves <- struct{}{}
		h.until(8)
		if d := h.device(); !d.closed || h.Services() != nil {
			h.Error("the sink is kept")
		}
		h.finish()
		h.expectSilence(2+lead, 9)
		h.expectPace(0.2, 9, dial, 0.99, 1.01)
	})
}
