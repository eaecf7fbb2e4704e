package player

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestRate(t *testing.T) {
	const slowChain = `fixture { part = "NOM68S72IC", layout = strip(1024), output = spi { hz = 1e6 } }`
	for _, test := range []struct {
		name, rig, settings string
		from, length, fps   float64
		frames              int
		boundBy, log        string
	}{
		{"the default", oneLED, "", 0, 2, 60, 120, "", "playing show.lua: 1 pixel at 60 fps"},
		{"no drift", oneLED, `title = "Long", fps = 29.97`, 90, 100, 29.97, 2997, "", "playing Long: 1 pixel at 29.97 fps"},
		{
			"bound by an output", slowChain, "fps = 120", 0, 3, 1e6 / (8 * 4172), 90, "/dev/spidev0.0",
			"playing show.lua: 1024 pixels at 29.96 fps, held back from 120 by /dev/spidev0.0",
		},
	} {
		inSession(t, test.name, test.rig, plain(test.settings, "1, 0, t / 1000"), func(s *session) {
			s.play(test.from, test.length)
			s.finish()
			s.expectSteady(test.frames, test.fps, test.from)
			for _, frame := range s.frames {
				if math.Abs(1000*frame.blue-frame.Time) > 1e-9 || math.Abs(frame.FPS-test.fps) > 1e-6 || frame.BoundBy != test.boundBy {
					s.Fatalf("the frame for %g s has the status %+v", 1000*frame.blue, frame.Status)
				}
			}
			if !slices.Equal(s.log, []string{test.log}) {
				s.Errorf("it logged %q, want %q", s.log, test.log)
			}
		})
	}
}

func TestLateFramesAreSkipped(t *testing.T) {
	inSession(t, "a stall", oneLED, plain("fps = 10", "0, 0, c.dt"), func(s *session) {
		s.onShow = func(frame int) { time.Sleep(map[int]time.Duration{1: 350 * ms}[frame]) }
		s.play(0, 1.15)
		s.finish()
		var got string
		for _, frame := range s.frames {
			got += fmt.Sprintf("%d:%.1f+%.1f ", frame.at/ms, frame.Time, frame.blue)
		}
		if want := "0:0.0+0.1 100:0.1+0.1 500:0.5+0.4 600:0.6+0.1 700:0.7+0.1 800:0.8+0.1 900:0.9+0.1 1000:1.0+0.1 1100:1.1+0.1 "; got != want {
			s.Errorf("milliseconds, show time and dt:\n got %s\nwant %s", got, want)
		}
		if got := s.frames[len(s.frames)-1].FPS; got != 7 {
			s.Errorf("the status says %g fps, want 7", got)
		}
	})
}

func TestWaysOut(t *testing.T) {
	never := math.Inf(1)
	for _, test := range []struct {
		name, settings string
		from, length   float64
		cancel, end    time.Duration
		frames         int
	}{
		{"for", "fps = 10", 0, 0.5, time.Hour, 500 * ms, 5},
		{"for, between frames", "fps = 1", 0, 1.25, time.Hour, 1250 * ms, 2},
		{"for, past a loop", "fps = 10, length = 0.2", 0, 0.5, time.Hour, 500 * ms, 5},
		{"the show's end", "fps = 10, length = 0.75, loop = false", 0, never, time.Hour, 750 * ms, 8},
		{"the show's end, from later", "fps = 10, length = 0.75, loop = false", 0.5, 9, time.Hour, 250 * ms, 3},
		{"cancelled", "fps = 1", 0, never, 1500 * ms, 1500 * ms, 2},
	} {
		inSession(t, test.name, strings.Replace(oneLED, "68S72", "67S15", 1), plain(test.settings, "1, 0, 0"), func(s *session) {
			s.play(test.from, test.length)
			defer time.AfterFunc(test.cancel, s.cancel).Stop()
			s.finish()
			s.expectWire(1, 1, "e8000000", test.frames, "e80000ff", 1, "e8000000", 1, "a0000000")
			if got := s.wire[len(s.wire)-2].at; (got - test.end).Abs() > time.Microsecond {
				s.Errorf("it went dark at %v, want %v", got, test.end)
			}
		})
	}
}

