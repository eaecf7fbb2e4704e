package player

import (
	"math"
	"testing"
	"time"
)

// beatShow puts a hundredth of c.beat in the blue of its pixel.
var beatShow = plain("fps = 50, bpm = 60", "0, 0, c.beat / 100")

// metronome is a companion that has a tempo from one time until another.
type metronome struct {
	tempo       LiveTempo
	from, until time.Time
}

func (*metronome) Accompany(Moment) float64 { return 0 }
func (*metronome) Services() []Service      { return nil }

func (m *metronome) Tempo() LiveTempo {
	if now := time.Now(); now.Before(m.from) || now.After(m.until) {
		return LiveTempo{}
	}
	return m.tempo
}

// expectBeats checks that, from one time to another, c.beat is whole at a beat and at each period from it.
func (s *session) expectBeats(from, to, beat, period time.Duration) {
	s.Helper()
	for _, frame := range s.frames {
		off := math.Remainder(100*frame.blue-float64(frame.at-beat)/float64(period), 1)
		if frame.at >= from && frame.at <= to && math.Abs(off) > 1e-4 {
			s.Fatalf("at %v, c.beat is %g, which is %g from the beat", frame.at, 100*frame.blue, off)
		}
	}
}

// expectNoJump checks that c.beat moves on in each frame until a time, and by less than a fifth.
func (s *session) expectNoJump(until time.Duration) {
	s.Helper()
	for n, frame := range s.frames[1:] {
		if step := 100 * (frame.blue - s.frames[n].blue); frame.at <= until && (step <= 0 || step > 0.2) {
			s.Fatalf("at %v, c.beat moved by %g", frame.at, step)
		}
	}
}

func TestCountedTempo(t *testing.T) {
	inSession(t, "c.beat takes the song's count, also when that goes back", oneLED, beatShow, func(s *session) {
		s.adjust = func(o *Options) {
			song := func(count float64, from, until time.Duration) Companion {
				tempo := LiveTempo{BPM: 120, Beat: s.start.Add(from), IsCounted: true, Count: count}
				return &metronome{tempo, tempo.Beat, s.start.Add(until)}
			}
			o.Companions = []Companion{song(64, time.Second, 2*time.Second), song(16, 2*time.Second, 3*time.Second)}
		}
		s.play(0, 3)
		s.finish()
		for frame, want := range map[int]float64{25: 0.5, 55: 64.2, 75: 65, 105: 16.2, 125: 17} {
			if got := 100 * s.frames[frame].blue; math.Abs(got-want) > 1e-3 {
				s.Errorf("in frame %d, c.beat is %g, want %g", frame, got, want)
			}
		}
	})
}

func TestLiveTempo(t *testing.T) {
	for name, beat := range map[string]time.Duration{"behind": 1850 * ms, "ahead": 2150 * ms} {
		inSession(t, name, oneLED, beatShow, func(s *session) {
			s.adjust = func(o *Options) {
				tempo := LiveTempo{BPM: 150, Beat: s.start.Add(beat), Source: "metronome"}
				o.Companions = []Companion{&metronome{tempo, s.start.Add(1990 * ms), s.start.Add(5 * time.Second)}}
			}
			s.play(0, 6)
			s.saveAt(3*time.Second, "show.lua", plain("fps = 50, bpm = 30", "0, 0, c.beat / 100"))
			s.finish()
			s.expectBeats(0, 1900*ms, 0, time.Second)
			s.expectBeats(2400*ms, 4900*ms, beat, 400*ms)
			s.expectNoJump(4900 * ms)
			s.expectBeats(5100*ms, 6000*ms, 0, 2*time.Second)
			if got := s.frames[200].Tempo; got.BPM != 150 || got.Source != "metronome" {
				s.Errorf("the status has %v", got)
			}
		})
	}
}
