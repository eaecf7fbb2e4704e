package bytecode

import (
	"slices"

	"github.com/ledseq/ledseq/internal/lua/luasrc"
	lua "github.com/yuin/gopher-lua"
)

// word is one of gopher-lua's instructions.
type word uint32

func (w word) op() int   { return int(w >> 26) }
func (w word) a() uint8  { return uint8(w >> 18) }
func (w word) b() int32  { return int32(w & 0x1ff) }
func (w word) c() int32  { return int32(w >> 9 & 0x1ff) }
func (w word) bx() int32 { return int32(w & 0x3ffff) }

// offset is how far a jump goes, counted from the next instruction.
func (w word) offset() int { return int(w.bx()) - (1<<17 - 1) }

// operand reads a field that names a register or a constant.
func operand(field int32) Operand {
	const isConstant = 1 << 8
	if field&isConstant != 0 {
		return ^(field &^ isConstant)
	}
	return field
}

// size reads a table's size, which has three bits of fraction and an exponent above them.
func size(field int32) int32 {
	if field < 8 {
		return field
	}
	return (field&7 + 8) << min(field>>3-1, 12)
}

// decoder reads a function's instructions in order. Until it ends, targets count gopher-lua's.
type decoder struct {
	*Function
	pc        int
	callNames map[int]string
	// loopTops has, for the bottom of each generic for, the place that its test has been moved to.
	loopTops map[int]int

	null, yes, no Operand
}

func decode(source *lua.FunctionProto) *Function {
	d := &decoder{
		Function:  &Function{Source: source, Constants: slices.Clone(source.Constants), Registers: int(max(source.NumUsedRegisters, source.NumParameters))},
		callNames: map[int]string{},
		loopTops:  map[int]int{},
	}
	for _, call := range source.DbgCalls {
		d.callNames[call.Pc] = call.Name
	}
	d.null = d.constant(lua.LNil)
	d.yes = d.constant(lua.LTrue)
	d.no = d.constant(lua.LFalse)

	starts := make([]int32, len(source.Code)+1)
	for d.pc < len(source.Code) {
		starts[d.pc] = int32(len(d.Code))
		d.pc += d.instruction(word(source.Code[d.pc]))
	}
	for at := range d.Code {
		if in := &d.Code[at]; in.Jumps() {
			in.Target = starts[in.Target]
		}
		d.noteRegisters(&d.Code[at])
	}
	return d.Function
}

// noteRegisters is needed because gopher-lua leaves some registers out of its count.
func (d *decoder) noteRegisters(in *Instruction) {
	used := d.reads(in).union(in.Writes())
	d.Registers = max(d.Registers, used.end())
}

func (d *decoder) constant(v lua.LValue) Operand {
	d.Constants = append(d.Constants, v)
	return ^Operand(len(d.Constants) - 1)
}

func (d *decoder) emit(in Instruction) {
	d.Code = append(d.Code, in)
	d.Origins = append(d.Origins, int32(d.pc))
}

func (d *decoder) wordAt(pc int) word { return word(d.Source.Code[pc]) }

// target returns where the jump at a place goes.
func (d *decoder) target(pc int) int32 { return int32(pc + 1 + d.wordAt(pc).offset()) }

var arithmetic = map[int]Op{lua.OP_ADD: Add, lua.OP_SUB: Sub, lua.OP_MUL: Mul, lua.OP_DIV: Div, lua.OP_MOD: Mod}

var unary = map[int]Op{lua.OP_UNM: Negate, lua.OP_NOT: Not, lua.OP_LEN: Length}

