package chase

import (
	"math"
	"math/rand/v2"
	"testing"
	"testing/synctest"
	"time"

	"github.com/ledseq/ledseq/internal/model/smpte"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/protocol/timecode"
)

// sender gives an input readings under a fake clock. Its frames are counted from the rig's start.
type sender struct {
	*testing.T
	in       *input
	settings wiring.Timecode
	rate     smpte.Rate
	kind     timecode.Kind
	began    time.Time
}

func withSender(t *testing.T, name string, test func(s *sender)) {
	t.Run(name, func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) {
			test(&sender{t, &input{}, wiring.Timecode{Start: smpte.Label{Hours: 1}, Freewheel: 3}, smpte.Rate25, timecode.Passing, time.Now()})
		})
	})
}

func (s *sender) elapsed() float64 { return time.Since(s.began).Seconds() }

func (s *sender) until(seconds float64) {
	time.Sleep(time.Duration(math.Round((seconds - s.elapsed()) * 1e9)))
}

func (s *sender) send(kind timecode.Kind, frame int) {
	s.in.tracker.hear(timecode.Reading{Label: s.rate.Label(s.rate.Count(s.settings.Start) + frame), Rate: s.rate, Kind: kind}, time.Now())
}

// run sends frames from now on, at a speed, and calls any check after each.
func (s *sender) run(first, count int, speed float64, check func(k int)) {
	from := s.elapsed()
	for k := range count {
		s.until(from + float64(k)/s.rate.FPS()/math.Abs(speed))
		s.send(s.kind, first+k*int(math.Copysign(1, speed)))
		if check != nil {
			check(k)
		}
	}
	s.until(from + float64(count)/s.rate.FPS()/math.Abs(speed))
}

func (s *sender) now() player.Timecode { return s.in.timecode(&s.settings, time.Now()) }

func (s *sender) expect(state player.TimecodeState, time, speed, within float64) {
	s.Helper()
	if got := s.now(); got.State != state || math.Abs(got.Time-time) > within+1e-6 || math.Abs(got.Speed-speed) > 1e-6 {
		s.Fatalf("after %.3f s it is %s at %.4f s and speed %g; want %s, %.4f and %g", s.elapsed(), got.State, got.Time, got.Speed, state, time, speed)
	}
}

const (
	locked = player.TimecodeLocked
	stands = player.TimecodeParked
)

func TestLockFreewheelAndLoss(t *testing.T) {
	for rate := range smpte.Rate30 + 1 {
		withSender(t, "", func(s *sender) {
			s.rate = rate
			s.settings.Start = smpte.Label{Hours: 23, Minutes: 59, Seconds: 59}
			first := -int(rate.FPS())
			from := float64(first) / rate.FPS()
			s.run(first, 100, 1, func(k int) {
				if k < 2 {
					s.expect(player.TimecodeWaiting, 0, 0, 0)
				} else {
					s.expect(locked, from+s.elapsed(), 1, 0) // through the start, and through midnight
				}
			})
			last := 99 / rate.FPS()
			s.until(last + 2.9)
			s.expect(player.TimecodeFreewheeling, from+last+2.9, 1, 0)
			s.until(last + 60)
			s.expect(player.TimecodeLost, from+last+3, 0, 0)
			s.settings.Freewheel = math.Inf(1)
			s.expect(player.TimecodeFreewheeling, from+last+60, 1, 0)
		})
	}
}

func TestAnHourOfEachRate(t *testing.T) {
	for _, c := range []struct {
		rate     smpte.Rate
		pulldown bool
		seconds  float64
	}{{smpte.Rate24, false, 3600}, {smpte.Rate24, true, 3603.6}, {smpte.Rate25, true, 3600}, {smpte.RateDrop, true, 3599.9964}, {smpte.Rate30, true, 3603.6}} {
		withSender(t, "", func(s *sender) {
			s.in.tracker.pulldown = c.pulldown
			s.in.tracker.hear(timecode.Reading{Label: smpte.Label{Hours: 2}, Rate: c.rate, Kind: timecode.Located}, time.Now())
			s.expect(stands, c.seconds, 0, 0)
			if got := s.now().Label; got != (smpte.Label{Hours: 2}) {
				s.Errorf("the label is %v", got)
			}
		})
	}
}

func TestOneWrongFrameMovesNothing(t *testing.T) {
	for _, by := range []int{-90000, -30, -5, -1, 1, 2, 3, 25, 12 * 90000} {
		for _, kind := range []timecode.Kind{timecode.Passing, timecode.Stated} {
			withSender(t, "running", func(s *sender) {
				s.kind = kind
				s.run(0, 50, 1, nil)
				s.run(50+by, 1, 1, func(int) { s.expect(locked, 2, 1, 0) })
				s.run(51, 50, 1, func(int) { s.expect(locked, s.elapsed(), 1, 0) })
			})
			withSender(t, "parked", func(s *sender) {
				s.kind = kind
				for k := range 20 {
					s.run(100+map[bool]int{true: by}[k == 10], 1, 1, nil)
					if k > 2 {
						s.expect(stands, 4, 0, 0)
					}
				}
			})
		}
	}
	withSender(t, "the last before a dropout", func(s *sender) {
		s.run(0, 50, 1, nil)
		s.send(timecode.Passing, 7000)
		s.until(3)
		s.expect(player.TimecodeFreewheeling, 3, 1, 0)
	})
}

