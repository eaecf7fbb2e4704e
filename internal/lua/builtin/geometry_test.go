package builtin

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestGeometryMatchesComplexNumbers(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	hypot, rotate := named("hypot"), named("rotate")
	for range 1000 {
		x, y, z := random.NormFloat64()*3, random.NormFloat64()*3, random.NormFloat64()*3
		if got, want := apply(hypot, x, y, z)[0], math.Hypot(math.Hypot(x, y), z); !near(got, want) {
			t.Fatalf("hypot(%v, %v, %v) is %v, want %v", x, y, z, got, want)
		}
		want := complex(x, y) * cmplx.Rect(1, 2*math.Pi*z)
		if got := apply(rotate, x, y, z); !slices.EqualFunc(got, []float64{real(want), imag(want)}, near) {
			t.Fatalf("rotate(%v, %v, %v) is %v, want %v", x, y, z, got, want)
		}
	}
}

func TestQuarterTurnsAreExact(t *testing.T) {
	want := []float64{3, 7}
	for turns := -2.0; turns <= 2; turns += 0.25 {
		if got := apply(named("rotate"), 3, 7, turns); !slices.Equal(got, want) {
			t.Errorf("rotate(3, 7, %v) is %v, want %v", turns, got, want)
		}
		want = []float64{-want[1], want[0]}
	}
}