// instruction translates one, and returns how many words it takes up.
func (d *decoder) instruction(w word) int {
	a := w.a()
	switch w.op() {
	case lua.OP_MOVE, lua.OP_MOVEN:
		d.emit(Instruction{Op: Move, A: a, B: w.b()})
	case lua.OP_LOADK:
		d.emit(Instruction{Op: Move, A: a, B: ^w.bx()})
	case lua.OP_LOADBOOL:
		d.loadBoolean(w)
	case lua.OP_LOADNIL:
		for register := int32(a); register <= w.b(); register++ {
			d.emit(Instruction{Op: Move, A: uint8(register), B: d.null})
		}
	case lua.OP_GETUPVAL:
		d.emit(Instruction{Op: GetUpvalue, A: a, B: w.b()})
	case lua.OP_SETUPVAL:
		d.emit(Instruction{Op: SetUpvalue, B: w.b(), C: Operand(a)})
	case lua.OP_GETGLOBAL:
		if d.Constants[w.bx()] != lua.LString(luasrc.PowName) {
			d.emit(Instruction{Op: GetGlobal, A: a, C: ^w.bx()})
		}
	case lua.OP_SETGLOBAL:
		d.emit(Instruction{Op: SetGlobal, B: ^w.bx(), C: Operand(a)})
	case lua.OP_GETTABLE, lua.OP_GETTABLEKS:
		d.emit(Instruction{Op: GetIndex, A: a, B: w.b(), C: operand(w.c())})
	case lua.OP_SETTABLE, lua.OP_SETTABLEKS:
		d.emit(Instruction{Op: SetIndex, A: a, B: operand(w.b()), C: operand(w.c())})
	case lua.OP_NEWTABLE:
		d.emit(Instruction{Op: NewTable, A: a, B: size(w.b()), C: size(w.c())})
	case lua.OP_SELF:
		d.method(w)
	case lua.OP_ADD, lua.OP_SUB, lua.OP_MUL, lua.OP_DIV, lua.OP_MOD:
		d.emit(Instruction{Op: arithmetic[w.op()], A: a, B: operand(w.b()), C: operand(w.c())})
	case lua.OP_UNM, lua.OP_NOT, lua.OP_LEN:
		d.emit(Instruction{Op: unary[w.op()], A: a, B: operand(w.b())})
	case lua.OP_CLOSE:
		d.emit(Instruction{Op: Close, A: a})
	case lua.OP_CLOSURE:
		return d.closure(w)
	case lua.OP_CALL, lua.OP_RETURN, lua.OP_SETLIST, lua.OP_VARARG:
		d.list(w)
	case lua.OP_NOP:
	default:
		return d.control(w)
	}
	return 1
}

func (d *decoder) loadBoolean(w word) {
	value := d.no
	if w.b() != 0 {
		value = d.yes
	}
	d.emit(Instruction{Op: Move, A: w.a(), B: value})
	if w.c() != 0 {
		d.emit(Instruction{Op: Jump, Target: int32(d.pc + 2)})
	}
}

func (d *decoder) method(w word) {
	name := operand(w.c())
	if name >= 0 { // the function has many constants, so this one has just been loaded
		name = ^d.wordAt(d.pc - 1).bx()
	}
	d.emit(Instruction{Op: Move, A: w.a() + 1, B: w.b()})
	d.emit(Instruction{Op: GetIndex, A: w.a(), B: Operand(w.a() + 1), C: name})
}

func (d *decoder) closure(w word) int {
	captures := make([]Capture, d.Source.FunctionPrototypes[w.bx()].NumUpvalues)
	for i := range captures {
		from := d.wordAt(d.pc + 1 + i)
		captures[i] = Capture{IsRegister: from.op() != lua.OP_GETUPVAL, Number: int(from.b())}
	}
	d.emit(Instruction{Op: Closure, A: w.a(), B: w.bx(), C: int32(len(d.Captures))})
	d.Captures = append(d.Captures, captures)
	return 1 + len(captures)
}

