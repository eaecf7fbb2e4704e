package native

type x86OperandKind uint8

const (
	x86Direct  x86OperandKind = iota // the register base
	x86Based                         // memory at base + offset
	x86Indexed                       // memory at base + 8 index + offset
	x86AtLabel                       // memory at the label whose number is offset
)

// x86Operand is what the ModRM byte and those after it name: a register or memory.
type x86Operand struct {
	kind        x86OperandKind
	base, index register
	offset      int32
}

func x86Register(r register) x86Operand { return x86Operand{kind: x86Direct, base: r} }
func x86Label(l label) x86Operand       { return x86Operand{kind: x86AtLabel, offset: int32(l)} }

// extensions returns the fourth bit of each register, in the order R, X, B that the REX and VEX prefixes have.
func (o x86Operand) extensions(r register) byte { return byte(r>>3<<2 | o.index>>3<<1 | o.base>>3) }

// vexOpcode holds, from its high byte down, the opcode map, the W and pp fields in their places in the prefix, and
// the opcode.
type vexOpcode uint32

// The fields of a vexOpcode.
const (
	vex0F   vexOpcode = 1 << 16
	vex0F38 vexOpcode = 2 << 16
	vex0F3A vexOpcode = 3 << 16
	vexW    vexOpcode = 0x80 << 8
	vex66   vexOpcode = 1 << 8
	vexF3   vexOpcode = 2 << 8
	vexF2   vexOpcode = 3 << 8
)

// word writes a 64-bit integer instruction. For some opcodes r is not a register, but more of the opcode.
func (x *x86) word(opcode byte, r register, o x86Operand) {
	x.put(0x48|o.extensions(r), opcode)
	x.operand(r, o, 0)
}

// vex writes a scalar or 128-bit instruction. The source is 0 where the instruction has no such operand.
func (x *x86) vex(opcode vexOpcode, r, source register, o x86Operand) {
	x.vexPrefix(opcode, r, source, o)
	x.operand(r, o, 0)
}

// vexWith is vex for an instruction that ends in an immediate byte.
func (x *x86) vexWith(opcode vexOpcode, r, source register, o x86Operand, immediate byte) {
	x.vexPrefix(opcode, r, source, o)
	x.operand(r, o, 1)
	x.put(immediate)
}

func (x *x86) vexPrefix(opcode vexOpcode, r, source register, o x86Operand) {
	inverted := ^o.extensions(r) << 5
	last := byte(opcode>>8) | byte(^source&15)<<3
	fitsTwoBytes := opcode&^0xffff == vex0F && opcode&vexW == 0 && o.base < 8 && o.index < 8
	if fitsTwoBytes {
		x.put(0xc5, inverted&0x80|last, byte(opcode))
	} else {
		x.put(0xc4, inverted|byte(opcode>>16), last, byte(opcode))
	}
}

// operand writes the ModRM byte and what goes with it. A label's distance is counted from the end of the
// instruction, so the number of bytes that will follow is needed.
func (x *x86) operand(r register, o x86Operand, following int32) {
	field := byte(r&7) << 3
	switch o.kind {
	case x86Direct:
		x.put(0xc0 | field | byte(o.base&7))
	case x86AtLabel:
		x.put(0x05 | field)
		x.putReference(uint32(-following), label(o.offset))
	default:
		x.memoryOperand(field, o)
	}
}

func (x *x86) memoryOperand(field byte, o x86Operand) {
	const (
		noOffset, shortOffset, longOffset = 0x00, 0x40, 0x80
		sibFollows                        = 4 // so RSP and R12 need a SIB byte to be a base
		noBase                            = 5 // without an offset; so RBP and R13 need one
		timesEight, noIndex               = 3 << 6, 4 << 3
	)
	base := byte(o.base & 7)
	mode := byte(longOffset)
	if o.offset == 0 && base != noBase {
		mode = noOffset
	} else if o.offset == int32(int8(o.offset)) {
		mode = shortOffset
	}
	switch {
	case o.kind == x86Indexed:
		x.put(mode|field|sibFollows, timesEight|byte(o.index&7)<<3|base)
	case base == sibFollows:
		x.put(mode|field|sibFollows, noIndex|base)
	default:
		x.put(mode | field | base)
	}
	switch mode {
	case shortOffset:
		x.put(byte(o.offset))
	case longOffset:
		x.put32(uint32(o.offset))
	}
}

func (x *x86) finish() ([]byte, error) {
	x.putPool(16) // the operations on bits read 16 bytes
	x.link(func(bits uint32, distance int32) uint32 { return bits + uint32(distance-4) })
	return x.text, nil
}
