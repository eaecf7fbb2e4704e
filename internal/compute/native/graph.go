package native

import "math"

// Class says which kind of register holds a value. Both kinds are 64 bits wide.
type Class uint8

// The classes.
const (
	Word  Class = iota // an integer or an address
	Float              // a float64, or its bits, or a mask that is all ones or all zeros
)

// Value is the result of an instruction, a constant, or a block's parameter. It is defined once, and
// that place comes before each use on every path. 0 is no value.
type Value int32

// Op is an operation. Its operands are a, b and c.
type Op uint8

// Operations on words.
const (
	opConstant  Op = iota // belongs to no block
	opParameter           // of a block
	opFrame               // see [Graph.Frame]
	opLoad
	opStore
	opYield

	WordAdd
	WordSub
	WordAnd
	WordOr
	WordShiftLeft  // b is a constant below 64
	WordShiftRight // likewise, bringing in zeros
	ToBits         // the bits of the float a
	ToInteger      // the float a, cut toward zero; any word if that does not fit or a is NaN
)

// Operations that give floats. Each is rounded as IEEE 754 says.
const (
	FromBits    Op = ToInteger + 1 + iota // the float whose bits are the word a
	FromInteger                           // the signed word a
	Add
	Sub
	Mul
	Div
	Sqrt
	FMA  // a b + c, rounded once
	FNMA // c - a b, rounded once
	Min  // a if a < b, else b
	Max  // a if a > b, else b
	Floor
	Ceil
	Trunc
	Select // b where the mask a is set, else c

	// These work on the bits of floats.
	And
	Or
	Xor
	IntAdd
	ShiftLeft  // b is a word constant below 64
	ShiftRight // likewise, bringing in zeros
	Mul32      // the low halves multiplied, to 64 bits
	SwapHalves

	// These give masks.
	Less
	LessEq
	Equal
	NotLess // set for NaN
)

// Condition is what a branch tests of a and b.
type Condition uint8

// The conditions. Those on floats do not hold if either is NaN.
const (
	WordsEqual Condition = iota
	WordBelow            // a < b, unsigned
	WordLess             // a < b, signed
	FloatsEqual
	FloatLess
	FloatLessEq
)

// Address is the 8 bytes at Base + 8 Index + Offset. Index may be 0, for none. Base may be a constant.
type Address struct {
	Base, Index Value
	Offset      int32
}

// instruction is one step of a block. A load's or store's address is args[0] + 8 args[1] + number, and
// what is stored is args[2]. A yield's number is its reason.
type instruction struct {
	op     Op
	result Value
	args   [3]Value
	number int32
}

type definition struct {
	op    Op
	class Class
	bits  uint64 // of a constant
}

type endKind uint8

const (
	endOpen endKind = iota
	endJump
	endBranch
	endReturn
)

// Block is instructions that run one after another. It ends in a jump, a branch or a return.
type Block struct {
	// Weight is about how often the block runs, compared with the others. The values of heavy blocks get
	// registers first. Blocks of weight 0 are rare, and are laid out after all the others.
	Weight int

	number       int // among the graph's blocks
	parameters   []Value
	instructions []instruction

	end       endKind
	condition Condition
	operands  []Value   // a branch's two, or a jump's arguments
	next      [2]*Block // a jump's target, or where a branch goes if its condition holds and if not
	reason    int32     // of a return
}

// Graph is a function under construction. It starts at its first block. Instructions are added to the
// block that is Current, which may be set to any block that has not ended.
type Graph struct {
	Current *Block

	blocks    []*Block
	values    []definition
	constants map[definition]Value
}

// NewGraph returns a graph whose first block is current.
func NewGraph() *Graph {
	g := &Graph{values: []definition{{}, {op: opFrame}}, constants: map[definition]Value{}}
	g.Current = g.NewBlock(1)
	return g
}

// NewBlock adds a block. One that nothing leads to is dropped, and need not be ended.
func (g *Graph) NewBlock(weight int) *Block {
	b := &Block{Weight: weight, number: len(g.blocks)}
	g.blocks = append(g.blocks, b)
	return b
}

// Size returns the number of values so far.
func (g *Graph) Size() int { return len(g.values) }

func (g *Graph) define(d definition) Value {
	g.values = append(g.values, d)
	return Value(len(g.values) - 1)
}

// Parameter adds a value that each jump to the block supplies. No branch may lead to such a block.
func (g *Graph) Parameter(b *Block, class Class) Value {
	v := g.define(definition{op: opParameter, class: class})
	b.parameters = append(b.parameters, v)
	return v
}

// Frame returns the address of the frame that the code is started with. Its first [SharedWords] words
// are for passing values to and from Go.
func (g *Graph) Frame() Value { return 1 }

// Constant returns the value of a class that has the given bits.
func (g *Graph) Constant(class Class, bits uint64) Value {
	d := definition{op: opConstant, class: class, bits: bits}
	v, known := g.constants[d]
	if !known {
		v = g.define(d)
		g.constants[d] = v
	}
	return v
}

// Number returns a float constant.
func (g *Graph) Number(n float64) Value { return g.Constant(Float, math.Float64bits(n)) }

// ConstantBits returns the bits of a value, if it is a constant.
func (g *Graph) ConstantBits(v Value) (bits uint64, ok bool) {
	d := g.values[v]
	return d.bits, v != 0 && d.op == opConstant
}

func (g *Graph) add(in instruction) {
	g.Current.instructions = append(g.Current.instructions, in)
}

// Do adds an operation. Any operand may be a constant. It is dropped if nothing uses its result.
func (g *Graph) Do(op Op, args ...Value) Value {
	class := Word
	if op >= FromBits {
		class = Float
	}
	in := instruction{op: op, result: g.define(definition{op: op, class: class})}
	copy(in.args[:], args)
	g.add(in)
	return in.result
}

// Load reads memory. It is dropped if nothing uses its result.
func (g *Graph) Load(class Class, from Address) Value {
	result := g.define(definition{op: opLoad, class: class})
	g.add(instruction{op: opLoad, result: result, args: [3]Value{from.Base, from.Index}, number: from.Offset})
	return result
}

// Store writes a value of either class to memory.
func (g *Graph) Store(to Address, v Value) {
	g.add(instruction{op: opStore, args: [3]Value{to.Base, to.Index, v}, number: to.Offset})
}

// Yield returns to Go with a reason from 0 up. [Code.Resume] goes on from here with every value intact.
func (g *Graph) Yield(reason int) { g.add(instruction{op: opYield, number: int32(reason)}) }

// Jump ends the current block. The target's parameters all get their arguments at once.
func (g *Graph) Jump(to *Block, args ...Value) {
	b := g.Current
	b.end = endJump
	b.next[0] = to
	b.operands = append([]Value(nil), args...)
}

// Branch ends the current block.
func (g *Graph) Branch(condition Condition, a, b Value, yes, no *Block) {
	from := g.Current
	from.end = endBranch
	from.condition = condition
	from.operands = []Value{a, b}
	from.next = [2]*Block{yes, no}
}

// Return ends the current block, and the run, with a reason from 0 up.
func (g *Graph) Return(reason int) {
	g.Current.end = endReturn
	g.Current.reason = int32(reason)
}
