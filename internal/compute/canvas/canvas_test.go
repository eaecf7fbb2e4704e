package canvas

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ledseq/ledseq/internal/compute/vec"
)

// model is the same picture worked out the slow way: each cell is its light, which is its colour times its
// alpha, and then its alpha. Every operation visits every cell.
type model struct {
	cols, rows int
	cells      map[[2]int][4]float64
}

func (m *model) update(next func(col, row int, old [4]float64) [4]float64) {
	cells := map[[2]int][4]float64{}
	for row := 1; row <= m.rows; row++ {
		for col := 1; col <= m.cols; col++ {
			cells[[2]int{col, row}] = next(col, row, m.cells[[2]int{col, row}])
		}
	}
	m.cells = cells
}

// weighted returns a x + b y, with each channel at most 1.
func weighted(a float64, x [4]float64, b float64, y [4]float64) (sum [4]float64) {
	for channel := range sum {
		sum[channel] = min(a*x[channel]+b*y[channel], 1)
	}
	return sum
}

// convolve makes each cell a weighted sum of those up to reach away, and then drops the faint ones.
func (m *model) convolve(reach int, source func(at, count int) int, weight func(right, down int) float64) {
	m.update(func(col, row int, _ [4]float64) (sum [4]float64) {
		for down := -reach; down <= reach; down++ {
			for right := -reach; right <= reach; right++ {
				if w := weight(right, down); w != 0 {
					sum = weighted(1, sum, w, m.cells[[2]int{source(col-right, m.cols), source(row-down, m.rows)}])
				}
			}
		}
		if sum[alpha] < 1.0/65536 {
			return [4]float64{}
		}
		return sum
	})
}

func tent(cell int, place float64) float64 { return max(1-math.Abs(float64(cell)-place), 0) }

func unchanged(at, _ int) int   { return at }
func clamped(at, count int) int { return min(max(at, 1), count) }
func wrapped(at, count int) int { return ((at-1)%count+count)%count + 1 }

// step does one random thing to a canvas and to its model.
func step(random *rand.Rand, c *Canvas, m *model) (name string) {
	place := func(count int) float64 {
		return float64(random.IntN(count+4)-1) + []float64{0, 0, 0.25, 0.9}[random.IntN(4)]
	}
	col, row := place(m.cols), place(m.rows)
	colour := Colour{random.Float64(), random.Float64(), random.Float64(), min(random.Float64()*2, 1)}
	light := [4]float64{colour.R * colour.A, colour.G * colour.A, colour.B * colour.A, colour.A}
	amount := random.Float64()
	switch random.IntN(7) {
	case 0:
		c.Set(col, row, colour)
		m.update(func(x, y int, old [4]float64) [4]float64 {
			share := tent(x, col) * tent(y, row)
			return weighted(1-share, old, share, light)
		})
		return "set"
	case 1:
		c.Add(col, row, colour)
		m.update(func(x, y int, old [4]float64) [4]float64 { return weighted(1, old, tent(x, col)*tent(y, row), light) })
		return "add"
	case 2:
		radius := 0.5 + amount*float64(m.cols)
		c.Disc(col, row, radius, colour)
		m.update(func(x, y int, old [4]float64) [4]float64 {
			cover := min(max(radius+0.5-math.Hypot(float64(x)-col, float64(y)-row), 0), 1)
			return weighted(1-cover*colour.A, old, cover, light)
		})
		return "disc"
	case 3:
		c.Fade(amount)
		m.convolve(0, unchanged, func(_, _ int) float64 { return amount })
		return "fade"
	case 4:
		c.Blur(amount)
		taps := [3]float64{amount / 2, 1 - amount, amount / 2}
		m.convolve(1, clamped, func(right, down int) float64 { return taps[right+1] * taps[down+1] })
		return "blur"
	case 5:
		c.Fill(colour)
		m.update(func(_, _ int, _ [4]float64) [4]float64 { return light })
		return "fill"
	}
	right, down := place(3)-3, place(3)-3
	wrap := random.IntN(2) == 0
	source := unchanged
	if wrap {
		source = wrapped
	}
	c.Shift(right, down+0.5, wrap)
	m.convolve(4, source, func(x, y int) float64 { return tent(x, right) * tent(y, down+0.5) })
	return "shift"
}

// checkPlanes fails unless every entry is from 0 to 1, and those that are no cells are 0.
func checkPlanes(t *testing.T, c *Canvas, after string) {
	t.Helper()
	planes, stride := c.Planes()
	for channel, plane := range planes {
		for entry, value := range plane {
			if !(value >= 0 && value <= 1) || entry%stride == 0 && value != 0 {
				t.Fatalf("%d by %d, after %s: entry %d of plane %d is %v", c.cols, c.rows, after, entry, channel, value)
			}
		}
	}
}

func (c *Canvas) at(col, row int) Colour {
	entry := c.entry(col, row)
	return Colour{c.planes[0][entry], c.planes[1][entry], c.planes[2][entry], c.planes[alpha][entry]}
}

var sizes = [][2]int{{1, 1}, {2, 2}, {9, 1}, {1, 9}, {5, 4}, {31, 3}, {300, 2}, {23, 13}}

func TestMatchesASlowModel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range sizes {
		c := New(size[0], size[1], vec.NewScratch())
		m := &model{cols: size[0], rows: size[1]}
		for range 300 {
			name := step(random, c, m)
			checkPlanes(t, c, name)
			for place, want := range m.cells {
				cell := c.at(place[0], place[1])
				for channel, got := range [4]float64{cell.R * cell.A, cell.G * cell.A, cell.B * cell.A, cell.A} {
					if !(math.Abs(got-want[channel]) < 1e-9) {
						t.Fatalf("%v, after %s: cell %v is %v, want the light %v", size, name, place, cell, want)
					}
				}
			}
		}
	}
}

