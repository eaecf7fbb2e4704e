package player

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/ledseq/ledseq/internal/model/smpte"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/playback"
)

const (
	timecodeRig = oneLED + ` timecode { from = "mtc" }`
	// timedShow loops, holds at 1 s, and has a tenth of its shader's time as its blue.
	timedShow = `show { fps = 50, length = 4 } cue { name = "storm", at = 1, hold = true }
		layer { shader = function(p, t) return 0, 0, t / 10 end }`
	stackShow = `show { fps = 50 } stack { look { name = "a" }, look { name = "b", fade = 1, follow = 0.5 }, look { name = "c" } }`
)

// tape is a source of timecode. at gives its time and speed by the seconds since the start, and NaN while there is none.
type tape struct {
	s      *session
	at     func(seconds float64) (time, speed float64)
	moment Moment
}

func (*tape) Services() []Service { return nil }

// Accompany pulls at the playhead, as a song would.
func (t *tape) Accompany(m Moment) float64 {
	t.moment = m
	return map[bool]float64{true: 0.1}[m.Led]
}

func (t *tape) Timecode(_ *wiring.Timecode, due time.Time, _ bool) Timecode {
	now := Timecode{From: "mtc", State: TimecodeLocked, Rate: smpte.Rate25, FPS: 25}
	if now.Time, now.Speed = t.at(due.Sub(t.s.start).Seconds()); math.IsNaN(now.Time) {
		return Timecode{From: "mtc", State: TimecodeWaiting}
	}
	return now
}

func (s *session) playTape(length float64, at func(seconds float64) (time, speed float64)) *tape {
	source := &tape{s: s, at: at}
	s.adjust = func(o *Options) { o.Companions = []Companion{source} }
	s.play(0, length)
	return source
}

func (s *session) giveAt(at time.Duration, verb, value string) string {
	time.Sleep(at - time.Since(s.start))
	done := make(chan error, 1)
	s.commands <- Command{verb, value, done}
	if err := <-done; err != nil {
		return err.Error()
	}
	return ""
}

// expectTimes compares the time of each frame, and of its shader, with what it should be. NaN is any time.
func (s *session) expectTimes(want func(seconds float64) float64) {
	s.Helper()
	for _, frame := range s.frames {
		if time := want(frame.at.Seconds()); math.Abs(frame.Time-time) > 1e-3 || math.Abs(10*frame.blue-time) > 1e-3 {
			s.Fatalf("after %v the show is at %g s and its shader at %g s, want %g s", frame.at, frame.Time, 10*frame.blue, time)
		}
	}
}

func TestAChasedShowPlaysOnceAndNeverHolds(t *testing.T) {
	for _, loop := range []string{"true", "false"} {
		inSession(t, "loop = "+loop, timecodeRig, strings.Replace(timedShow, "fps", "loop = "+loop+", fps", 1), func(s *session) {
			at := func(seconds float64) (float64, float64) {
				switch {
				case seconds < 0.5:
					return math.NaN(), 0
				case seconds < 6:
					return seconds - 1.007, 1
				case seconds < 7:
					return 2, 0
				}
				return (seconds - 7) / 2, 0.5
			}
			s.playTape(8, at)
			s.finish()
			s.expectTimes(func(seconds float64) float64 {
				time, _ := at(max(seconds, 0.5))
				return min(max(time, 0), 4)
			})
			if last := s.frames[len(s.frames)-1]; last.at < 7900*ms || !last.Timecode.Chasing {
				s.Errorf("the last frame is %+v", last)
			}
		})
	}
}

func TestAShowThatIsDarkWithNoTimecodeStartsDark(t *testing.T) {
	for lost, want := range map[string]string{`"blackout on 2"`: black, `{ "trigger a", "level 0" }`: black, `{ "blackout toggle", "level -1" }`: red} {
		inSession(t, lost, oneLED+` timecode { from = "mtc", lost = `+lost+" }", plain("fps = 50", "1, 0, 0"), func(s *session) {
			s.playTape(0.1, func(float64) (float64, float64) { return math.NaN(), 0 })
			s.finish()
			if first := s.wire[0].words; !strings.HasPrefix(first, want) {
				s.Errorf("the first frame is %s, want %s", first, want)
			}
		})
	}
}

func TestTimecodeIsSlewedTo(t *testing.T) {
	inSession(t, "", timecodeRig, timedShow, func(s *session) {
		s.playTape(3.5, func(seconds float64) (float64, float64) {
			return seconds + map[bool]float64{true: 0.1}[seconds > 0.5], 1
		})
		s.finish()
		for k, frame := range s.frames[1:] {
			if speed := (frame.Time - s.frames[k].Time) / (frame.at - s.frames[k].at).Seconds(); speed < 0.999 || speed > 1.101 {
				s.Fatalf("after %v its speed is %g", frame.at, speed)
			}
		}
		s.expectTimes(func(seconds float64) float64 {
			return map[bool]float64{true: seconds + 0.1, false: math.NaN()}[seconds > 2.5]
		})
	})
}

