package audio

import "context"

// WaveformRate is the peaks in a second of [Track.Waveform].
const WaveformRate = 100

var waveforms = digests[[]float32]{
	kind:  "waveform1",
	start: func(t *Track) digester { return &peaks{rate: t.Rate, found: make([]byte, 0, t.rows())} },
	unpack: func(t *Track, data []byte) ([]float32, bool) {
		values := make([]float32, len(data))
		for i, peak := range data {
			values[i] = float32(peak) / 255
		}
		return values, len(data) == t.rows()
	},
}

// Waveform returns the greatest sample, from 0 to 1, in each 1 / [WaveformRate] s. The first call
// for a song decodes all of it, or stops with the context. The slice is shared, and must not be changed.
func (t *Track) Waveform(ctx context.Context) ([]float32, error) { return waveforms.of(ctx, t) }

// rows returns the length of the track's waveform, and of its analysis.
func (t *Track) rows() int { return int((t.Frames-1)*WaveformRate/int64(t.Rate)) + 1 }

type peaks struct {
	rate  int
	phase int // through this peak's time, which ends at rate
	peak  float32
	found []byte
}

func (p *peaks) add(frames [][2]float32) {
	for _, f := range frames {
		if p.phase >= p.rate {
			p.found = p.finish()
			p.phase -= p.rate
			p.peak = 0
		}
		p.peak = max(p.peak, f[0], -f[0], f[1], -f[1])
		p.phase += WaveformRate
	}
}

func (p *peaks) finish() []byte { return append(p.found, byte(255*p.peak+0.5)) }
