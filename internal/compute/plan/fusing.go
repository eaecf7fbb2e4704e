package plan

import (
	"math"
	"weak"

	"github.com/ledseq/ledseq/internal/compute/fused"
	"github.com/ledseq/ledseq/internal/compute/vec"
)

// Fuser finds fused code for the programs of one goroutine.
type Fuser struct {
	*fused.Cache
	// fieldBounds is by the field's first entry. The keys are weak, so that an idle target can free its fields.
	fieldBounds map[weak.Pointer[float64]]float64
}

// NewFuser returns a fuser for the instruction set of some kernels, or nil if no code can be made for it here.
func NewFuser(kernels *vec.Set) *Fuser {
	cache := fused.NewCache(kernels)
	if cache == nil {
		return nil
	}
	return &Fuser{cache, map[weak.Pointer[float64]]float64{}}
}

// Fusing says whether a program may be fused.
type Fusing struct {
	Fuser  *Fuser // nil for kernel calls alone
	Pixels int    // how many the program is to be run on
}

// Field is [Builder.Input] for values that never change, such as the pixels' places.
func (b *Builder) Field(values []float64) Num {
	input := b.Input(values)
	number := int(b.nodes[input.Node].args[0])
	for len(b.fields) <= number {
		b.fields = append(b.fields, nil)
	}
	b.fields[number] = values
	return input
}

// boundOf returns the bound of an input.
func (f Fusing) boundOf(b *Builder, input int) float64 {
	const maxFields = 1024
	if input >= len(b.fields) || len(b.fields[input]) == 0 {
		return math.Inf(1)
	}
	values := b.fields[input]
	bounds := f.Fuser.fieldBounds
	key := weak.Make(&values[0])
	bound, known := bounds[key]
	if known {
		return bound
	}
	for _, value := range values {
		bound = max(bound, sizeOf(value))
	}
	if len(bounds) == maxFields {
		clear(bounds)
	}
	bounds[key] = bound
	return bound
}

// IsFused reports whether the program runs as fused code, and not as kernel calls.
func (p *Program) IsFused() bool { return p.fused != nil }

// Cost returns about how many instructions a vector of pixels takes if nothing is skipped. It is 0 if the program
// could not be fused, or was not meant to be.
func (p *Program) Cost() int { return p.shape.Cost() }

// findFused looks for fused code for a graph, and reports whether there is any.
func (p *Program) findFused(b *Builder, results []Num) bool {
	const patience, interval = 64, 16 // after so many misses in a row, it looks only now and then
	p.fused = nil
	p.shape = p.shape[:0]
	if p.Fusing.Fuser == nil || len(b.lookups) > 0 {
		return false
	}
	p.misses++
	if p.misses > patience && p.misses%interval != 0 && !p.Fusing.Fuser.Eager {
		return false
	}
	p.shapeOf(b, results)
	pixels := p.Fusing.Pixels
	if p.misses > patience {
		pixels *= interval
	}
	p.fused, p.fusingError = p.Fusing.Fuser.Find(p.shape, pixels, false)
	if p.fused != nil {
		p.misses = 0
		p.laidOut = p.fused.LayOut(p.laidOut, p.data)
	}
	return p.fused != nil
}

// Outcome is the result of [Program.CompileLasting].
type Outcome int

// The outcomes.
const (
	Ready      Outcome = iota
	NotYet             // the code is being compiled
	Impossible         // it cannot be fused, or would cost too much
)

// CompileLasting is [Program.Compile] for a graph that may have changing numbers. Such a program can only be run as
// fused code, whose [Program.Cost] may be at most maxCost. Unless it is ready, it must be compiled again before use.
func (p *Program) CompileLasting(b *Builder, results []Num, maxCost int) Outcome {
	p.fused = nil
	if p.Fusing.Fuser == nil || len(b.lookups) > 0 {
		return Impossible
	}
	p.keepSlices(b)
	p.shapeOf(b, results)
	if p.hasChangingPower || p.Cost() > maxCost {
		return Impossible
	}
	p.fused, p.fusingError = p.Fusing.Fuser.Find(p.shape, p.Fusing.Pixels, true)
	switch {
	case p.fusingError != nil:
		return Impossible
	case p.fused == nil:
		return NotYet
	}
	p.laidOut = p.fused.LayOut(p.laidOut, p.data)
	return Ready
}

// FusingError returns why the last graph that was to be fused could not be, or nil.
func (p *Program) FusingError() error { return p.fusingError }

// Reading is a number that a builder has read from memory, and taken to be uniform.
type Reading struct {
	At    *float64
	Value float64
}

// Readings returns what [Builder.Load] and [Builder.Gather] have read since Reset, if NotesReadings is set.
func (b *Builder) Readings() []Reading { return b.readings }

func (b *Builder) read(at *float64) Num {
	if b.NotesReadings {
		b.readings = append(b.readings, Reading{at, *at})
	}
	return Const(*at)
}

// keepSlices takes the builder's inputs and tables, and so keeps them from being collected.
func (p *Program) keepSlices(b *Builder) {
	p.inputs = append(p.inputs[:0], b.inputs...)
	p.tables = append(p.tables[:0], b.tables...)
}
