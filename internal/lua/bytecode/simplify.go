package bytecode

import lua "github.com/yuin/gopher-lua"

// targets reports which instructions are jumped to.
func (f *Function) targets() []bool {
	jumpedTo := make([]bool, len(f.Code))
	for _, in := range f.Code {
		if in.Jumps() {
			jumpedTo[in.Target] = true
		}
	}
	return jumpedTo
}

// joinJumps makes one instruction of a test that only skips a jump.
func (f *Function) joinJumps() {
	jumpedTo := f.targets()
	for at := range len(f.Code) - 1 {
		test := &f.Code[at]
		next := &f.Code[at+1]
		isTest := test.Op >= JumpIfTrue && test.Op <= JumpIfAtMost
		if isTest && int(test.Target) == at+2 && next.Op == Jump && !jumpedTo[at+1] {
			test.When = !test.When
			test.Target = next.Target
			next.Op = nothing
		}
	}
	f.compact()
}

// copied says that a register holds the same as an operand.
type copied struct {
	register uint8
	original Operand
}

// propagateCopies makes instructions read the original of a copy, between one jump target and the next.
func (f *Function) propagateCopies() {
	jumpedTo := f.targets()
	var copies []copied
	for at := range f.Code {
		in := &f.Code[at]
		if jumpedTo[at] {
			copies = copies[:0]
		}
		for _, c := range copies {
			in.replace(c)
		}
		f.noteConstantKey(in)

		// A shared register can be changed by whatever is called.
		lost := in.spoils().union(f.Shared[at])
		if in.Op == Closure {
			lost = lost.union(f.captured(in))
		}
		if in.Op == Move {
			copies = append(dropCopies(copies, in.Writes()), copied{in.A, in.B})
			lost = f.Shared[at]
		}
		copies = dropCopies(copies, lost)
	}
}

func dropCopies(copies []copied, lost Registers) []copied {
	kept := copies[:0]
	for _, c := range copies {
		if !lost.Has(int(c.register)) && (c.original < 0 || !lost.Has(int(c.original))) {
			kept = append(kept, c)
		}
	}
	return kept
}

func (in *Instruction) replace(c copied) {
	for _, o := range in.operands() {
		if *o == Operand(c.register) {
			*o = c.original
		}
	}
	if in.Op == SetIndex && in.A == c.register && c.original >= 0 {
		in.A = uint8(c.original)
	}
}

// noteConstantKey picks the faster instruction for a key that is a constant string.
func (f *Function) noteConstantKey(in *Instruction) {
	isText := func(o Operand) bool { return o < 0 && f.Constants[^o].Type() == lua.LTString }
	if in.Op == GetIndex && isText(in.C) {
		in.Op = GetField
	} else if in.Op == SetIndex && isText(in.B) {
		in.Op = SetField
	}
}

// removeCopies drops moves that nothing reads, and has a result that is only moved go straight to its place.
func (f *Function) removeCopies() {
	for at := range f.Code {
		in := &f.Code[at]
		live := f.liveAfter(at)
		unread := in.Op == Move && !live.Has(int(in.A))
		if unread || in.Op == Close && f.Shared[at].end() <= int(in.A) {
			in.Op = nothing
		}
	}
	f.compact()
	f.findShared()
	f.findLive()

	jumpedTo := f.targets()
	for at := 1; at < len(f.Code); at++ {
		before := &f.Code[at-1]
		move := &f.Code[at]
		live := f.liveAfter(at)
		isResult := move.Op == Move && before.givesOne() && move.B == Operand(before.A)
		if isResult && !jumpedTo[at] && !live.Has(int(before.A)) {
			before.A = move.A
			move.Op = nothing
		}
	}
	f.compact()
}

// compact closes the gaps that removed instructions have left.
func (f *Function) compact() {
	places := make([]int32, len(f.Code))
	count := int32(0)
	for at, in := range f.Code {
		places[at] = count
		if in.Op != nothing {
			f.Code[count] = in
			f.Origins[count] = f.Origins[at]
			count++
		}
	}
	f.Code = f.Code[:count]
	f.Origins = f.Origins[:count]
	for at := range f.Code {
		if in := &f.Code[at]; in.Jumps() {
			in.Target = places[in.Target]
		}
	}
}
