package native

var armFloatOps = [...]uint32{
	FromInteger: 0x9e620000,                  // scvtf d, x
	Add:         0x1e602800,                  // fadd
	Sub:         0x1e603800,                  // fsub
	Mul:         0x1e600800,                  // fmul
	Div:         0x1e601800,                  // fdiv
	Sqrt:        0x1e61c000,                  // fsqrt
	FMA:         0x1f400000,                  // fmadd
	FNMA:        0x1f408000,                  // fmsub
	Min:         0x1e600c00 | armMinus<<12,   // fcsel, because fmin treats NaN and zeros otherwise
	Max:         0x1e600c00 | armGreater<<12, // likewise
	Floor:       0x1e654000,                  // frintm
	Ceil:        0x1e64c000,                  // frintp
	Trunc:       0x1e65c000,                  // frintz
	And:         0x0e201c00,                  // and .8b
	Or:          0x0ea01c00,                  // orr .8b
	Xor:         0x2e201c00,                  // eor .8b
	IntAdd:      0x5ee08400,                  // add d
	Mul32:       0x2ea0c000,                  // umull .2d
	SwapHalves:  0x0ea00800,                  // rev64 .2s
	Less:        0x7ee0e400,                  // fcmgt, with the operands swapped
	LessEq:      0x7e60e400,                  // fcmge, likewise
	Equal:       0x5e60e400,                  // fcmeq
	NotLess:     0x7ee0e400,                  // as Less, then inverted
}

const (
	armCompareFloats = 0x1e602000 // fcmp
	armInvert        = 0x2e205800 // not .8b
	armSelectByOwn   = 0x2e601c00 // bsl
	armInsertIfSet   = 0x2ea01c00 // bit
	armInsertIfClear = 0x2ee01c00 // bif
)

func (m *arm) computeFloat(op Op, result register, a, b, c location) {
	opcode := armFloatOps[op]
	first := m.fetch(a, m.spare(a.class).register)
	var second, third register
	if b.kind != nowhere {
		second = m.fetch(b, armFloatB)
	}
	if c.kind != nowhere {
		third = m.fetch(c, armFloatC)
	}
	switch op {
	case Select:
		m.choose(result, first, second, third)
	case Min, Max:
		m.op(armCompareFloats, 0, first, second)
		m.op(opcode, result, first, second)
	case Less, LessEq:
		m.op(opcode, result, second, first)
	case NotLess:
		m.op(opcode, result, second, first)
		m.op(armInvert, result, result, 0)
	default:
		m.op(opcode|uint32(third)<<10, result, first, second)
	}
}

// choose picks the instruction that overwrites the operand which is already in the result's register.
func (m *arm) choose(result, mask, yes, no register) {
	switch result {
	case no:
		m.op(armInsertIfSet, result, yes, mask)
	case yes:
		m.op(armInsertIfClear, result, no, mask)
	default:
		m.move(registerLocation(Float, result), registerLocation(Float, mask))
		m.op(armSelectByOwn, result, yes, no)
	}
}
