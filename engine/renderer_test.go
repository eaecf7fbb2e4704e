package engine

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

var endless = math.Inf(1)

// painted is a shader of a pixel's index from 1. With no alpha it is opaque.
type painted func(index int) []float64

type paintedPass struct {
	colour  painted
	indices []float64
}

func (f painted) Begin(m Moment) (Pass, error) {
	return paintedPass{f, m.Target.Field(FieldIndex)}, nil
}
func (paintedPass) Revise() error { return nil }
func (paintedPass) End()          {}

func (p paintedPass) Shade(b *Batch) bool {
	for i := range b.Count {
		colour := p.colour(int(p.indices[b.First+i]))
		b.R[i], b.G[i], b.B[i], b.A[i] = colour[0], colour[1], colour[2], colour[len(colour)-1]
		b.Opaque = len(colour) == 3
	}
	return true
}

func flat(colour ...float64) painted { return func(int) []float64 { return colour } }

func fixed(level float64) Level { return func(float64) (float64, error) { return level, nil } }

// strips returns a rig of strips named "0", "1" and so on.
func strips(counts ...int) *Rig {
	var fixtures []Fixture
	for f, count := range counts {
		fixtures = append(fixtures, Fixture{Name: fmt.Sprint(f), Layout: Strip(count)})
	}
	return NewRig(fixtures)
}

func on(t testing.TB, rig *Rig, names ...string) *Target {
	target, err := rig.Target(names...)
	if err != nil {
		t.Fatal(err)
	}
	return target
}

// renderer puts clips with no target on the whole rig, and lets those with no length play for ever.
func renderer(t testing.TB, rig *Rig, layers ...Layer) *Renderer {
	whole := on(t, rig)
	for _, layer := range layers {
		for c := range layer.Clips {
			if layer.Clips[c].Target == nil {
				layer.Clips[c].Target = whole
			}
			if layer.Clips[c].Length == 0 {
				layer.Clips[c].Length = endless
			}
		}
	}
	r := NewRenderer(&Show{Length: endless, Layers: layers}, rig)
	t.Cleanup(r.Close)
	return r
}

func over(blend Blend, clips ...Clip) Layer { return Layer{Blend: blend, Clips: clips} }

func draw(t *testing.T, r *Renderer, at float64) *Picture {
	picture := NewPicture(r.pixels)
	if err := r.Render(at, 0, picture); err != nil {
		t.Fatal(err)
	}
	return picture
}

func drawBytes(t testing.TB, r *Renderer, at float64) []byte {
	frame := bytes.Repeat([]byte{99}, 3*r.pixels)
	if err := r.RenderRGB(at, 0, frame); err != nil {
		t.Fatal(err)
	}
	return frame
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-12 }

func clamped(x float64) float64 {
	if math.IsNaN(x) {
		return 0
	}
	return math.Max(0, math.Min(x, 1))
}

var formulas = map[string]func(b, c float64) float64{
	"normal":   func(_, c float64) float64 { return c },
	"add":      func(b, c float64) float64 { return b + c },
	"subtract": func(b, c float64) float64 { return b - c },
	"multiply": func(b, c float64) float64 { return b * c },
	"screen":   func(b, c float64) float64 { return b + c - b*c },
	"overlay": func(b, c float64) float64 {
		if b < 0.5 {
			return 2 * b * c
		}
		return 1 - 2*(1-b)*(1-c)
	},
	"lighten": math.Max, "darken": math.Min,
	"difference": func(b, c float64) float64 { return math.Abs(b - c) },
}

func blended(blend Blend, below, colour, alpha float64) float64 {
	return below*(1-alpha) + clamped(formulas[blend.String()](below, clamped(colour)))*alpha
}

func TestBlends(t *testing.T) {
	values := []float64{0, 0.2, 0.5, 0.7, 1, -3, 4, math.NaN(), endless, -endless}
	digit := func(index, place int) float64 { return values[index/place%10] }
	if len(Blends()) != len(formulas) {
		t.Fatal(Blends())
	}
	for _, blend := range Blends() {
		for _, opacity := range []float64{1, 0.4, 0, 7, math.NaN()} {
			for _, channels := range []int{3, 4} {
				below := painted(func(i int) []float64 { return []float64{digit(i, 1), 0, 0} })
				above := painted(func(i int) []float64 { return []float64{digit(i, 10), 0, 0, digit(i, 100)}[:channels] })
				r := renderer(t, strips(1000), over(BlendNormal, Clip{Shader: below}), over(blend, Clip{Shader: above, Opacity: fixed(opacity)}))
				for pixel, got := range draw(t, r, 0).R {
					i := pixel + 1
					alpha := clamped(opacity)
					if channels == 4 {
						alpha *= clamped(digit(i, 100))
					}
					if want := blended(blend, clamped(digit(i, 1)), digit(i, 10), alpha); !near(got, want) {
						t.Fatalf("%v of %v on %v at opacity %v: got %v, want %v", blend, above(i), below(i), opacity, got, want)
					}
				}
			}
		}
	}
}

