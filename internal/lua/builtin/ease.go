package builtin

import (
	"math"

	"github.com/ledseq/ledseq/internal/compute/plan"
	"github.com/ledseq/ledseq/internal/compute/vec"
)

type curve = func(b *plan.Builder, x num) num

// Easings returns the curves from 0 to 1 that keys can name, of which the first is linear. Each keeps
// its argument within 0..1, and is exact at both ends.
func Easings() []*Func {
	power := func(n float64) curve { return func(b *plan.Builder, x num) num { return b.Pow(x, k(n)) } }
	easing := func(name string, shape curve) *Func {
		return ofX(name, func(b *plan.Builder, x num) num {
			x = unit(b, x)
			return b.Select(b.Equal(x, b.Do(vec.Floor, x)), x, shape(b, x))
		})
	}
	const overshoot, period = 1.70158, 0.3 // the first gives one of 10%
	// These two swing as far in half the time as they do in the whole.
	halves := map[string]curve{"back": back(1.525 * overshoot), "elastic": elastic(1.5 * period)}
	all := []*Func{ofX("linear", unit), ofX("step", func(b *plan.Builder, x num) num { return b.Do(vec.Floor, unit(b, x)) })}
	for _, family := range []struct {
		name string
		in   curve
	}{
		{"quad", power(2)}, {"cubic", power(3)}, {"quart", power(4)}, {"quint", power(5)},
		{"sine", func(b *plan.Builder, x num) num { return b.Sub(k(1), b.Do(vec.Cos, b.Mul(x, k(math.Pi/2)))) }},
		{"expo", swell},
		{"circ", func(b *plan.Builder, x num) num { return b.Sub(k(1), otherLeg(b, x)) }},
		{"back", back(overshoot)}, {"elastic", elastic(period)}, {"bounce", bounceIn},
	} {
		in, halved := family.in, family.in
		if stronger, ok := halves[family.name]; ok {
			halved = stronger
		}
		all = append(all, easing("in_"+family.name, in),
			easing("out_"+family.name, func(b *plan.Builder, x num) num { return b.Sub(k(1), in(b, b.Sub(k(1), x))) }),
			easing("in_out_"+family.name, func(b *plan.Builder, x num) num {
				half := b.Mul(halved(b, b.Mul(b.Do(vec.Min, x, b.Sub(k(1), x)), k(2))), k(0.5))
				return b.Select(b.Less(x, k(0.5)), half, b.Sub(k(1), half))
			}))
	}
	return all
}

func back(overshoot float64) curve {
	return func(b *plan.Builder, x num) num { return b.Mul(b.Mul(x, x), line(b, x, overshoot+1, -overshoot)) }
}

func elastic(period float64) curve {
	return func(b *plan.Builder, x num) num {
		return b.Mul(swell(b, x), b.Do(vec.Cos, line(b, x, 2*math.Pi/period, -2*math.Pi/period)))
	}
}

// line returns slope x + offset.
func line(b *plan.Builder, x num, slope, offset float64) num {
	return b.Add(b.Mul(x, k(slope)), k(offset))
}

// swell doubles ten times on its way to 1.
func swell(b *plan.Builder, x num) num { return b.Do(vec.Exp, line(b, x, 10*math.Ln2, -10*math.Ln2)) }

// bounceIn is the highest of four parabolas, each twice as wide and four times as high as the last.
func bounceIn(b *plan.Builder, x num) num {
	along := b.Mul(x, k(2.75))
	height := k(0)
	for _, hop := range [...]struct{ peak, half float64 }{{0.125, 0.125}, {0.5, 0.25}, {1.25, 0.5}, {2.75, 1}} {
		off := b.Sub(along, k(hop.peak))
		height = b.Do(vec.Max, b.Sub(k(hop.half*hop.half), b.Mul(off, off)), height)
	}
	return height
}
