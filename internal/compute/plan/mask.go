package plan

import (
	"math"

	"github.com/ledseq/ledseq/internal/compute/vec"
)

// Mask is a set of pixels.
type Mask int32

// The masks that are known before the program runs.
const (
	None Mask = iota
	All
)

// MaskOf returns All or None.
func MaskOf(truth bool) Mask {
	if truth {
		return All
	}
	return None
}

// Less returns the pixels where x < y. Like all comparisons, it holds only under the guard.
func (b *Builder) Less(x, y Num) Mask { return b.compare(vec.Less, x, y) }

// LessEq returns the pixels where x <= y.
func (b *Builder) LessEq(x, y Num) Mask { return b.compare(vec.LessEq, x, y) }

// Equal returns the pixels where x == y.
func (b *Builder) Equal(x, y Num) Mask {
	x, y = ordered(x, y)
	if !x.Uniform() && y.Uniform() {
		const twoNumbers = 0b110
		if n := &b.nodes[x.Node]; n.op == vec.Select && n.form == twoNumbers {
			return b.Choose(Mask(n.args[0]),
				MaskOf(math.Float64frombits(n.args[1]) == y.Value), MaskOf(math.Float64frombits(n.args[2]) == y.Value))
		}
	}
	return b.compare(vec.Equal, x, y)
}

func (b *Builder) compare(op vec.Op, x, y Num) Mask {
	result := b.Do(op, x, y)
	if result.Uniform() {
		return MaskOf(result.Value != 0)
	}
	return b.untrapped(result.Node)
}

func (b *Builder) untrapped(id int32) Mask {
	if b.nodes[id].trapped {
		return None
	}
	return Mask(id)
}

// Not returns the pixels outside m.
func (b *Builder) Not(m Mask) Mask { return b.AndNot(All, m) }

func (b *Builder) negated(m Mask) (Mask, bool) {
	n := &b.nodes[m]
	return Mask(n.args[1]), n.op == opAndNot && Mask(n.args[0]) == All
}

// And returns the pixels of both. To narrow a guard, give the guard first.
func (b *Builder) And(m, test Mask) Mask {
	switch {
	case m == None || test == All:
		return m
	case m == All || test == None || b.nodes[test].guard == m:
		return test
	}
	if inner, ok := b.negated(test); ok {
		return b.AndNot(m, inner)
	}
	if inside, known := b.settles(m, test); known {
		return b.And(m, MaskOf(inside))
	}
	return b.logic(opAnd, m, test, m)
}

// AndNot returns the pixels of m that are not in test.
func (b *Builder) AndNot(m, test Mask) Mask {
	switch {
	case m == None || test == None:
		return m
	case test == All:
		return None
	}
	if inner, ok := b.negated(test); ok {
		return b.And(m, inner)
	}
	if inside, known := b.settles(m, test); known {
		return b.And(m, MaskOf(!inside))
	}
	return b.logic(opAndNot, m, test, m)
}

// Or returns the pixels of either.
func (b *Builder) Or(x, y Mask) Mask {
	switch {
	case x == None || y == All || x == y:
		return y
	case y == None || x == All:
		return x
	}
	return b.logic(opOr, x, y, b.common(x, y))
}

// Choose returns yes within the mask, and no outside it.
func (b *Builder) Choose(mask, yes, no Mask) Mask {
	if yes == no {
		return yes
	}
	return b.Or(b.And(yes, mask), b.AndNot(no, mask))
}

func (b *Builder) logic(op vec.Op, x, y, holder Mask) Mask {
	return b.untrapped(b.intern(&operation{op: op, count: 2, args: [4]uint64{uint64(x), uint64(y)}}, holder))
}

// settles looks whether the last few tests that led to m have already decided this one.
func (b *Builder) settles(m, test Mask) (inside, known bool) {
	for range 8 {
		n := &b.nodes[m]
		switch {
		case m == test:
			return true, true
		case m < test:
			return false, false
		case (n.op == opAnd || n.op == opAndNot) && Mask(n.args[1]) == test:
			return n.op == opAnd, true
		}
		m = n.guard
	}
	return false, false
}

// common returns the smallest mask that is known to hold both.
func (b *Builder) common(x, y Mask) Mask {
	for x != y && x != All && y != All {
		if x < y {
			x, y = y, x
		}
		x = b.nodes[x].guard
	}
	return min(x, y)
}

// Trap makes the program stop, and report the label, if the mask has any pixel.
func (b *Builder) Trap(mask Mask, label int) {
	if mask != None {
		b.intern(&operation{op: opTrap, count: 1, args: [4]uint64{uint64(mask), uint64(label)}}, All)
		b.nodes[mask].trapped = mask != All
	}
}
