package plan

import (
	"math"

	"github.com/ledseq/ledseq/internal/vec"
)

// Batch is a number for each pixel of a batch.
type Batch = [vec.Lanes]float64

// Source is data that a program reads where it lies, as it is when the program runs.
type Source interface {
	// Look sets dst for the pixels of a mask, from a and b. dst may be either. It returns false if some
	// pixel finds what the plan has not provided for. Workers call it at the same time.
	Look(dst, a, b *Batch, pixels *vec.Mask) bool
}

type lookup struct {
	source Source
	trap   int
}

// lookupLabel is the place among a node's args that has the number of its lookup.
const lookupLabel = 2

// Lookup returns what a source gives for the pixels of the guard. An operand that is uniform is left
// out, and the source gets nil for it. If the source fails, the program stops as at a trap with the label.
func (b *Builder) Lookup(source Source, x, y Num, label int) Num {
	if b.Guard == None {
		return Num{}
	}
	o := operation{op: opLookup, count: 2}
	for i, arg := range [...]Num{x, y} {
		o.args[i] = uint64(arg.Node)
		if arg.Uniform() {
			o.form |= 1 << i
			o.args[i] = math.Float64bits(arg.Value)
		}
	}
	o.args[lookupLabel] = uint64(len(b.lookups))
	b.lookups = append(b.lookups, lookup{source, label})
	return Num{Node: b.intern(&o, b.Guard)}
}

func (l *lookup) run(s *step) bool {
	var operands [2]*Batch
	for i := range operands {
		if s.form>>i&1 == 0 {
			operands[i] = (*Batch)(s.call.In[i])
		}
	}
	return l.source.Look((*Batch)(s.call.Dst), operands[0], operands[1], s.guard)
}