func TestNothingIsSentForABadStart(t *testing.T) {
	for want, files := range map[string][2]string{
		"show.lua:1: ":               {oneLED, "layer {"},
		"above the 15 MHz":           {strings.Replace(oneLED, "{}", "{ hz = 2e7 }", 1), plain("", "1, 0, 0")},
		"there is no /dev/spidev1.0": {oneLED + strings.Replace(oneLED, "{}", `{ port = "SPI1.0" }`, 1), plain("", "1, 0, 0")},
	} {
		inSession(t, want, files[0], files[1], func(s *session) {
			s.play(0, 1)
			if err := <-s.result; err == nil || !strings.Contains(err.Error(), want) || len(s.wire) > 0 {
				s.Errorf("it returned %v after %d transfers", err, len(s.wire))
			}
		})
	}
}

func TestAFailingShaderIsReportedOnce(t *testing.T) {
	show := plain("fps = 10", "1, 0, 0") + "\nlayer { shader = function(p, t) if t > 0.25 then error('oops') end return 0, 1, 0 end }"
	inSession(t, "the rest plays on", oneLED, show, func(s *session) {
		s.play(0, 1)
		s.finish("oops")
		s.expectWire(1, 3, green, 7, red, 1, black)
	})
}

func TestReload(t *testing.T) {
	// At 50 fps a frame is due at 200 ms. A save too near it waits for the next.
	for at, old := range map[time.Duration]int{185 * ms: 10, 199 * ms: 11, 201 * ms: 11} {
		inSession(t, at.String(), oneLED, plain("fps = 50", "1, 0, 0"), func(s *session) {
			s.play(7, 1)
			s.saveAt(at, "show.lua", plain("fps = 50", "0, 1, 0"))
			s.finish()
			s.expectSteady(50, 50, 7)
			s.expectWire(1, old, red, 50-old, green, 1, black)
		})
	}
	inSession(t, "a slow show is prompt, and takes the new rate", oneLED, plain("fps = 1", "1, 0, 0"), func(s *session) {
		s.play(0, 1)
		s.saveAt(100*ms, "show.lua", plain("fps = 10", "0, 1, 0"))
		s.finish()
		s.expectWire(1, 1, red, 9, green, 1, black)
		if first := s.frames[1]; first.at != 140*ms || math.Abs(first.Time-0.14) > 1e-12 {
			s.Errorf("the save showed at %v, for %g s; want 140 ms", first.at, first.Time)
		}
	})
	inSession(t, "a required file", oneLED, `local c = require "colour" `+plain("fps = 50", "0, 0, 0")+` layer { shader = c }`, func(s *session) {
		s.write("colour.lua", "return function() return 1, 0, 0 end")
		s.play(0, 1)
		s.saveAt(190*ms, "colour.lua", "return function() return 0, 1, 0 end")
		s.finish()
		s.expectWire(1, 10, red, 40, green, 1, black)
		if got := slices.Compact(slices.Sorted(slices.Values(s.tracked))); !slices.Equal(got, []string{"colour.lua", "rig.lua", "show.lua"}) {
			s.Errorf("it watches %q", got)
		}
	})
	inSession(t, "the trial leaves no trace", oneLED, plain("fps = 50", "1, 0, 0"), func(s *session) {
		s.play(0, 1)
		s.saveAt(190*ms, "show.lua", `print "hello" local n = 0 show { fps = 50 }
			layer { shader = function() n = n + 1 return 0, n == 1 and 1 or 0, 0 end }`)
		s.finish()
		s.expectWire(1, 10, red, 1, green, 40, black)
		if want := []string{"show.lua:1: hello", "reloaded show.lua: 1 pixel at 50 fps"}; !slices.Equal(s.log[1:], want) {
			s.Errorf("it logged %q, want %q", s.log[1:], want)
		}
	})
}