func TestLines(t *testing.T) {
	for _, test := range []struct {
		name string
		ends [4]float64
		want [3][4]float64 // alphas
	}{
		{"level", [4]float64{2, 2, 3, 2}, [3][4]float64{{}, {0, 1, 1, 0}, {}}},
		{"upward", [4]float64{4, 3, 4, 1}, [3][4]float64{{0, 0, 0, 1}, {0, 0, 0, 1}, {0, 0, 0, 1}}},
		{"diagonal", [4]float64{3, 1, 1, 3}, [3][4]float64{{0, 0, 1, 0}, {0, 1, 0, 0}, {1, 0, 0, 0}}},
		{"shallow", [4]float64{1, 1, 5, 2}, [3][4]float64{{1, 0.75, 0.5, 0.25}, {0, 0.25, 0.5, 0.75}, {}}},
		{"steep", [4]float64{1, 1, 2, 3}, [3][4]float64{{1, 0, 0, 0}, {0.5, 0.5, 0, 0}, {0, 1, 0, 0}}},
		{"fractional ends", [4]float64{1.25, 1, 3.5, 1}, [3][4]float64{{0.75, 1, 1, 0.5}, {}, {}}},
		{"a point", [4]float64{1.5, 2.5, 1.5, 2.5}, [3][4]float64{{}, {0.25, 0.25, 0, 0}, {0.25, 0.25, 0, 0}}},
		{"from far outside", [4]float64{-1e300, 3.5, 1e300, 3.5}, [3][4]float64{{}, {}, {0.5, 0.5, 0.5, 0.5}}},
		{"outside", [4]float64{0, 0, 5, 0}, [3][4]float64{}},
	} {
		c := New(4, 3, vec.NewScratch())
		c.Line(test.ends[0], test.ends[1], test.ends[2], test.ends[3], Colour{1, 1, 1, 1})
		var got [3][4]float64
		for row := range got {
			copy(got[row][:], c.row(c.planes[alpha], row+1))
		}
		if got != test.want {
			t.Errorf("%s: got %v, want %v", test.name, got, test.want)
		}
	}
}

func TestWholePlacesAndShiftsAreExact(t *testing.T) {
	for _, want := range []Colour{{0.1, 0.7, 0.3, 0.37}, {0.1, 0.7, 0.3, 0}} {
		c := New(3, 3, vec.NewScratch())
		c.Set(1, 3, want)
		c.Shift(-1-3e12, 2, true)
		if got := c.at(3, 2); got != want {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestTrailsEnd(t *testing.T) {
	c := New(3, 3, vec.NewScratch())
	c.Fill(Colour{1, 1, 1, 1})
	for range 17 {
		c.Fade(0.5)
	}
	if got := c.at(2, 2); got != (Colour{}) {
		t.Errorf("got %v, want clear black", got)
	}
}

func TestAnyNumberIsHarmless(t *testing.T) {
	awkward := []float64{0, 1, 2, -1, 0.5, 1e-320, 1 - 1e-16, 3e9, -3e9, 1e300, -math.MaxFloat64, math.MaxFloat64, math.Inf(1), math.Inf(-1), math.NaN()}
	random := rand.New(rand.NewPCG(3, 4))
	n := func() float64 { return awkward[random.IntN(len(awkward))] }
	colour := func() Colour { return Colour{n(), n(), n(), n()} }
	for _, size := range sizes[:5] {
		c := New(size[0], size[1], vec.NewScratch())
		for range 1000 {
			c.Set(n(), n(), colour())
			c.Add(n(), n(), colour())
			cells := c.Line(n(), n(), n(), n(), colour()) + c.Disc(n(), n(), n(), colour())
			if cells < 0 || cells > 3*c.cols*c.rows {
				t.Fatalf("%v: the shapes look at %d cells", size, cells)
			}
			checkPlanes(t, c, "drawing")
			c.Blur(n())
			c.Shift(n(), n(), random.IntN(2) == 0)
			c.Fade(n())
			checkPlanes(t, c, "blur, shift and fade")
			c.Fill(colour())
		}
	}
}

// operations has one call of each kind, on a canvas of 128 by 128.
func operations() map[string]func() {
	c := New(128, 128, vec.NewScratch())
	colour := Colour{1, 0.5, 0.25, 1}
	c.Fill(colour)
	return map[string]func(){
		"set":            func() { c.Set(5, 7, colour) },
		"add":            func() { c.Add(5, 7, colour) },
		"add between":    func() { c.Add(5.5, 7.25, colour) },
		"line":           func() { c.Line(1, 1, 128, 50, colour) },
		"disc":           func() { c.Disc(64, 64, 20, colour) },
		"fill":           func() { c.Fill(colour) },
		"fade":           func() { c.Fade(0.9) },
		"blur":           func() { c.Blur(0.3) },
		"shift":          func() { c.Shift(1, 1, true) },
		"shift by parts": func() { c.Shift(0.5, 0.5, true) },
	}
}

func TestNothingAllocates(t *testing.T) {
	for name, operation := range operations() {
		if allocations := testing.AllocsPerRun(2, operation); allocations != 0 {
			t.Errorf("%s makes %g allocations", name, allocations)
		}
	}
}

func BenchmarkOperations(b *testing.B) {
	for name, operation := range operations() {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				operation()
			}
		})
	}
}
