package player

import (
	"fmt"
	"math"
	"testing"
	"time"
)

// A network output sends at once whatever it is given, so only the player can keep to its limit.
// A slow bus stands in for one, since a socket would stop the fake clock.
func TestExtraFramesKeepToTheWires(t *testing.T) {
	const slowWire = `fixture { part = "APA102", layout = strip(1000), output = spi { hz = 100000 } }` // over 320 ms a frame
	inSession(t, "seeks and saves", slowWire, plain("fps = 2", "1, 0, 0"), func(s *session) {
		s.adjust = func(o *Options) { o.Aligned = true }
		s.play(0, 30)
		for k := range 20 {
			if time.Sleep(1130 * ms); k%4 == 3 {
				s.saveAt(0, "show.lua", plain("fps = 2", fmt.Sprint(k, " / 20, 0, 0")))
			} else {
				s.commands <- Command{Verb: "seek", Value: fmt.Sprint(0.37 * float64(k))}
			}
		}
		s.finish()
		for k, f := range s.frames[1:] {
			if gap := f.at - s.frames[k].at; gap < 320*ms || gap > 850*ms {
				s.Errorf("at %v a frame comes %v after the last", f.at, gap)
			}
		}
	})
}

func TestAlignedFramesAreNeverLate(t *testing.T) {
	for _, seek := range []string{"10.3", "10.7", "10.999"} {
		inSession(t, seek, oneLED, plain("fps = 1", "1, 0, 0"), func(s *session) {
			s.adjust = func(o *Options) { o.Aligned = true }
			s.play(0, 8)
			time.Sleep(2500 * ms)
			s.commands <- Command{Verb: "seek", Value: seek}
			s.finish()
			first, last := s.frames[3], s.frames[len(s.frames)-1]
			for _, f := range s.frames[3:] {
				if late := (f.at - first.at).Seconds() - (f.Time - first.Time); math.Abs(late) > 1e-6 {
					s.Errorf("the frame for %g s is %g s late", f.Time, late)
				}
			}
			if math.Abs(last.Time-math.Round(last.Time)) > 1e-9 {
				s.Errorf("the last frame is for %g s", last.Time)
			}
		})
	}
}
