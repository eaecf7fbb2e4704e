package builtin

import (
	"math"

	"github.com/ledseq/ledseq/internal/compute/plan"
	"github.com/ledseq/ledseq/internal/compute/vec"
	"github.com/ledseq/ledseq/internal/format/audio"
)

// Now is the default of a parameter that is a show time. It stands for the present one.
var Now = math.Inf(-1)

// Song gives the functions of [Audio] the analysis, and the present show time.
type Song func(b *plan.Builder) (a *audio.Analysis, now float64)

// Audio returns the functions that follow a song. The last parameter of each is a show time.
func Audio(song Song) []*Func {
	const pulseSeconds = 0.25
	define := func(name string, do func(h hearing, args []num) num, params ...string) *Func {
		f := single(name, append(params, "time"), func(b *plan.Builder, args []num) num {
			a, now := song(b)
			time := args[len(params)]
			return do(hearing{b, a, b.Select(b.Equal(time, k(Now)), k(now), time)}, args)
		}, Now)
		f.Pure = false // it asks for the song and the present time at each call
		return f
	}
	column := func(name string, column float64) *Func {
		return define(name, func(h hearing, _ []num) num { return h.column(k(column)) })
	}
	return []*Func{
		column("level", audio.Level), column("bass", audio.Bass), column("mid", audio.Mid), column("treble", audio.Treble),
		define("band", func(h hearing, args []num) num {
			b := h.b
			band := b.Mul(unit(b, args[0]), k(audio.Bands-1))
			lower := b.Do(vec.Min, b.Do(vec.Floor, band), k(audio.Bands-2))
			return b.Do(vec.Mix, h.column(b.Add(lower, k(audio.FirstBand))), h.column(b.Add(lower, k(audio.FirstBand+1))), b.Sub(band, lower))
		}, "place"),
		define("onset", func(h hearing, _ []num) num {
			b := h.b
			count := h.count()
			left := unit(b, b.Sub(k(1), b.Div(h.since(count), k(pulseSeconds))))
			return b.Mul(b.Mul(left, left), b.Gather(h.a.Strengths, count))
		}),
		define("since", func(h hearing, _ []num) num { return h.since(h.count()) }),
		define("count", func(h hearing, _ []num) num { return h.count() }),
	}
}

// hearing is a song at a time.
type hearing struct {
	b    *plan.Builder
	a    *audio.Analysis
	time num
}

// byteScales bring each of a number's packed bytes down to the units.
var byteScales = func() []float64 {
	scales := vec.Alloc(audio.Packed)
	for i := range scales {
		scales[i] = math.Ldexp(1, -8*i)
	}
	return scales
}()

// column mixes the two nearest rows, and is 0 outside the song.
func (h hearing) column(column num) num {
	b := h.b
	last := k(float64(h.a.Rows - 1))
	cell := func(row num) num {
		at := b.Add(b.Mul(row, k(audio.Columns)), column)
		slot := b.Do(vec.Floor, b.Mul(b.Add(at, k(0.5)), k(1.0/audio.Packed)))
		higher := b.Do(vec.Floor, b.Mul(b.Gather(h.a.Table, slot), b.Gather(byteScales, b.Sub(at, b.Mul(slot, k(audio.Packed))))))
		return b.Do(vec.Fract, b.Mul(higher, k(1.0/256)))
	}
	place := b.Mul(h.time, k(audio.AnalysisRate))
	within := b.Do(vec.Clamp, place, k(0), last)
	row := b.Do(vec.Floor, within)
	value := b.Do(vec.Mix, cell(row), cell(b.Do(vec.Min, b.Add(row, k(1)), last)), b.Sub(within, row))
	return b.Select(b.And(b.LessEq(k(0), place), b.Less(place, k(last.Value+1))), b.Div(value, k(255.0/256)), k(0))
}

// count allows for a time that rounding has left just short of an onset.
func (h hearing) count() num { return search(h.b, h.a.Onsets, h.b.Add(h.time, k(1e-9))) }

func (h hearing) since(count num) num {
	return h.b.Do(vec.Max, h.b.Sub(h.time, h.b.Gather(h.a.Onsets, count)), k(0))
}

// TakesShowTime reports whether f is one of [Audio]'s.
func (f *Func) TakesShowTime() bool { return len(f.Params) > 0 && f.Params[len(f.Params)-1] == "time" }