func TestFades(t *testing.T) {
	white, black, unseen := flat(1, 1, 1), flat(0, 0, 0), flat(0.3, 0.3, 0.3, 0)
	type moments = map[float64]float64 // red, by time
	for _, c := range []struct {
		name  string
		layer Layer // over 0.2
		want  moments
	}{
		{"a clip has its start and not its end", over(BlendNormal, Clip{Shader: white, At: 1, Length: 2}), moments{0.999: 0.2, 1: 1, 2.999: 1, 3: 0.2}},
		{"fades", over(BlendNormal, Clip{Shader: white, At: 1, Length: 10, FadeIn: 2, FadeOut: 4}), moments{1: 0.2, 1.5: 0.4, 5: 1, 10: 0.4}},
		{"opacities multiply", Layer{Opacity: fixed(0.5), Clips: []Clip{{Shader: flat(1, 1, 1, 0.5), Opacity: fixed(0.5), FadeIn: 2}}}, moments{1: 0.25}},
		{"the later clip lies over", over(BlendNormal, Clip{Shader: white, At: 1}, Clip{Shader: black, Length: 2}), moments{1: 0, 2: 1}},
		{"a crossfade", over(BlendNormal, Clip{Shader: white}, Clip{Shader: black, At: 1, Length: 5, Crossfade: 4}), moments{1: 1, 2: 0.75, 5: 0, 6: 0.2}},
		{"mixed, then blended", over(BlendDifference, Clip{Shader: black}, Clip{Shader: white, Crossfade: 1}), moments{0.2: 0, 0.5: 0.3}},
		{"to nothing", over(BlendNormal, Clip{Shader: white}, Clip{Shader: unseen, Crossfade: 1}), moments{0.5: 0.6}},
		{"from nothing", over(BlendNormal, Clip{Shader: unseen}, Clip{Shader: white, Crossfade: 1}), moments{0: 0.2, 0.25: 0.4}},
		{"after a gap", over(BlendNormal, Clip{Shader: black, Length: 1}, Clip{Shader: white, At: 2, Crossfade: 1}), moments{2.5: 0.6}},
		{"three at once", over(BlendNormal, Clip{Shader: white}, Clip{Shader: black, Crossfade: 4}, Clip{Shader: white, At: 1, Crossfade: 4}), moments{2: 0.625}},
		{"a short crossfade ends a long one", over(BlendAdd, Clip{Shader: white}, Clip{Shader: black, Crossfade: 8}, Clip{Shader: black, At: 1, Crossfade: 1}), moments{2: 0.2, 4: 0.2}},
	} {
		r := renderer(t, strips(1), over(BlendNormal, Clip{Shader: flat(0.2, 0, 0)}), c.layer)
		for at, want := range c.want {
			if got := draw(t, r, at).R[0]; !near(got, want) {
				t.Errorf("%s, at %v s: got %v, want %v", c.name, at, got, want)
			}
		}
	}
}

// Tenths such as 0.3 lie on the edge between two bytes, so they show the least error.
func TestEqualColoursNeverDip(t *testing.T) {
	tenths := painted(func(i int) []float64 { return []float64{float64(i) / 10, 0.5, 1} })
	for _, blend := range Blends() {
		r := renderer(t, strips(10), over(BlendNormal, Clip{Shader: flat(0.4, 0.4, 0.4)}),
			over(blend, Clip{Shader: tenths}, Clip{Shader: tenths, At: 1, Crossfade: 3}, Clip{Shader: tenths, At: 3, Crossfade: 3}))
		want := drawBytes(t, r, 0)
		for frame := range 7 * 60 {
			if got := drawBytes(t, r, float64(frame)/60); !bytes.Equal(got, want) {
				t.Fatalf("%v, frame %d:\n got %v\nwant %v", blend, frame, got, want)
			}
		}
	}
}

func TestBytesAreRounded(t *testing.T) {
	r := renderer(t, strips(2), over(BlendNormal, Clip{Length: 1, Shader: painted(func(i int) []float64 {
		return [][]float64{{0.5, 0.49 / 255, 0.51 / 255}, {-1, 2, math.NaN()}}[i-1]
	})}))
	if got := append(drawBytes(t, r, 0), drawBytes(t, r, 1)...); !bytes.Equal(got, []byte{128, 0, 1, 0, 255, 0, 0, 0, 0, 0, 0, 0}) {
		t.Error(got)
	}
}

