package speaker

import (
	"time"

	"github.com/ledseq/ledseq/internal/play/player"
)

// fades is how an act comes in, and how the next one takes over.
type fades struct {
	in, out       time.Time // out is zero if none is due to
	inFor, outFor time.Duration
}

func fadesOf(act, next *player.Act) fades {
	f := fades{in: act.Entrance, inFor: act.Crossfade}
	if next != nil {
		f.out = next.Entrance
		f.outFor = next.Crossfade
	}
	return f
}

// gain returns the volume, 0..1, at a time by the lights' clock.
func (f fades) gain(at time.Time) float64 {
	share := func(from time.Time, over time.Duration) float64 {
		return min(max(float64(at.Sub(from))/float64(over), 0), 1)
	}
	gain := 1.0
	if f.inFor > 0 {
		gain = share(f.in, f.inFor)
	}
	if !f.out.IsZero() {
		gain *= 1 - share(f.out, max(f.outFor, duration(ramp)))
	}
	return gain
}
