package builtin

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ledseq/ledseq/internal/compute/plan"
)

func apply(f *Func, given ...float64) (results []float64) {
	args := make([]num, 0, 8)
	for i := range max(len(given), len(f.Params)) {
		value, _ := f.Default(i)
		if i < len(given) {
			value = given[i]
		}
		args = append(args, k(value))
	}
	for _, result := range f.Do(&plan.Builder{}, args) {
		results = append(results, result.Value)
	}
	return results
}

func named(name string) *Func {
	all := slices.Concat(Math(), Globals())
	return all[slices.IndexFunc(all, func(f *Func) bool { return f.Name == name })]
}

func near(got, want float64) bool {
	return got == want || math.IsNaN(got) && math.IsNaN(want) || math.Abs(got-want) <= 1e-12*max(1, math.Abs(want))
}

func TestMathMatchesGo(t *testing.T) {
	one := func(f func(float64) float64) func(x, _ float64) float64 {
		return func(x, _ float64) float64 { return f(x) }
	}
	random := rand.New(rand.NewPCG(1, 2))
	for name, want := range map[string]func(x, y float64) float64{
		"abs": one(math.Abs), "ceil": one(math.Ceil), "floor": one(math.Floor), "sqrt": one(math.Sqrt), "exp": one(math.Exp),
		"sin": one(math.Sin), "cos": one(math.Cos), "tan": one(math.Tan), "asin": one(math.Asin), "acos": one(math.Acos),
		"sinh": one(math.Sinh), "cosh": one(math.Cosh), "tanh": one(math.Tanh), "log10": one(math.Log10),
		"atan": math.Atan2, "atan2": math.Atan2, "pow": math.Pow, "fmod": math.Mod, "mod": math.Mod, "min": math.Min, "max": math.Max,
		"deg":   func(x, _ float64) float64 { return x * 180 / math.Pi },
		"rad":   func(x, _ float64) float64 { return x * math.Pi / 180 },
		"log":   func(x, y float64) float64 { return math.Log(x) / math.Log(y) },
		"ldexp": func(x, y float64) float64 { return math.Ldexp(x, int(y)) },
	} {
		f := named(name)
		for range 500 {
			args := []float64{random.NormFloat64() * 2, random.NormFloat64() * 3}
			if got := apply(f, args[:len(f.Params)+map[bool]int{true: 1}[f.Variadic]]...)[0]; !near(got, want(args[0], args[1])) {
				t.Fatalf("%s%v is %v, want %v", name, args, got, want(args[0], args[1]))
			}
		}
	}
}

func TestWorkedValues(t *testing.T) {
	type list = []float64
	for _, c := range []struct {
		f          *Func
		args, want list
	}{
		{named("modf"), list{-2.25}, list{-2, -0.25}},
		{named("frexp"), list{40}, list{0.625, 6}},
		{named("log"), list{math.E}, list{1}},
		{named("atan"), list{1}, list{math.Pi / 4}},
		{named("fract"), list{-0.25}, list{0.75}},
		{named("mix"), list{2, 6, 1.5}, list{8}},
		{named("clamp"), list{1.5}, list{1}},
		{named("clamp"), list{1, 2, 3}, list{2}},
		{named("clamp"), list{math.NaN()}, list{0}},
		{named("wave"), list{0.25}, list{1}},
		{named("wave"), list{-1.0 / 12}, list{0.25}},
		{named("triangle"), list{3.125}, list{0.25}},
		{named("smoothstep"), list{1, 5, 2}, list{5.0 / 32}},
		{named("smoothstep"), list{5, 1, 0}, list{1}},
		{named("hsv"), list{0}, list{1, 0, 0}},
		{named("hsv"), list{1.0 / 12, 1, 1}, list{1, 0.5, 0}},
		{named("hsv"), list{-1.0 / 3, 0.5, 0.8}, list{0.4, 0.4, 0.8}},
		{named("hsv"), list{0.5, 7, 7}, list{0, 1, 1}},
		{Palette([][3]float64{{0, 0, 1}, {1, 0, 0}, {1, 1, 1}}, false), list{0.25}, list{0.5, 0, 0.5}},
		{Palette([][3]float64{{0, 0, 1}, {1, 0, 0}, {1, 1, 1}}, false), list{9}, list{1, 1, 1}},
		{Palette([][3]float64{{0, 0, 1}, {1, 0, 0}}, true), list{-0.125}, list{0.25, 0, 0.75}},
		{Palette([][3]float64{{0, 0, 1}, {1, 0, 0}}, true), list{-1e-20}, list{0, 0, 1}},
		{Palette([][3]float64{{0.1, 0.2, 0.3}}, false), list{math.NaN()}, list{0.1, 0.2, 0.3}},
	} {
		if got := apply(c.f, c.args...); !slices.EqualFunc(got, c.want, near) {
			t.Errorf("%s%v is %v, want %v", c.f.Name, c.args, got, c.want)
		}
	}
	if got := apply(named("log10"), 1000)[0]; got != 3 {
		t.Errorf("log10(1000) is %v", got)
	}
}

func TestNoiseIsSmoothAndFillsItsRange(t *testing.T) {
	const samples = 20_000
	random, noise := rand.New(rand.NewPCG(3, 4)), named("noise")
	var values []float64
	for range samples {
		x, y, z := random.Float64()*200-100, random.Float64()*200, random.Float64()*200
		value := apply(noise, x, y, z)[0]
		if step := math.Abs(apply(noise, x+1e-3, y+1e-3, z+1e-3)[0] - value); step > 0.01 {
			t.Fatalf("noise jumps by %v at %v", step, []float64{x, y, z})
		}
		values = append(values, value)
	}
	slices.Sort(values)
	low, middle, high := values[samples/100], values[samples/2], values[samples-samples/100]
	if low <= 0 || low > 0.2 || math.Abs(middle-0.5) > 0.01 || high < 0.8 || high >= 1 {
		t.Errorf("the 1st, 50th and 99th centiles are %v, %v and %v", low, middle, high)
	}
}
