package builtin

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// bounceOut is Penner's, by its four pieces.
func bounceOut(x float64) float64 {
	for _, piece := range [][3]float64{{1, 0, 0}, {2, 1.5, 0.75}, {2.5, 2.25, 0.9375}, {3, 2.625, 0.984375}} {
		if x < piece[0]/2.75 {
			return 7.5625*(x-piece[1]/2.75)*(x-piece[1]/2.75) + piece[2]
		}
	}
	return math.NaN()
}

func TestEasingsArePenners(t *testing.T) {
	type curve = func(x float64) float64
	power := func(n float64) curve { return func(x float64) float64 { return math.Pow(x, n) } }
	ins := map[string]curve{
		"quad": power(2), "cubic": power(3), "quart": power(4), "quint": power(5),
		"sine":    func(x float64) float64 { return 1 - math.Cos(x*math.Pi/2) },
		"expo":    func(x float64) float64 { return math.Exp2(10*x - 10) },
		"circ":    func(x float64) float64 { return 1 - math.Sqrt(1-x*x) },
		"back":    func(x float64) float64 { return 2.70158*x*x*x - 1.70158*x*x },
		"elastic": func(x float64) float64 { return -math.Exp2(10*x-10) * math.Sin((10*x-10.75)*2*math.Pi/3) },
		"bounce":  func(x float64) float64 { return 1 - bounceOut(1-x) },
	}
	firstHalves := map[string]curve{
		"back":    func(x float64) float64 { return 2 * x * x * (3.5949095*2*x - 2.5949095) },
		"elastic": func(x float64) float64 { return -math.Exp2(20*x-10) * math.Sin((20*x-11.125)*2*math.Pi/4.5) / 2 },
	}
	want := map[string]curve{"linear": power(1), "step": math.Floor}
	for family, in := range ins {
		half := firstHalves[family]
		if half == nil {
			half = func(x float64) float64 { return in(2*x) / 2 }
		}
		want["in_"+family], want["out_"+family] = in, func(x float64) float64 { return 1 - in(1-x) }
		want["in_out_"+family] = func(x float64) float64 {
			if x < 0.5 {
				return half(x)
			}
			return 1 - half(1-x)
		}
	}
	if len(Easings()) != len(want) {
		t.Errorf("%d easings", len(Easings()))
	}
	for _, f := range Easings() {
		for x := 0.01; x < 0.999; x += 0.01 {
			if got := apply(f, x)[0]; !near(got, want[f.Name](x)) {
				t.Fatalf("%s(%g) is %g, want %g", f.Name, x, got, want[f.Name](x))
			}
		}
		for x, end := range map[float64]float64{-1: 0, 0: 0, 1: 1, 2: 1, math.NaN(): 0} {
			if got := apply(f, x)[0]; got != end {
				t.Errorf("%s(%g) is %g", f.Name, x, got)
			}
		}
	}
}

func TestKeysAgainstAScan(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for count := 1; count < 40; count++ {
		keys, time := make([]Key, count), 0.0
		for at := range keys {
			time += float64(random.IntN(3))
			keys[at] = Key{Time: time, Value: [3]float64{random.Float64()}, Easing: Easings()[random.IntN(32)]}
		}
		f := Keys(keys, false, false)
		for at := -1.0; at < time+2; at += 0.25 {
			want := keys[count-1].Value[0]
			if next := slices.IndexFunc(keys, func(key Key) bool { return key.Time > at }); next == 0 {
				want = keys[0].Value[0]
			} else if next > 0 {
				a, b := keys[next-1], keys[next]
				want = a.Value[0] + (b.Value[0]-a.Value[0])*apply(b.Easing, (at-a.Time)/(b.Time-a.Time))[0]
			}
			if got := apply(f, at)[0]; !near(got, want) {
				t.Fatalf("%d keys at %g: got %g, want %g", count, at, got, want)
			}
		}
	}
}

func TestColoursMatchKnownValues(t *testing.T) {
	for _, c := range []struct {
		name       string
		args, want []float64
	}{
		{"oklch", []float64{0.62796, 0.25768, 29.234 / 360}, []float64{1, 0, 0}},
		{"oklch", []float64{0.86644, 0.29483, 142.495 / 360}, []float64{0, 1, 0}},
		{"oklch", []float64{0.45201, 0.31321, 264.052/360 - 1}, []float64{0, 0, 1}},
		{"oklch", []float64{0.59987, 0, 0}, []float64{0.502, 0.502, 0.502}},
		{"kelvin", []float64{2856}, []float64{1, 0.6999, 0.3906}}, // illuminant A: x 0.44757, y 0.40745
		{"kelvin", []float64{6500}, []float64{1, 0.975, 0.996}},   // x 0.3135, y 0.3237
	} {
		if got := apply(named(c.name), c.args...); !slices.EqualFunc(got, c.want, func(a, b float64) bool { return math.Abs(a-b) < 0.004 }) {
			t.Errorf("%s%v is %.4f, want %v", c.name, c.args, got, c.want)
		}
	}
}

func TestFractalNoiseKeepsItsContrast(t *testing.T) {
	random, fbm := rand.New(rand.NewPCG(7, 8)), named("fbm")
	var mean, spread, plain float64
	const samples = 2000
	for range samples {
		x, y, z := 99*random.Float64(), 99*random.Float64(), 99*random.Float64()
		value, one := apply(fbm, x, y, z)[0], apply(named("noise"), x, y, z)[0]
		if !near(apply(fbm, x, y, z, 1)[0], one) || value < 0 || value > 1 || math.Abs(value-apply(fbm, x, y, z, 4.001)[0]) > 0.001 {
			t.Fatalf("at %g, %g, %g: %g", x, y, z, value)
		}
		mean, spread, plain = mean+value/samples, spread+math.Abs(value-0.5), plain+math.Abs(one-0.5)
	}
	if math.Abs(mean-0.5) > 0.02 || math.Abs(spread/plain-1) > 0.1 {
		t.Errorf("mean %g, and %g times the spread of noise", mean, spread/plain)
	}
}
