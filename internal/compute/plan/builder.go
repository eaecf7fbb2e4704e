// Package plan records arithmetic on whole batches of pixels, and replays it as kernel calls.
//
// A [Builder] takes operations one at a time. Those whose inputs are the same for every pixel are
// done on the spot; the others become nodes of a graph, with repeats shared. There are no jumps. Each
// node has a guard, the mask of the pixels that need it, and at run time a kernel skips the blocks in
// which its guard is empty. Outside its guard a node holds anything.
//
// [Program.Compile] drops unused nodes, fuses pairs, and assigns batches to reusable registers.
package plan

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/ledseq/ledseq/internal/compute/vec"
)

// Num is a number for each pixel: the result of a node, or with Node 0 one Value for all.
type Num struct {
	Node  int32
	Value float64
}

// Const returns a number that is the same for all pixels.
func Const(value float64) Num { return Num{Value: value} }

// Uniform reports whether the number is the same for all pixels.
func (n Num) Uniform() bool { return n.Node == 0 }

// Same reports whether two numbers are known to have the same bits in every pixel. Unlike ==, it tells
// 0 from -0.
func (n Num) Same(other Num) bool {
	return n.Node == other.Node && math.Float64bits(n.Value) == math.Float64bits(other.Value)
}

func (n Num) is(value float64) bool { return n.Same(Const(value)) }

// Nodes that are no kernel.
const (
	opInput = vec.OpCount + iota
	opLookup
	opAnd
	opAndNot
	opOr
	opTrap
	opFixedMask
)

// operation is what makes two nodes the same.
type operation struct {
	args  [4]uint64 // node numbers, or a number's bits where form says so
	op    vec.Op
	form  vec.Form
	count uint8 // how many of args are operands; the rest are labels
	scope Mask  // the guard, for a node whose result depends on it
}

type node struct {
	operation
	guard   Mask // for a mask: one that holds all its pixels
	trapped bool // a mask that is empty, or the program has stopped
}

// Builder records one frame of one shader. Its zero value can do uniform arithmetic.
type Builder struct {
	// Guard is the pixels that the next operations are for. Under None, they are not recorded.
	Guard Mask

	nodes  []node
	index  []int32 // open-addressed hash of nodes
	inputs []unsafe.Pointer
	tables []unsafe.Pointer

	lookups []lookup
	tracing bool // see StartTrace
}

// Reset starts a new graph, keeping the old one's memory.
func (b *Builder) Reset() {
	b.index = b.index[:0]
	b.resize(max(256, 2<<bits.Len(uint(len(b.nodes))))) // the next is likely to be as large
	fixed := node{operation: operation{op: opFixedMask}, guard: All}
	b.nodes = append(b.nodes[:0], fixed, fixed)
	b.Guard = All
	b.inputs, b.tables = b.inputs[:0], b.tables[:0]
	b.lookups = b.lookups[:0]
}

// Len returns the number of nodes so far.
func (b *Builder) Len() int { return len(b.nodes) }

func (b *Builder) resize(size int) {
	if cap(b.index) < size {
		b.index = make([]int32, size)
	}
	b.index = b.index[:size]
	clear(b.index)
}

// find returns the place in the index that has the operation, or is free for it.
func (b *Builder) find(o *operation) *int32 {
	const odd = 0x9e3779b97f4a7c15
	sum := o.args[0] + bits.RotateLeft64(o.args[1], 21) + bits.RotateLeft64(o.args[2], 42) + o.args[3]*odd + uint64(o.op)<<56 + uint64(o.scope)<<32
	sum = (sum ^ sum>>32) * odd
	for at := int(sum >> 40); ; at++ {
		place := &b.index[at&(len(b.index)-1)]
		if *place == 0 || b.nodes[*place].operation == *o {
			return place
		}
	}
}

// intern returns the node for an operation, making sure that it covers the guard.
func (b *Builder) intern(o *operation, guard Mask) int32 {
	place := b.find(o)
	if id := *place; id != 0 {
		b.nodes[id].guard = b.common(b.nodes[id].guard, guard)
		return id
	}
	id := int32(len(b.nodes))
	*place = id
	b.nodes = append(b.nodes, node{operation: *o, guard: guard})
	if 2*len(b.nodes) > len(b.index) {
		b.resize(4 * len(b.index))
		for n := int(All) + 1; n < len(b.nodes); n++ {
			*b.find(&b.nodes[n].operation) = int32(n)
		}
	}
	return id
}

// Do applies a kernel's operation to numbers, as it stands.
func (b *Builder) Do(op vec.Op, args ...Num) Num {
	var values [4]float64
	varying := false
	for i, arg := range args {
		values[i], varying = arg.Value, varying || arg.Node != 0
	}
	if !varying {
		return Const(vec.Eval(op, values[0], values[1], values[2], values[3]))
	}
	return b.record(op, 0, args...)
}

// record adds a kernel's node. The label follows its operands.
func (b *Builder) record(op vec.Op, label uint64, args ...Num) Num {
	if b.Guard == None {
		return Num{}
	}
	o := operation{op: op, count: uint8(len(args))}
	for i, arg := range args {
		if arg.Node == 0 {
			o.form |= 1 << i
		}
	}
	for wanted := o.form; !op.Has(o.form); { // the nearest form, with some numbers spread out to batches
		o.form = (o.form - 1) & wanted
	}
	for i, arg := range args {
		switch {
		case o.form>>i&1 != 0:
			o.args[i] = math.Float64bits(arg.Value)
		case arg.Node == 0:
			o.args[i] = uint64(b.intern(&operation{op: vec.Copy, form: 1, count: 1, args: [4]uint64{math.Float64bits(arg.Value)}}, b.Guard))
		default:
			o.args[i] = uint64(arg.Node)
		}
	}
	if len(args) < len(o.args) {
		o.args[len(args)] = label
	}
	if op.GivesMask() {
		o.scope = b.Guard
	}
	return Num{Node: b.intern(&o, b.Guard)}
}

// Input returns a value for each pixel of the target, from a slice made by [vec.Alloc].
func (b *Builder) Input(values []float64) Num {
	return Num{Node: b.intern(&operation{op: opInput, args: [4]uint64{remember(&b.inputs, values)}}, All)}
}

// Gather returns table[index], for a whole index. One outside the table gives the nearer end, and NaN the
// first entry. The table must have the capacity for [vec.SmallTable] entries, and stay as it is while the
// program runs.
func (b *Builder) Gather(table []float64, index Num) Num {
	last := float64(len(table) - 1)
	if index.Uniform() && !b.tracing { // a trace outlasts what the table holds now
		return Const(table[int(vec.Eval(vec.Clamp, index.Value, 0, last, 0))])
	}
	op := vec.Gather
	if len(table) <= vec.SmallTable {
		op = vec.GatherSmall
		table = table[:vec.SmallTable]
	}
	return b.record(op, remember(&b.tables, table), index, Const(last))
}

// remember numbers a slice, by the same number if it has been seen lately.
func remember(seen *[]unsafe.Pointer, values []float64) uint64 {
	const lately = 32
	start := unsafe.Pointer(unsafe.SliceData(values))
	for at := len(*seen) - 1; at >= max(0, len(*seen)-lately); at-- {
		if (*seen)[at] == start {
			return uint64(at)
		}
	}
	*seen = append(*seen, start)
	return uint64(len(*seen) - 1)
}