func TestTargetsAcrossTiles(t *testing.T) {
	counts := []int{1, 254, 2, 255, 256, 3, 700, 5}
	rig := strips(counts...)
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		var layers []Layer
		want := make([]float64, rig.Len())
		for range 3 {
			blend := Blends()[random.IntN(9)]
			channels := 3 + random.IntN(2)
			shader := painted(func(i int) []float64 { return []float64{float64(i) / 1500, 0, 0, 0.5}[:channels] })
			var names []string
			index := 0
			for _, f := range random.Perm(len(counts))[:1+random.IntN(len(counts))] {
				names = append(names, fmt.Sprint(f))
				for pixel := rig.first[f]; pixel < rig.first[f+1]; pixel++ {
					index++
					want[pixel] = blended(blend, want[pixel], float64(index)/1500, map[int]float64{3: 1, 4: 0.5}[channels])
				}
			}
			clips := []Clip{{Shader: shader, Target: on(t, rig, names...)}}
			if random.IntN(2) == 0 { // a crossfade to itself changes nothing
				clips = append(clips, Clip{Shader: shader, Target: clips[0].Target, Crossfade: 3})
			}
			layers = append(layers, over(blend, clips...))
		}
		for pixel, got := range draw(t, renderer(t, rig, layers...), 1).R {
			if !near(got, want[pixel]) {
				t.Fatalf("pixel %d: got %v, want %v", pixel, got, want[pixel])
			}
		}
	}
}

func TestSameBytesOnAnyCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	rig := strips(9000, 77, 8000)
	shader := painted(func(i int) []float64 { return []float64{float64(i%97) / 90, float64(i%13) / 13, 0.3, float64(i%7) / 6} })
	var want []byte
	for _, cores := range []int{1, 2, 3, 16} {
		runtime.GOMAXPROCS(cores)
		r := renderer(t, rig, over(BlendNormal, Clip{Shader: shader, Target: on(t, rig, "2", "0")}, Clip{Shader: flat(1, 0, 1), Crossfade: 5}),
			over(BlendScreen, Clip{Shader: shader, Target: on(t, rig, "1", "2")}))
		var got []byte
		for at := range 6 {
			got = append(got, drawBytes(t, r, float64(at))...)
		}
		if cores == 1 {
			want = got
		} else if !bytes.Equal(got, want) {
			t.Errorf("%d cores differ from one", cores)
		}
	}
}

// refusing is white, once it has been revised; until then it refuses its last batch.
type refusing struct {
	begin, revise error
	revised       bool
	pixels, open  int
}

func (f *refusing) Begin(m Moment) (Pass, error) {
	f.pixels = m.Target.Len()
	if f.begin == nil {
		f.open++
	}
	return f, f.begin
}

func (f *refusing) Shade(b *Batch) bool {
	for i := range b.Count {
		b.R[i], b.G[i], b.B[i], b.A[i] = 1, 1, 1, 1
	}
	return f.revised || b.First+b.Count < f.pixels
}

func (f *refusing) Revise() error { f.revised = true; return f.revise }
func (f *refusing) End()          { f.open-- }

func TestAFailingClipIsLeftOut(t *testing.T) {
	broken := errors.New("broken")
	failing := func(float64) (float64, error) { return 1, broken }
	for name, c := range map[string]struct {
		shader      *refusing
		layer, clip Level
		err         error
		want        float64
	}{
		"in Begin":          {&refusing{begin: broken}, nil, nil, broken, 0.2},
		"in Revise":         {&refusing{revise: broken}, nil, nil, broken, 0.2},
		"a layer's opacity": {&refusing{}, failing, nil, broken, 0.2},
		"a clip's opacity":  {&refusing{}, nil, failing, broken, 0.2},
		"mended by Revise":  {&refusing{}, nil, nil, nil, 1},
	} {
		r := renderer(t, strips(600), over(BlendNormal, Clip{Shader: flat(0.2, 0, 0)}),
			Layer{Opacity: c.layer, Clips: []Clip{{Shader: c.shader, Opacity: c.clip}}})
		for _, want := range []error{c.err, nil} { // an error comes once
			picture := NewPicture(600)
			if err := r.Render(0, 0, picture); !errors.Is(err, want) || slices.Min(picture.R) != c.want || slices.Max(picture.R) != c.want || c.shader.open != 0 {
				t.Errorf("%s: %v, red %v to %v, %d passes open", name, err, slices.Min(picture.R), slices.Max(picture.R), c.shader.open)
			}
		}
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	r := renderer(t, strips(20_000), over(BlendNormal, Clip{Shader: painted(func(int) []float64 { panic("oops") })}))
	defer func() {
		if cause := recover(); cause != "oops" {
			t.Error(cause)
		}
	}()
	draw(t, r, 0)
}

func TestTargetRefusesBadNames(t *testing.T) {
	for _, names := range [][]string{{"2"}, {"0", "1", "0"}} {
		if _, err := strips(1, 1).Target(names...); err == nil {
			t.Error(names)
		}
	}
}
