package bytecode

import "math/bits"

// Registers is a set of a function's registers.
type Registers [4]uint64

// Has reports whether a register is in the set.
func (s *Registers) Has(register int) bool {
	return register < 256 && s[register>>6]>>(register&63)&1 != 0
}

// Empty reports whether the set has none.
func (s *Registers) Empty() bool { return *s == Registers{} }

// add adds an operand, unless it is a constant.
func (s *Registers) add(o Operand) {
	if o >= 0 {
		s[o>>6] |= 1 << (o & 63)
	}
}

// span returns count registers from the first.
func span(first uint8, count int32) (s Registers) {
	for register := int32(first); register < min(int32(first)+count, 256); register++ {
		s.add(register)
	}
	return s
}

// from returns all the registers from the first up.
func from(first uint8) (s Registers) {
	for i := range s {
		s[i] = ^uint64(0) << max(int(first)-64*i, 0)
	}
	return s
}

func (s Registers) union(other Registers) Registers {
	return Registers{s[0] | other[0], s[1] | other[1], s[2] | other[2], s[3] | other[3]}
}

func (s Registers) without(other Registers) Registers {
	return Registers{s[0] &^ other[0], s[1] &^ other[1], s[2] &^ other[2], s[3] &^ other[3]}
}

// end returns one past the highest register.
func (s Registers) end() int {
	for i := len(s) - 1; i >= 0; i-- {
		if s[i] != 0 {
			return 64*i + bits.Len64(s[i])
		}
	}
	return 0
}

// operands returns the places in an instruction that may name either a register or a constant.
func (in *Instruction) operands() []*Operand {
	switch in.Op {
	case Move, Negate, Not, Length, JumpIfTrue:
		return []*Operand{&in.B}
	case SetUpvalue, SetGlobal:
		return []*Operand{&in.C}
	case GetField, SetField, GetIndex, SetIndex, Add, Sub, Mul, Div, Mod, Pow, JumpIfEqual, JumpIfLess, JumpIfAtMost:
		return []*Operand{&in.B, &in.C}
	}
	return nil
}

// reads returns the registers that an instruction reads, but for those that make it Open.
func (f *Function) reads(in *Instruction) (s Registers) {
	switch in.Op {
	case SetField, SetIndex:
		s.add(Operand(in.A))
	case Call, SetList:
		s = span(in.A, in.B+1)
	case Return:
		s = span(in.A, in.B)
	case ForPrepare, ForLoop:
		s = span(in.A, 3)
	case Closure:
		s = f.captured(in)
	}
	for _, o := range in.operands() {
		s.add(*o)
	}
	return s
}

// captured returns the registers that a Closure instruction shares with its closure.
func (f *Function) captured(in *Instruction) (s Registers) {
	for _, capture := range f.Captures[in.C] {
		if capture.IsRegister {
			s.add(Operand(capture.Number))
		}
	}
	return s
}

// givesOne reports whether all that the instruction does to registers is to set A, last of all.
func (in *Instruction) givesOne() bool {
	switch in.Op {
	case Move, GetUpvalue, GetGlobal, GetField, GetIndex, NewTable, Closure, Add, Sub, Mul, Div, Mod, Pow, Negate, Not, Length:
		return true
	}
	return false
}

// Writes returns the registers that the instruction gives values to.
func (in *Instruction) Writes() (s Registers) {
	switch {
	case in.givesOne():
		s.add(Operand(in.A))
	case in.Op == Call, in.Op == VarArg:
		s = span(in.A, max(in.C, 1))
	case in.Op == ForPrepare:
		s = span(in.A, 4)
	case in.Op == ForLoop:
		s.add(Operand(in.A))
		s.add(Operand(in.A + 3))
	}
	return s
}

// spoils returns the registers whose old values are gone after the instruction.
func (in *Instruction) spoils() Registers {
	if in.Op == Call || in.Op == VarArg && in.C == All {
		return from(in.A)
	}
	return in.Writes()
}

// WrittenIn returns the registers that the instructions from first up to end may change.
func (f *Function) WrittenIn(first, end int) (s Registers) {
	for at := first; at < end; at++ {
		s = s.union(f.Code[at].spoils())
	}
	return s
}