func TestBrokenSaves(t *testing.T) {
	files := map[string]string{"rig.lua": oneLED, "show.lua": plain("fps = 50", "1, 0, 0")}
	for _, test := range []struct{ name, file, text, fault string }{
		{"bad syntax", "show.lua", "layer {", "show.lua:1: "},
		{"empty", "show.lua", "", "the show has no layer"},
		{"missing", "show.lua", removed, "there is no such file"},
		{"a shader that fails", "show.lua", plain("", "error('oops')"), "oops"},
		{"a later clip that fails", "show.lua", "layer { clip { at = 60, shader = function() error('later') end } }", "later"},
		{"an empty rig", "rig.lua", "", "the rig has no fixture"},
		{"a missing rig", "rig.lua", removed, "there is no such file"},
		{"an unsound rig", "rig.lua", strings.Replace(oneLED, "{}", "{ hz = 2e7 }", 1), "above the 15 MHz"},
		{"a missing device", "rig.lua", strings.Replace(oneLED, "{}", `{ port = "SPI1.0" }`, 1), "there is no /dev/spidev1.0"},
	} {
		inSession(t, test.name, files["rig.lua"], files["show.lua"], func(s *session) {
			s.play(0, 1)
			s.saveAt(190*ms, test.file, test.text)
			time.Sleep(200 * ms)
			s.write(test.file, files[test.file])
			s.saveAt(590*ms, "show.lua", plain("fps = 50", "0, 1, 0"))
			s.finish(test.fault)
			s.expectSteady(50, 50, 0)
			if s.expectWire(1, 30, red, 20, green, 1, black); len(s.faults) > 0 && !strings.HasSuffix(s.faults[0], "(the last good version plays on)") {
				s.Errorf("%q does not say what plays", s.faults[0])
			}
		})
	}
	inSession(t, "one that is soon completed is no fault", oneLED, files["show.lua"], func(s *session) {
		s.play(0, 1)
		s.saveAt(130*ms, "show.lua", "")
		s.saveAt(190*ms, "show.lua", plain("fps = 50", "0, 1, 0"))
		s.finish()
		s.expectWire(1, 10, red, 40, green, 1, black)
	})
	inSession(t, "one that is refused does not disturb the frame in hand", oneLED,
		"local n = 0 show { fps = 1 } layer { shader = function() n = n + 1 return 0, 0, n / 10 end }", func(s *session) {
			s.play(0, 1.5)
			for _, at := range []time.Duration{500 * ms, 1200 * ms} {
				s.saveAt(at, "rig.lua", strings.Replace(oneLED, "{}", `{ port = "SPI1.0" }`, 1))
			}
			s.finish("spidev1.0", "spidev1.0")
			if s.expectWire(1, 1, "e9001a00", 1, "e9003300", 1, black); s.wire[2].at != 1500*ms {
				s.Errorf("it went dark at %v, want 1.5 s", s.wire[2].at)
			}
		})
}

func TestChangedRig(t *testing.T) {
	twoLEDs := strings.Replace(oneLED, "strip(1)", "strip(2), gain = 3", 1)
	inSession(t, "longer and dimmer", oneLED, plain("fps = 50", "1, 0, 0"), func(s *session) {
		s.play(0, 1)
		s.saveAt(190*ms, "rig.lua", twoLEDs)
		s.finish()
		s.expectSteady(50, 50, 0)
		s.expectWire(2, 10, red+"ffffffff", 40, "e3ff0000e3ff0000", 1, "e3000000e3000000")
	})
	inSession(t, "it appears, and is then missed", removed, plain("fps = 50", "1, 0, 0"), func(s *session) {
		s.play(0, 1)
		s.saveAt(190*ms, "rig.lua", oneLED)
		s.saveAt(390*ms, "rig.lua", removed)
		s.finish("there is no such file")
		s.expectWire(1, 40, red, 1, black)
	})
}
