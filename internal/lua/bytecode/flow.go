package bytecode

// successors returns the instructions that may come after one. It fills the slice that it is given.
func (f *Function) successors(at int, next []int) []int {
	in := &f.Code[at]
	next = next[:0]
	if in.Op != Jump && in.Op != Return {
		next = append(next, at+1)
	}
	if in.Jumps() {
		next = append(next, int(in.Target))
	}
	return next
}

// findShared follows captured registers from each Closure to where they are closed.
func (f *Function) findShared() {
	f.Shared = make([]Registers, len(f.Code))
	next := make([]int, 2)
	for changed := len(f.Captures) > 0; changed; {
		changed = false
		for at := range f.Code {
			after := f.Shared[at]
			switch in := &f.Code[at]; in.Op {
			case Closure:
				after = after.union(f.captured(in))
			case Close:
				after = after.without(from(in.A))
			}
			for _, to := range f.successors(at, next) {
				joined := f.Shared[to].union(after)
				changed = changed || to <= at && joined != f.Shared[to]
				f.Shared[to] = joined
			}
		}
	}
}

// findLive counts a shared register as live, since any call may read it.
func (f *Function) findLive() {
	f.Live = make([]Registers, len(f.Code))
	for changed := true; changed; {
		changed = false
		for at := len(f.Code) - 1; at >= 0; at-- {
			in := &f.Code[at]
			live := f.liveAfter(at).without(in.spoils()).union(f.reads(in)).union(f.Shared[at])
			changed = changed || live != f.Live[at]
			f.Live[at] = live
		}
	}
}

func (f *Function) liveAfter(at int) (live Registers) {
	var room [2]int
	for _, to := range f.successors(at, room[:]) {
		live = live.union(f.Live[to])
	}
	return live
}

// findLoops takes a loop to be the instructions from a jump's target down to the last jump back to it.
func (f *Function) findLoops() {
	f.LoopEnds = make([]int32, len(f.Code))
	for at, in := range f.Code {
		if in.Jumps() && int(in.Target) <= at {
			f.LoopEnds[in.Target] = int32(at + 1)
		}
	}
	// innermost has, for each instruction, the top of the smallest loop that has it below its top.
	innermost := make([]int, len(f.Code))
	var tops []int
	for at, end := range f.LoopEnds {
		for len(tops) > 0 && int(f.LoopEnds[tops[len(tops)-1]]) <= at {
			tops = tops[:len(tops)-1]
		}
		innermost[at] = -1
		if len(tops) > 0 {
			innermost[at] = tops[len(tops)-1]
			f.Tangled = f.Tangled || end > f.LoopEnds[innermost[at]]
		}
		if end > 0 {
			tops = append(tops, at)
		}
	}
	for at, in := range f.Code {
		if in.Jumps() && innermost[in.Target] >= 0 {
			top := innermost[in.Target]
			f.Tangled = f.Tangled || at < top || at >= int(f.LoopEnds[top])
		}
	}
}
