package native

// x86Arithmetic picks one of the eight classic integer operations.
type x86Arithmetic byte

const (
	x86Add     x86Arithmetic = 0
	x86Or      x86Arithmetic = 1
	x86And     x86Arithmetic = 4
	x86Sub     x86Arithmetic = 5
	x86Compare x86Arithmetic = 7
)

var x86WordOps = [...]x86Arithmetic{WordAdd: x86Add, WordSub: x86Sub, WordAnd: x86And, WordOr: x86Or}

// arithmetic does an operation on a register and b, and leaves the result in the register.
func (x *x86) arithmetic(op x86Arithmetic, r register, b location) {
	switch {
	case b.kind == inCode && b.bits == uint64(int8(b.bits)):
		x.word(0x83, register(op), x86Register(r))
		x.put(byte(b.bits))
	case isX86Immediate(b):
		x.word(0x81, register(op), x86Register(r))
		x.put32(uint32(b.bits))
	default:
		x.word(byte(op)<<3|0x03, r, x.operandAt(b))
	}
}

func (x *x86) computeWord(op Op, to, a, b location) {
	const truncate = vex0F | vexF2 | vexW | 0x2c // vcvttsd2si
	if op != WordSub && op != ToInteger && (to == b || a.kind == inCode) {
		a, b = b, a
	}
	result := registerLocation(Word, to.registerOr(x86Scratch))
	if result == b && result != a {
		result = x.spare(Word) // or copying a would overwrite b
	}
	switch {
	case op == ToInteger:
		x.vex(truncate, result.register, 0, x.operandAt(a))
	case op == WordAdd && a.kind == inRegister && a != result && isX86Immediate(b):
		x.word(x86LoadAddress, result.register, x86Operand{kind: x86Based, base: a.register, offset: int32(b.bits)})
	default:
		x.move(result, a)
		x.arithmetic(x86WordOps[op], result.register, b)
	}
	x.move(to, result)
}

func (x *x86) shiftWord(op Op, to, a location, count uint8) {
	const shift, left, right = 0xc1, 4, 5
	direction := register(left)
	if op == WordShiftRight {
		direction = right
	}
	result := registerLocation(Word, to.registerOr(x86Scratch))
	x.move(result, a)
	x.word(shift, direction, x86Register(result.register))
	x.put(count)
	x.move(to, result)
}
