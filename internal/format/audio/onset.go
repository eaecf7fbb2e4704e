package audio

import (
	"math"
	"slices"
)

// novelty measures how much is new in each spectrum: the sum of the rises, on a logarithmic scale,
// in bands about a semitone wide. Each is compared with the loudest of it and its neighbours a little
// earlier, so that vibrato is nothing new. This is the spectral flux of Böck and Widmer's SuperFlux.
type novelty struct {
	filters []filter
	recent  [1 + noveltyLag][]float32 // amplitudes, the newest first
	peak    float32                   // of late
	flux    []float32
}

const noveltyLag = 2 // rows

func newNovelty(binsPerHz float64, bins int) *novelty {
	n := &novelty{}
	semitone := math.Exp2(1.0 / 12)
	for bin := 2.0; bin < min(16_000*binsPerHz, float64(bins-1)); bin = max(bin+1, bin*semitone) {
		n.filters = append(n.filters, triangle(bin, semitone, bins))
	}
	for i := range n.recent {
		n.recent[i] = make([]float32, len(n.filters))
	}
	return n
}

func (n *novelty) hear(power []float32) {
	const (
		forgetting = 0.998 // a row: to half in 3.5 s
		masked     = 0.01  // the share of the peak below which a band hardly counts
	)
	now := n.recent[noveltyLag]
	copy(n.recent[1:], n.recent[:])
	n.recent[0] = now
	for i, f := range n.filters {
		now[i] = f.amplitude(power)
	}
	n.peak = max(n.peak*forgetting, slices.Max(now), 1e-6)
	before := n.recent[noveltyLag]
	floor := n.peak * masked
	flux := 0.0
	for i, a := range now {
		if was := max(before[max(i-1, 0)], before[i], before[min(i+1, len(before)-1)]); a > was {
			flux += math.Log(float64((a + floor) / (was + floor)))
		}
	}
	n.flux = append(n.flux, float32(flux))
}

type onset struct {
	row      int
	strength float64
}

// around returns the values from some rows before one to some rows after it.
func around[T any](values []T, row, before, after int) []T {
	return values[max(0, row-before):min(len(values), row+after+1)]
}

// onsets picks the peaks of the flux that stand well clear of what is around them. It is given the
// level in each row, and the level that is loud.
func (n *novelty) onsets(levels []amplitude, loud float64) (found []onset) {
	const (
		apart, context = 4, 15 // rows
		leastFlux      = 2.5
		leastRatio     = 2.75
		quiet, cut     = -45, -20 // dB: from loud, and across a sound that is cut off
	)
	for row, flux := range n.flux {
		near := around(n.flux, row, apart, apart)
		if flux < leastFlux || flux < slices.Max(near) || len(found) > 0 && row-found[len(found)-1].row <= apart {
			continue
		}
		usual := slices.Sorted(slices.Values(around(n.flux, row, context, context)))
		excess := flux - leastRatio*usual[len(usual)/2]
		after := around(levels, row, 0, apart)
		ends := len(after) <= apart || row >= apart && slices.Min(after).value() < levels[row-apart].value()*decibels(cut)
		if excess >= leastFlux && !ends && slices.Max(after).value() > loud*decibels(quiet) {
			found = append(found, onset{row, float64(excess)})
		}
	}
	strengths := make([]float64, len(found))
	for i, o := range found {
		strengths[i] = o.strength
	}
	slices.Sort(strengths)
	for i := range found { // the strongest quarter are all 1
		found[i].strength = min(1, found[i].strength/strengths[len(found)*3/4])
	}
	return found
}
