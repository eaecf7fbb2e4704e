package speaker

import (
	"math"
	"testing"
)

// TestResample compares tones with the same tones worked out at the new rate.
func TestResample(t *testing.T) {
	for _, test := range []struct{ rate, hz, level, decibels float64 }{
		{44100, 1000, 1, -70}, {44100, 15000, 1, -55}, {8000, 440, 1, -70}, {48000 * 1.003, 5000, 1, -65},
		{96000, 10000, 1, -60}, {96000, 32000, 0, -70}, {4 * 44100, 40000, 0, -70},
	} {
		const from = 100.3
		in, out, step := make([]sample, 4000), make([]sample, 480), test.rate/streamRate
		for i := range in {
			sin, cos := math.Sincos(2 * math.Pi * test.hz * float64(i) / test.rate)
			in[i] = sample{float32(sin), float32(cos)}
		}
		resampler{}.resample(out, in, from, step)
		worst := 0.0
		for i, f := range out {
			sin, cos := math.Sincos(2 * math.Pi * test.hz * (from/test.rate + float64(i)/streamRate))
			worst = max(worst, math.Hypot(float64(f[0])-test.level*sin, float64(f[1])-test.level*cos))
		}
		if decibels := 20 * math.Log10(worst); decibels > test.decibels {
			t.Errorf("%g Hz at a rate of %g is wrong by %.1f dB", test.hz, test.rate, decibels)
		}
	}
}

func TestSamplesAreRoundedAndClipped(t *testing.T) {
	for value, want := range map[float32]int16{0: 0, 0.5: 16384, -0.5: -16384, 1: 32767, 3: 32767, -1: -32768, -3: -32768, 0.6 / 32768: 1, -0.4 / 32768: 0} {
		if got := int16(toInt16(value)); got != want {
			t.Errorf("%g is %d, want %d", value, got, want)
		}
	}
}

func BenchmarkResampleASecond(b *testing.B) {
	r, in, out := resampler{}, make([]sample, 44200), make([]sample, streamRate)
	for b.Loop() {
		r.resample(out, in, 20, 44100.0/streamRate)
	}
}