// list translates the instructions that take or give a number of values. A count of 0 in gopher-lua
// stands for all that there are.
func (d *decoder) list(w word) {
	a := int32(w.a())
	in := Instruction{A: w.a()}
	switch w.op() {
	case lua.OP_VARARG:
		d.emit(Instruction{Op: VarArg, A: w.a(), C: w.b() - 1})
		return
	case lua.OP_RETURN:
		in.Op = Return
		in.B, in.Open = d.count(w, w.b()-1, a)
	case lua.OP_SETLIST:
		in.Op = SetList
		in.B, in.Open = d.count(w, w.b(), a+1)
		in.C = (w.c() - 1) * int32(lua.FieldsPerFlush)
	case lua.OP_CALL:
		in.Op = Call
		in.B, in.Open = d.count(w, w.b()-1, a+1)
		in.C = w.c() - 1
		if d.callNames[d.pc] == luasrc.PowName {
			in = Instruction{Op: Pow, A: w.a(), B: a + 1, C: a + 2}
		}
	}
	d.emit(in)
}

// count returns how many values of a list, which starts at a register, have places that are fixed, and
// whether more may follow. gopher-lua also leaves a list open after a call that has been cut to one result.
func (d *decoder) count(w word, written, first int32) (fixed int32, open bool) {
	if w.b() != 0 {
		return written, false
	}
	last := &d.Code[len(d.Code)-1]
	if last.Op != Pow && last.C == All {
		return int32(last.A) - first, true
	}
	return int32(last.A) + 1 - first, false
}

var comparisons = map[int]Op{lua.OP_EQ: JumpIfEqual, lua.OP_LT: JumpIfLess, lua.OP_LE: JumpIfAtMost}

// control translates jumps and tests. A test of gopher-lua's skips the instruction after it.
func (d *decoder) control(w word) int {
	skip := int32(d.pc + 2)
	switch w.op() {
	case lua.OP_JMP:
		d.jump()
	case lua.OP_EQ, lua.OP_LT, lua.OP_LE:
		d.emit(Instruction{Op: comparisons[w.op()], When: w.a() == 0, B: operand(w.b()), C: operand(w.c()), Target: skip})
	case lua.OP_TEST:
		d.emit(Instruction{Op: JumpIfTrue, When: w.c() == 0, B: Operand(w.a()), Target: skip})
	case lua.OP_TESTSET:
		d.emit(Instruction{Op: JumpIfTrue, When: w.c() == 0, B: w.b(), Target: skip})
		d.emit(Instruction{Op: Move, A: w.a(), B: w.b()})
	case lua.OP_FORPREP:
		d.emit(Instruction{Op: ForPrepare, A: w.a(), Target: d.target(d.pc) + 1})
	case lua.OP_FORLOOP:
		d.emit(Instruction{Op: ForLoop, A: w.a(), Target: d.target(d.pc)})
	case lua.OP_TFORLOOP:
		if top, moved := d.loopTops[d.pc]; moved {
			d.emit(Instruction{Op: Jump, Target: int32(top)})
			return 2
		}
		d.iterate(d.pc)
	default:
		panic("bytecode: an instruction that package luasrc should have rewritten")
	}
	return 1
}

// jump translates a jump. If it is the one that enters a generic for at its bottom, the loop's test
// takes its place.
func (d *decoder) jump() {
	bottom := int(d.target(d.pc))
	entersLoop := d.wordAt(bottom).op() == lua.OP_TFORLOOP && int(d.target(bottom+1)) == d.pc+1
	if !entersLoop {
		d.emit(Instruction{Op: Jump, Target: int32(bottom)})
		return
	}
	top := d.pc
	d.loopTops[bottom] = top
	d.pc = bottom
	d.iterate(bottom)
	d.pc = top
}

// iterate spells out the step of a generic for as a call, which leaves the loop if it gives nil.
func (d *decoder) iterate(bottom int) {
	w := d.wordAt(bottom)
	first := w.a() + 3
	for i := range uint8(3) {
		d.emit(Instruction{Op: Move, A: first + i, B: Operand(w.a() + i)})
	}
	d.emit(Instruction{Op: Call, A: first, B: 2, C: w.c()})
	d.emit(Instruction{Op: JumpIfEqual, When: true, B: Operand(first), C: d.null, Target: int32(bottom + 2)})
	d.emit(Instruction{Op: Move, A: first - 1, B: Operand(first)})
}
