package engine

import (
	"math"
	"math/rand/v2"
	"runtime"
	"testing"
)

// probe is a shader whose red mixes a pattern with what its neighbour had below, or in the last frame.
type probe struct {
	seed            float64
	opaque          bool
	below, previous bool
	leds            []wiredLED
	last            []float64 // the model's, by index
}

func (p *probe) colour(index int, read float64) (red, alpha float64) {
	red = math.Mod(p.seed*float64(index), 1.2) - 0.1 + read/2
	if p.opaque {
		return red, 1
	}
	return red, float64((index+int(p.seed*9))%5) / 4
}

type probePass struct {
	*probe
	paintedPass
	entries, plane []float64
}

func (p *probe) Begin(m Moment) (Pass, error) {
	pass := probePass{probe: p, paintedPass: paintedPass{indices: m.Target.Field(FieldIndex)}, entries: m.Target.ByIndex()}
	if p.below {
		pass.plane = m.Below()[0]
	} else if p.previous {
		pass.plane = m.Previous()[0]
	}
	return pass, nil
}

func (p probePass) Shade(b *Batch) bool {
	for i := range b.Count {
		index := int(p.indices[b.First+i])
		read := 0.0
		if p.plane != nil {
			read = p.plane[int(p.entries[index-1])]
		}
		b.R[i], b.A[i] = p.probe.colour(index, read)
		b.G[i] = 0
		b.B[i] = 0
		b.Opaque = p.opaque
	}
	return true
}

// model is the red and alpha of every pixel of the rig.
type model struct{ red, alpha []float64 }

func newModel(pixels int) model { return model{make([]float64, pixels), make([]float64, pixels)} }

func (p *probe) model(below model) model {
	m := newModel(len(below.red))
	next := make([]float64, len(p.leds)+1)
	for at, led := range p.leds {
		read := 0.0
		if p.below && at > 0 {
			read = below.red[p.leds[at-1].pixel]
		} else if !p.below && p.previous && p.last != nil {
			read = p.last[at]
		}
		red, alpha := p.colour(at+1, read)
		m.red[led.pixel] = clamped(red)
		m.alpha[led.pixel] = alpha
		next[at+1] = clamped(red)
	}
	p.last = next
	return m
}

// modelShow composites, pixel by pixel, layers whose clips all start at 0 and are still crossfading.
func modelShow(show *Show, pixels int, time float64) model {
	out := newModel(pixels)
	for _, layer := range show.Layers {
		sum := newModel(pixels) // red is times alpha
		for _, clip := range layer.Clips {
			var m model
			if clip.Scene == nil {
				m = clip.Shader.(*probe).model(out)
			} else {
				m = modelShow(clip.Scene, pixels, time)
				for pixel := range pixels {
					m.red[pixel] = clamped(m.red[pixel] / m.alpha[pixel])
				}
			}
			shares := make([]float64, pixels)
			for pixel := range shares {
				shares[pixel] = min(time/clip.Crossfade, 1)
			}
			if p, ok := clip.Transition.(*probe); ok {
				order := p.model(out)
				for _, led := range p.leds {
					starts := order.red[led.pixel] * order.alpha[led.pixel] * (1 - clip.Softness)
					shares[led.pixel] = clamped((shares[led.pixel] - starts) / clip.Softness)
				}
			}
			for pixel, share := range shares {
				sum.red[pixel] += (m.red[pixel]*m.alpha[pixel] - sum.red[pixel]) * share
				sum.alpha[pixel] += (m.alpha[pixel] - sum.alpha[pixel]) * share
			}
		}
		var mask model
		if layer.Mask != nil {
			mask = layer.Mask.(*probe).model(out)
		}
		opacity, _ := layer.Opacity(time)
		for pixel := range pixels {
			alpha := sum.alpha[pixel] * opacity
			if layer.Mask != nil {
				alpha *= mask.red[pixel] * mask.alpha[pixel]
			}
			out.red[pixel] = blended(layer.Blend, out.red[pixel], sum.red[pixel]/sum.alpha[pixel], alpha)
			out.alpha[pixel] += (1 - out.alpha[pixel]) * alpha
		}
	}
	return out
}

func randomShow(random *rand.Rand, rig *Rig, all [][]wiredLED, depth int) *Show {
	show := &Show{Length: endless}
	maybe := func(odds int) bool { return random.IntN(odds) == 0 }
	shader := func(leds []wiredLED) *probe {
		return &probe{seed: random.Float64(), opaque: maybe(2), below: maybe(4), previous: maybe(3), leds: leds}
	}
	for range 1 + random.IntN(3) {
		layer := Layer{Blend: Blends()[random.IntN(9)*random.IntN(2)], Opacity: fixed([]float64{1, 1, 0.6, 0}[random.IntN(4)])}
		if target, leds := randomTarget(random, rig, all); maybe(3) {
			layer.Mask, layer.MaskTarget = shader(leds), target
		}
		for c := range 1 + random.IntN(3) {
			target, leds := randomTarget(random, rig, all)
			clip := Clip{Target: target, Length: endless, Crossfade: float64(4 * c), Softness: 0.01 + 0.99*random.Float64()}
			if depth < 2 && maybe(4) {
				clip.Scene = randomShow(random, rig, all, depth+1)
			} else {
				clip.Shader = shader(leds)
			}
			if c > 0 && maybe(2) {
				clip.Transition = shader(leds)
			}
			layer.Clips = append(layer.Clips, clip)
		}
		show.Layers = append(show.Layers, layer)
	}
	return show
}

func TestCompositorAgainstAModel(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	random := rand.New(rand.NewPCG(7, 8))
	for round := range 60 {
		rig, all := randomRig(random, []int{3, 25, 50}[round%3])
		show := randomShow(random, rig, all, 0)
		picture := NewPicture(rig.Len())
		r := NewRenderer(show, rig)
		for time := 1.0; time < 4; time++ {
			r.pool.parallel = true
			if err := r.Render(time, 1, picture); err != nil {
				t.Fatal(err)
			}
			for pixel, want := range modelShow(show, rig.Len(), time).red {
				if got := picture.R[pixel]; math.Abs(got-want) > 1e-6 {
					t.Fatalf("round %d at %v s, pixel %d: got %v, want %v", round, time, pixel, got, want)
				}
			}
		}
		r.Close()
	}
}
