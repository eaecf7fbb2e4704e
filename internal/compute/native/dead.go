package native

import "slices"

// dropDead removes the instructions and parameters that no store or branch depends on.
func (f *function) dropDead() {
	needed := f.findNeeded()
	for _, b := range f.blocks {
		b.instructions = slices.DeleteFunc(b.instructions, func(in instruction) bool {
			return in.result != 0 && !needed[in.result]
		})
		if b.end == endJump {
			b.operands = keepArguments(b.operands, b.next[0].parameters, needed)
		}
	}
	for _, b := range f.blocks {
		b.parameters = slices.DeleteFunc(b.parameters, func(v Value) bool { return !needed[v] })
	}
}

// keepArguments returns the arguments whose parameters are needed.
func keepArguments(arguments, parameters []Value, needed []bool) []Value {
	kept := arguments[:0]
	for i, parameter := range parameters {
		if needed[parameter] {
			kept = append(kept, arguments[i])
		}
	}
	return kept
}

// findNeeded reports, by value, whether a store or branch depends on it.
func (f *function) findNeeded() []bool {
	needed := make([]bool, len(f.values))
	pending := make([]Value, 0, len(f.values))
	need := func(values ...Value) {
		for _, v := range values {
			if !needed[v] && f.isVariable(v) {
				needed[v] = true
				pending = append(pending, v)
			}
		}
	}
	for _, b := range f.blocks {
		for i := range b.instructions {
			if in := &b.instructions[i]; in.op == opStore {
				need(in.args[:]...)
			}
		}
		if b.end == endBranch {
			need(b.operands...)
		}
	}
	for i := 0; i < len(pending); i++ {
		o := f.origins[pending[i]]
		if f.values[pending[i]].op != opParameter {
			need(o.block.instructions[o.index].args[:]...)
			continue
		}
		for _, from := range o.block.predecessors {
			need(from.operands[o.index])
		}
	}
	return needed
}