func TestTakingOverFromTimecode(t *testing.T) {
	inSession(t, "", timecodeRig, timedShow, func(s *session) {
		s.playTape(3, func(seconds float64) (float64, float64) { return seconds / 2, 0.5 })
		for _, verb := range []string{"go", "cue", "seek", "pause", "speed", "loop", "cue-number", "standby-number", "pause-number", "reset"} {
			typed := strings.TrimSuffix(verb, "-number")
			if got := s.giveAt(505*ms, verb, "1"); !strings.Contains(got, "takes no "+typed+"; give 'chase off'") {
				s.Errorf("%s gives %q", verb, got)
			}
		}
		s.giveAt(1005*ms, "chase", "off")
		s.giveAt(2505*ms, "chase", "toggle")
		s.finish()
		s.expectTimes(func(seconds float64) float64 {
			switch {
			case seconds < 1 || seconds > 2.55:
				return seconds / 2
			case seconds > 1.05 && seconds < 1.45:
				return seconds - 0.5
			}
			return math.NaN()
		})
		if held := s.frames[100]; !held.Waiting || held.Time != 1 || !held.Timecode.Off {
			s.Errorf("with chase off it does not wait at its cue: %+v", held)
		}
	})
	inSession(t, "with none", oneLED, timedShow, func(s *session) {
		s.play(0, 0.1)
		if got := s.giveAt(5*ms, "chase", "on"); !strings.Contains(got, "the rig has no timecode") {
			s.Errorf("it gives %q", got)
		}
		s.finish()
	})
}

func TestAReloadKeepsToTimecode(t *testing.T) {
	inSession(t, "", timecodeRig, timedShow, func(s *session) {
		s.playTape(3, func(seconds float64) (float64, float64) { return seconds, 1 })
		s.saveAt(1505*ms, "show.lua", strings.Replace(timedShow, "at = 1", "at = 1.2", 1))
		s.saveAt(2005*ms, "rig.lua", oneLED)
		s.finish()
		s.expectTimes(func(seconds float64) float64 { return seconds })
		if last := s.frames[len(s.frames)-1]; last.Timecode != (Timecode{}) {
			s.Errorf("a rig with no timecode has %+v", last.Timecode)
		}
	})
}

func TestAStackPlaysWhileTimecodeStands(t *testing.T) {
	inSession(t, "", timecodeRig, stackShow, func(s *session) {
		source := s.playTape(3, func(float64) (float64, float64) { return 7, 0 })
		if got := s.giveAt(505*ms, "go", ""); got != "" {
			s.Errorf("GO gives %q", got)
		}
		s.finish()
		if fading, last := s.frames[50], s.frames[149]; math.Abs(fading.Fade-0.5) > 0.03 || last.Cue != "c" || math.Abs(last.Time-7) > 1e-6 {
			s.Errorf("after 1 s it is %+v, and at last %+v", fading.State, last.State)
		}
		if m := source.moment; !m.Led || m.Playing.Speed != 0 {
			s.Errorf("a song would be told %+v", m)
		}
	})
}

func TestShowControlRunsAChasedStack(t *testing.T) {
	inSession(t, "", timecodeRig, stackShow, func(s *session) {
		s.playTape(1, func(seconds float64) (float64, float64) { return seconds, 1 })
		if got := s.giveAt(205*ms, "standby-number", "2") + s.giveAt(505*ms, "cue-number", "3,0.1"); got != "" {
			s.Errorf("it gives %q", got)
		}
		s.finish()
		if last := s.frames[len(s.frames)-1]; last.Cue != "c" || math.Abs(last.Time-last.at.Seconds()) > 1e-3 {
			s.Errorf("after %v it is %+v", last.at, last.State)
		}
	})
}

func TestAShowWithItsOwnTimeChasesOnlyRunningTimecode(t *testing.T) {
	leader := func(time.Time, float64) (playback.Course, bool) { return playback.Course{}, false }
	for name, c := range map[string]struct {
		entrance        Entrance
		running, parked bool
	}{
		"a lone show": {Entrance{Name: "a"}, true, true}, "the dark": {Entrance{}, false, false},
		"a schedule's": {Entrance{Name: "a", Turn: 1}, true, false}, "a leader's": {Entrance{Name: "a", Leader: leader}, true, false},
	} {
		for speed, want := range []bool{c.parked, c.running} {
			p := &player{acts: acts{act: &act{entrance: c.entrance}}, timecode: Timecode{From: "ltc", Speed: float64(speed)}}
			if p.chases() != want {
				t.Errorf("%s chases at speed %d: %v", name, speed, !want)
			}
		}
	}
}

// songLook starts 3600.2 s after the rig's start, at 25 frames a second. It has a tenth of its shader's time as its blue.
const songLook = `show { fps = 50 } stack { look {}, look { name = "song", fade = 0, timecode = "01:00:00:05", shader = function(p, t) return 0, 0, t / 10 end } }`

func TestALookKeepsToItsOwnTimecode(t *testing.T) {
	inSession(t, "", timecodeRig, songLook, func(s *session) {
		at := func(seconds float64) (float64, float64) {
			switch {
			case seconds < 0.5:
				return math.NaN(), 0
			case seconds < 2:
				return 3599.2 + seconds, 1
			case seconds < 3:
				return 3607.2, 0
			}
			return 3599.2 + seconds, 1
		}
		s.playTape(4, at)
		s.giveAt(105*ms, "go", "")
		s.finish()
		for k, want := range map[int]float64{20: 0, 45: 0, 75: 0.5, 125: 7, 190: 2.8} {
			if got := 10 * s.frames[k].blue; math.Abs(got-want) > 1e-3 {
				s.Errorf("after %v the look is at %g s, want %g s", s.frames[k].at, got, want)
			}
		}
	})
}

func TestALookWithTimecodeStartsAtGoInARehearsal(t *testing.T) {
	inSession(t, "", timecodeRig, songLook, func(s *session) {
		s.playTape(2, func(float64) (float64, float64) { return 3605, 0 })
		s.giveAt(105*ms, "chase", "off")
		s.giveAt(505*ms, "go", "")
		s.finish()
		if got := 10 * s.frames[75].blue; math.Abs(got-1) > 0.03 {
			s.Errorf("1 s after GO the look is at %g s", got)
		}
	})
}
