package timecode

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ledseq/ledseq/internal/model/smpte"
)

// wave returns the biphase mark code of some frames, whose bit 0 is the low bit of the first byte, with an edge after the last.
func wave(frames [][10]byte, fps float64) (samples []float64) {
	level, halves := 1.0, 0.0
	half := func(flip bool) {
		if flip {
			level = -level
		}
		for halves++; float64(len(samples)) < halves*SampleRate/fps/160; {
			samples = append(samples, level)
		}
	}
	for _, frame := range frames {
		for bit := range 80 {
			half(true)
			half(frame[bit/8]>>(bit%8)&1 == 1)
		}
	}
	for range 20 {
		half(true)
	}
	return samples
}

// frames returns some in a row, with user bits that change.
func frames(rate smpte.Rate, first smpte.Label, count int) (list [][10]byte) {
	for k := range count {
		l := rate.Label(rate.Count(first) + k)
		frame := [10]byte{l.Frames % 10, l.Frames / 10, l.Seconds % 10, l.Seconds / 10, l.Minutes % 10, l.Minutes / 10, l.Hours % 10, l.Hours / 10, 0xFC, 0xBF}
		if rate == smpte.RateDrop {
			frame[1] |= 4
		}
		for at := range 8 {
			frame[at] |= byte(k*at) << 4
		}
		list = append(list, frame)
	}
	return list
}

type heard struct {
	Reading
	at float64 // samples
}

func decode(samples []float64) (list []heard) {
	d := NewLTC()
	for at, sample := range samples {
		if frame, complete := d.Add(float32(sample)); complete && !frame.Malformed {
			list = append(list, heard{frame.Reading, float64(at) - frame.Ago})
		}
	}
	return list
}

// expectTimes checks that enough frames are read, and that each says where the sender was to within a quarter of a millisecond.
func expectTimes(t *testing.T, got []heard, least int, rate smpte.Rate, frameAt func(sample float64) float64) {
	t.Helper()
	if len(got) < least {
		t.Errorf("%d frames are read, want %d", len(got), least)
	}
	for _, h := range got {
		if off := float64(rate.Count(h.Label)) + h.Past - frameAt(h.at); h.Rate != rate || math.Abs(off)/rate.FPS() > 0.25e-3 {
			t.Fatalf("%+v is %g frames out", h, off)
		}
	}
}

func TestLTCReadsTheBytesOfLibltc(t *testing.T) {
	for rate, frame := range map[smpte.Rate][10]byte{
		smpte.Rate25:   {0x02, 0x01, 0x05, 0x04, 0x03, 0x02, 0x01, 0x00, 0xFC, 0xBF},
		smpte.RateDrop: {0x02, 0x05, 0x05, 0x0C, 0x03, 0x02, 0x01, 0x00, 0xFC, 0xBF},
	} {
		got := decode(wave([][10]byte{frame, frame}, rate.FPS()))
		if want := (Reading{Label: smpte.Label{Hours: 1, Minutes: 23, Seconds: 45, Frames: 12}, Rate: rate, Past: 1}); len(got) == 0 || got[len(got)-1].Reading != want {
			t.Errorf("it reads %+v, want %+v", got, want)
		}
	}
}

func TestLTCThroughBadInputs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var before, spike float64
	for name, spoil := range map[string]func(at int, x float64) float64{
		"clean":           func(_ int, x float64) float64 { return x },
		"inverted, quiet": func(_ int, x float64) float64 { return math.Round(-x*4) / 32768 },
		"offset":          func(_ int, x float64) float64 { return 0.01*x + 0.9 },
		"hum":             func(at int, x float64) float64 { return 0.05*x + 0.5*math.Sin(2*math.Pi*60*float64(at)/SampleRate) },
		"hiss":            func(_ int, x float64) float64 { return 0.2*x + 0.07*random.NormFloat64() },
		"no bass": func(_ int, x float64) float64 {
			spike = 0.3 * (spike + x - before)
			before = x
			return spike
		},
	} {
		for rate := range smpte.Rate30 + 1 {
			t.Run(name, func(t *testing.T) {
				first := smpte.Label{Hours: 19, Seconds: 59, Frames: 10}
				samples := wave(frames(rate, first, 30), rate.FPS())
				for at, x := range samples {
					samples[at] = spoil(at, x)
				}
				got := slices.DeleteFunc(decode(samples), func(h heard) bool { return h.at < 1.5*SampleRate/rate.FPS() }) // the first has no edge before it
				expectTimes(t, got, 29, rate, func(at float64) float64 { return float64(rate.Count(first)) + at/SampleRate*rate.FPS() })
			})
		}
	}
}

func TestLTCOffSpeedFindsItsRateWithinASecond(t *testing.T) {
	for _, speed := range []float64{0.25, 0.96, 1 / 1.001, 1.04, 1.2, 2} {
		for rate := range smpte.Rate30 + 1 {
			got := decode(wave(frames(rate, smpte.Label{Hours: 1, Frames: 15}, 24), speed*rate.FPS()))
			got = slices.DeleteFunc(got, func(h heard) bool { return h.Label.Seconds == 0 })
			expectTimes(t, got, 9, rate, func(at float64) float64 {
				return float64(rate.Count(smpte.Label{Hours: 1, Frames: 15})) + at/SampleRate*speed*rate.FPS()
			})
		}
	}
}

func TestLTCBackwards(t *testing.T) {
	samples := wave(frames(smpte.Rate25, smpte.Label{Seconds: 1}, 30), 25)
	slices.Reverse(samples)
	expectTimes(t, decode(samples), 29, smpte.Rate25, func(at float64) float64 { return 25 + (float64(len(samples))-at)/1920 })
}

func TestLTCAfterNoiseAndAnotherRate(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	samples := wave(frames(smpte.Rate30, smpte.Label{Frames: 20}, 15), 30)
	for range 2 * SampleRate {
		samples = append(samples, random.NormFloat64())
	}
	noiseEnds := float64(len(samples))
	for _, x := range wave(frames(smpte.Rate24, smpte.Label{}, 10), 24) {
		samples = append(samples, 0.01*x)
	}
	got := slices.DeleteFunc(decode(samples), func(h heard) bool { return h.at < 0.51*SampleRate })
	expectTimes(t, got, 9, smpte.Rate24, func(at float64) float64 { return (at - noiseEnds) / 2000 })
}

func FuzzLTC(f *testing.F) {
	f.Add([]byte{2, 1, 5, 4, 3, 2, 1, 0, 0xFC, 0xBF, 2, 5, 5, 0xC, 3, 2, 1, 0, 0xFC, 0xBF}, uint8(25))
	f.Fuzz(func(t *testing.T, data []byte, fps uint8) {
		var list [][10]byte
		for frame := range slices.Chunk(data[:min(len(data)/10, 8)*10], 10) {
			list = append(list, [10]byte(frame))
		}
		samples := wave(list, 10+float64(fps))
		for at, b := range data { // the same bytes are clicks too
			samples[at*int(b)*31%len(samples)] = float64(int8(b)) / 128
		}
		for _, h := range decode(samples) {
			if !h.Rate.Has(h.Label) || !(h.at >= 0 && h.at < float64(len(samples))) {
				t.Errorf("it reads %+v", h)
			}
		}
	})
}

// BenchmarkLTC decodes a second of one channel.
func BenchmarkLTC(b *testing.B) {
	samples := wave(frames(smpte.Rate30, smpte.Label{}, 30), 30)
	for b.Loop() {
		decode(samples)
	}
}