func TestJumps(t *testing.T) {
	for _, by := range []int{-1000, -8, 4, 1000} {
		withSender(t, "", func(s *sender) {
			s.run(0, 50, 1, nil)
			s.run(50+by, 50, 1, func(k int) {
				if k >= 2 {
					s.expect(locked, s.elapsed()+float64(by)/25, 1, 0)
				}
			})
		})
	}
}

func TestLateReadingsAndBursts(t *testing.T) {
	withSender(t, "", func(s *sender) {
		random := rand.New(rand.NewPCG(1, 2))
		for k := range 5000 {
			late := 0.015 * random.ExpFloat64()
			if k%200 == 100 {
				late = 0.4 // and those behind it come with it
			}
			s.until(max(float64(k)/25+late, s.elapsed()))
			s.send(timecode.Stated, k)
			if got := s.now(); k > 25 && (got.Speed != 1 || math.Abs(got.Time-s.elapsed()) > 0.02) {
				s.Fatalf("after %g s it is %+v", s.elapsed(), got)
			}
		}
	})
}

func TestVarispeed(t *testing.T) {
	for _, speed := range []float64{0.25, 0.5, 0.96, 1.01, 2} {
		withSender(t, "", func(s *sender) {
			s.run(0, 50, 1, nil)
			count := int(100 * speed)
			s.run(50, count, speed, func(k int) {
				if s.elapsed() > 4 {
					s.expect(locked, 2+float64(k)/25, speed, 0.001)
				}
			})
			s.run(50+count, 100, 1, func(k int) {
				if k > 50 {
					s.expect(locked, float64(50+count+k)/25, 1, 0.001)
				}
			})
		})
	}
	withSender(t, "a thousandth slow is slewed", func(s *sender) {
		s.run(0, 5000, 1/1.001, nil)
		s.expect(locked, 200, 1, 0.0011)
	})
}

func TestReverse(t *testing.T) {
	withSender(t, "", func(s *sender) {
		s.run(0, 100, 1, nil)
		s.run(98, 50, -1, func(k int) {
			if k > 5 {
				s.expect(player.TimecodeReversing, float64(98-k)/25, 0, 0)
			}
		})
		s.until(7)
		s.expect(stands, 49.0/25, 0, 0)
		s.run(49, 5, 1, nil)
		s.expect(locked, 54.0/25, 1, 0)
	})
}

func TestLocate(t *testing.T) {
	withSender(t, "", func(s *sender) {
		s.settings.Offset = -0.02
		s.send(timecode.Located, 250)
		s.expect(stands, 10, 0, 0)
		s.until(5)
		s.send(timecode.Started, 250)
		s.expect(locked, 10.02, 1, 0)
		s.run(250, 25, 1, nil)
		s.send(timecode.Located, 275) // in passing
		s.run(275, 25, 1, func(int) { s.expect(locked, s.elapsed()+5.02, 1, 0) })
		s.send(timecode.Located, 300) // on stopping
		s.until(7.3)
		s.expect(stands, 12, 0, 0)
		s.run(300, 25, 1, nil)
		s.send(timecode.Located, 0)
		s.expect(stands, 0, 0, 0)
	})
	withSender(t, "on the label of the last quarter frames", func(s *sender) {
		s.run(0, 25, 1, nil)
		s.in.tracker.hear(timecode.Reading{Label: smpte.Label{Hours: 1, Seconds: 1}, Rate: s.rate, Past: 1.75}, time.Now())
		s.send(timecode.Located, 25)
		for k := range 3 {
			s.until(float64(2 + k))
			s.expect(stands, 1, 0, 0)
		}
	})
}

func TestSendersOfArtNet(t *testing.T) {
	withSender(t, "one packet", func(s *sender) {
		for k, frame := range []int{250, 0, 0, 500} {
			s.send(timecode.Stated, frame)
			s.until(float64(k) + 0.3)
			s.expect(stands, float64(frame)/25, 0, 0)
			s.until(float64(k + 1))
		}
	})
	withSender(t, "one a second", func(s *sender) {
		for k := range 20 {
			s.send(timecode.Stated, 25*k)
			if s.until(float64(k + 1)); k > 0 {
				s.expect(locked, float64(k+1), 1, 0)
			}
		}
	})
	withSender(t, "44 a second, and then parked", func(s *sender) {
		for k := range 440 {
			s.until(float64(k) / 44)
			s.send(timecode.Stated, min(k*25/44, 200))
			if k > 44 && k < 352 {
				s.expect(locked, s.elapsed(), 1, 0.005)
			} else if k > 360 {
				s.expect(stands, 8, 0, 0)
			}
		}
	})
}

func TestAFloodIsBounded(t *testing.T) {
	withSender(t, "", func(s *sender) {
		random := rand.New(rand.NewPCG(1, 2))
		s.run(-25, 25, 1, nil)
		for k := range 20000 {
			s.until(1 + float64(k)/10000)
			s.send(timecode.Kind(random.IntN(2)), k/400+random.IntN(2)+k/15000*9000)
		}
		if tr := &s.in.tracker; max(len(tr.run), len(tr.doubts), len(tr.speed.marks)) != 200 || math.IsNaN(s.now().Time) {
			s.Errorf("it keeps %d, %d and %d readings, and is at %+v", len(tr.run), len(tr.doubts), len(tr.speed.marks), s.now())
		}
	})
}
