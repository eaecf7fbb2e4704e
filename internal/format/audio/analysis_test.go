package audio

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func analyse(t *testing.T, rate int, seconds float64, sound func(t float64) float64) *Analysis {
	t.Helper()
	t.Setenv("CACHE_DIRECTORY", t.TempDir())
	track := trackOf(t, synthesise(rate, seconds, sound))
	analyses.recent = nil
	a, err := track.Analyse(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func (a *Analysis) at(seconds float64, column int) float64 {
	i := int(math.Round(seconds*AnalysisRate))*Columns + column
	return float64(byte(uint64(a.Table[i/Packed])>>(8*(i%Packed)))) / 255
}

func TestASineLightsItsOwnBand(t *testing.T) {
	for _, c := range []struct{ rate, hz, band, part int }{
		{44100, 100, 3, Bass}, {44100, 800, 12, Mid}, {48000, 6400, 21, Treble}, {96000, 12800, 24, Treble}, {8000, 400, 9, Mid},
	} {
		a := analyse(t, c.rate, 0.7, func(t float64) float64 { return 0.3 * sine(float64(c.hz), t) * math.Min(1, 10*min(t, 0.7-t)) })
		for column := range Columns {
			got, own := a.at(0.5, column), column == Level || column == c.part || column == FirstBand+c.band
			if beside := column >= FirstBand && math.Abs(float64(column-FirstBand-c.band)) <= 3; own && got < 0.97 || !own && !beside && got > 0.15 {
				t.Errorf("%d Hz at %d: column %d is %.2f", c.hz, c.rate, column, got)
			}
		}
	}
}

func TestLevelIsRelativeToTheSong(t *testing.T) {
	for _, gain := range []float64{1, 0.01} {
		a := analyse(t, 8000, 4, func(t float64) float64 { return gain * []float64{0, 1, 0.5, 0}[int(t)] * sine(440, t) })
		for at, want := range map[float64]float64{0.95: 0, 1.03: 1, 1.9: 1, 2.9: 0.5, 3.9: 0} {
			if got := a.at(at, Level); math.Abs(got-want) > 0.02 {
				t.Errorf("gain %g: %.3f at %g s, want %.3f", gain, got, at, want)
			}
		}
		if fall := a.at(3.15, Level) / a.at(3.05, Level); math.Abs(fall-1/math.E) > 0.02 {
			t.Errorf("gain %g: it falls to %.3f of itself in 0.1 s", gain, fall)
		}
	}
}

// pluck is a note with some harmonics, which dies away.
func pluck(hz, age, seconds float64) (sum float64) {
	for h := 1.0; h <= 4 && age >= 0; h++ {
		sum += sine(hz*h, age) / h * math.Exp(-age/seconds) * min(1, age/0.002)
	}
	return sum
}

func TestOnsets(t *testing.T) {
	var random *rand.Rand
	noise := func() float64 { return 2*random.Float64() - 1 }
	times := []float64{0, 0.403, 0.817, 0.945, 1.07, 1.5, 2.126, 2.551}
	last := func(t float64) (n int, age float64) {
		for n+1 < len(times) && times[n+1] <= t {
			n++
		}
		return n, t - times[n]
	}
	click := func(t float64) float64 { _, age := last(t); return sine(2000, age) * math.Exp(-age*500) }
	drum := func(t float64) float64 {
		n, age := last(t)
		return []float64{sine(55, age+0.04*(1-math.Exp(-age*40))) * math.Exp(-age*30), 0.3 * noise() * math.Exp(-age*40)}[n%2]
	}
	for name, c := range map[string]struct {
		sound func(t float64) float64
		want  []float64
	}{
		"clicks":       {click, times},
		"quiet clicks": {func(t float64) float64 { return 0.02*click(t) + 1e-4*noise() }, times},
		"beeps": {func(t float64) float64 {
			_, age := last(t)
			return sine(880, age) * max(0, math.Copysign(0.5, 0.08-age))
		}, times},
		"drums": {drum, times},
		"drums and a chord": {func(t float64) float64 {
			return 0.5*drum(t) + 0.1*(sine(220, t)+sine(277, t)+sine(330, t))
		}, times},
		"a tune": {func(t float64) (sum float64) {
			for n, hz := range []float64{262, 330, 392, 523, 440, 440, 196, 294} {
				sum += 0.2 * pluck(hz, t-times[n], 0.25)
			}
			return sum
		}, times},
		"vibrato": {func(t float64) float64 { return 0.3 * pluck(440, t+0.0008*sine(6, t), 99) }, times[:1]},
		"hiss":    {func(float64) float64 { return 0.3 * noise() }, times[:1]},
		"silence": {func(float64) float64 { return 0 }, nil},
	} {
		random = rand.New(rand.NewPCG(3, 4))
		got := analyse(t, 22050, 3, c.sound).Onsets[1:]
		if !slices.EqualFunc(got, c.want, func(a, b float64) bool { return math.Abs(a-b) <= 0.015 }) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestWaveform(t *testing.T) {
	track := trackOf(t, synthesise(22050, 0.035, func(t float64) float64 { return []float64{0.2, -1, 0, 0.6}[int(t*100)] }))
	if got, err := track.Waveform(t.Context()); err != nil || !slices.Equal(got, []float32{0.2, 1, 0, 0.6}) {
		t.Errorf("got %v, %v", got, err)
	}
}
