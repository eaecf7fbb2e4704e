package speaker

import "math"

// sample is a left and a right value, each -1..1.
type sample = [2]float32

const (
	lobes   = 12   // of the filter, on each side
	perLobe = 1024 // places at which it is worked out
)

// filter is a sinc under a Blackman window, as a row of weights for each of some places between two samples.
type filter struct {
	rows, taps int
	weights    []float32
}

// reach returns how many samples a resampler needs on each side of a place. Above a step of 1, the filter widens
// to leave out what the new rate cannot hold. It does so in stages, and not for a mere bend.
func reach(step float64) int { return lobes / 4 * int(math.Ceil(4*max(step-2*maxBend, 1))) }

func newFilter(reach int) *filter {
	width := float64(reach) / lobes
	f := &filter{rows: int(perLobe / width), taps: 2 * reach}
	f.weights = make([]float32, f.rows*f.taps)
	for i := range f.weights {
		weight := 1.0
		if x := math.Pi * (float64(i%f.taps-reach+1) - float64(i/f.taps)/float64(f.rows)) / width; x != 0 {
			weight = math.Sin(x) / x * (0.42 + 0.5*math.Cos(x/lobes) + 0.08*math.Cos(2*x/lobes))
		}
		f.weights[i] = float32(weight / width)
	}
	return f
}

// resampler keeps the filters that it has needed, by their reach.
type resampler map[int]*filter

// resample fills out with the sound at places from, from+step and so on, which are counted in samples of in.
func (r resampler) resample(out, in []sample, from, step float64) {
	if whole := math.Round(from); step == 1 && math.Abs(from-whole) < 0.01 {
		copy(out, in[int(whole):])
		return
	}
	reach := reach(step)
	if r[reach] == nil {
		r[reach] = newFilter(reach)
	}
	f := r[reach]
	for i := range out {
		place := int((from+float64(i)*step)*float64(f.rows) + 0.5)
		whole := place / f.rows
		near := in[whole-reach+1:][:f.taps]
		var left, right float32
		for n, weight := range f.weights[(place-whole*f.rows)*f.taps:][:len(near)] {
			left += near[n][0] * weight
			right += near[n][1] * weight
		}
		out[i] = sample{left, right}
	}
}
