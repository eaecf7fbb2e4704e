// Package bytecode translates gopher-lua's compiled functions into the instructions that the fast
// runtime interprets and compiles.
//
// Starting from gopher-lua's own code means that both runtimes evaluate in the same order, and blame
// the same lines. The translation joins each test to its jump, moves every loop's entry to its top,
// removes the copies that package luasrc puts round assignments, and works out which registers are
// live at each instruction.
package bytecode

import lua "github.com/yuin/gopher-lua"

// Op is what an instruction does. In the comments, A is a register, and B and C are [Operand]s unless
// they are said to be something else.
type Op uint8

// The operations.
const (
	Move       Op = iota // A = B
	GetUpvalue           // A = upvalue number B
	SetUpvalue           // upvalue number B = C
	GetGlobal            // A = the global named C
	SetGlobal            // the global named B = C
	GetField             // A = B[C], where C is a constant string
	SetField             // A[B] = C, where B is a constant string
	GetIndex             // A = B[C]
	SetIndex             // A[B] = C
	NewTable             // A = {}, with room for the numbers B of items and C of fields
	SetList              // the number B of values after A become its items after the number C
	Closure              // A = a closure of child number B, with the captures at number C
	Close                // the registers from A up are no longer shared with closures
	VarArg               // the number C of registers from A = ...
	Add                  // A = B + C
	Sub                  // A = B - C
	Mul                  // A = B * C
	Div                  // A = B / C
	Mod                  // A = B % C
	Pow                  // A = B ^ C
	Negate               // A = -B
	Not                  // A = not B
	Length               // A = #B
	Call                 // the number C of registers from A = A(the number B of values after A)
	Return               // return the number B of values from A

	Jump        // go to Target
	JumpIfTrue  // go to Target if the truth of B is When
	JumpIfEqual // go to Target if B == C is When
	JumpIfLess  // go to Target if B < C is When
	JumpIfAtMost
	ForPrepare // start the loop whose counter, limit and step are from A, or go to Target
	ForLoop    // step that loop, and go back to Target unless it has ended

	nothing // is removed before the translation ends
)

// All is a count of results that asks for as many as there are. The next instruction is then Open.
const All = -1

// Operand is a register from 0 up, or below 0 the complement of a constant's number.
type Operand = int32

// Instruction is one step of a function.
type Instruction struct {
	Op Op
	// When is the outcome for which a jump is taken.
	When bool
	// Open says that the B values are followed by all the results of the instruction before.
	Open   bool
	A      uint8
	B, C   Operand
	Target int32
}

// Jumps reports whether the instruction has a Target.
func (in *Instruction) Jumps() bool { return in.Op >= Jump && in.Op <= ForLoop }

// Capture is where a new closure gets one of its upvalues.
type Capture struct {
	IsRegister bool // or else it is an upvalue of the function that makes the closure
	Number     int
}

// Function is a translated function. Its slices of the same length as Code are by instruction.
type Function struct {
	Source    *lua.FunctionProto
	Code      []Instruction
	Constants []lua.LValue
	Captures  [][]Capture
	Registers int
	// Unset is one past the last register that must be nil at the start, unless it is given an argument.
	Unset int

	// Origins is the instruction of Source that each came from.
	Origins []int32
	// Live is the registers that may still be read, on the way into each instruction.
	Live []Registers
	// Shared is the registers that a closure may share, on the way into each instruction.
	Shared []Registers
	// LoopEnds is, for an instruction that is jumped back to, one past the last such jump, and else 0.
	LoopEnds []int32
	// Tangled says that a goto enters a loop in its middle.
	Tangled bool
}

// Translate translates one function, and not those that are written inside it.
func Translate(source *lua.FunctionProto) *Function {
	f := decode(source)
	f.joinJumps()
	f.findShared()
	f.propagateCopies()
	f.findLive()
	f.removeCopies()
	f.findShared()
	f.findLive()
	f.findLoops()
	f.Unset = f.Live[0].end()
	return f
}

// IsVarArg reports whether the function takes "...".
func (f *Function) IsVarArg() bool { return f.Source.IsVarArg&lua.VarArgIsVarArg != 0 }

// Parameters returns the number of its named parameters.
func (f *Function) Parameters() int { return int(f.Source.NumParameters) }

var events = map[Op]string{Add: "__add", Sub: "__sub", Mul: "__mul", Div: "__div", Mod: "__mod", Pow: "__pow", Negate: "__unm"}

// Event returns the name of an arithmetic operation's metamethod.
func (op Op) Event() string { return events[op] }
