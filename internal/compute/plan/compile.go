package plan

import (
	"math"
	"slices"
	"unsafe"

	"github.com/ledseq/ledseq/internal/compute/vec"
)

// Outputs is the number of results a program can have: red, green, blue and alpha.
const Outputs = 4

// mostRegisters bounds a worker's batches at 40 MB.
const mostRegisters = 1 << 14

// place is where a batch is: a register from 0 up, or below 0 an output, and then an input.
type place int32

const unplaced place = math.MinInt32

func outputPlace(output int) place { return place(-1 - output) }
func inputPlace(input int) place   { return place(-1 - Outputs - input) }

// instruction is a node with its operands placed. Masks have registers of their own, of which 0 is
// None and 1 is All.
type instruction struct {
	operation
	dst, guard place
}

// Program is a compiled graph. Its zero value is ready for Compile, which reuses its memory.
type Program struct {
	code           []instruction
	inputs, tables []unsafe.Pointer
	lookups        []lookup
	batches, masks registers
	version        int
	bound          []binding // by worker

	uses   []int32 // by node
	places []place // by node
}

// registers hands out the most lately freed first, as it is the likeliest to be in cache.
type registers struct {
	count place
	free  []place
}

func (r *registers) take() place {
	if last := len(r.free) - 1; last >= 0 {
		taken := r.free[last]
		r.free = r.free[:last]
		return taken
	}
	r.count++
	return r.count - 1
}

func isMask(op vec.Op) bool { return op >= opAnd || op < vec.OpCount && op.GivesMask() }

func isGuarded(op vec.Op) bool { return op < vec.OpCount || op == opLookup }

func (o *operation) takesMask(operand int) bool {
	return o.op >= opAnd || o.op == vec.Select && operand == 0
}

// Len returns the number of steps that a batch takes.
func (p *Program) Len() int { return len(p.code) }

// Compile turns the builder's graph, which it uses up, into a program with the given results, for
// some workers to run. It reports false if too many values are needed at once.
func (p *Program) Compile(b *Builder, results []Num, workers int) bool {
	var roots [Outputs]int32
	b.Guard = All
	for output, result := range results {
		if result.Uniform() || b.nodes[result.Node].op == opInput || slices.Contains(roots[:output], result.Node) {
			result = b.record(vec.Copy, uint64(1+output), result)
		}
		roots[output] = result.Node
	}
	nodes := b.nodes
	p.uses = slices.Grow(p.uses[:0], len(nodes))[:len(nodes)]
	p.places = slices.Grow(p.places[:0], len(nodes))[:len(nodes)]
	clear(p.uses)
	for id := range p.places {
		p.places[id] = unplaced
	}
	p.places[None], p.places[All] = place(None), place(All)
	p.uses[None], p.uses[All] = 1, 1 // never freed
	for output, root := range roots[:len(results)] {
		p.uses[root], p.places[root] = 2, outputPlace(output) // never fused away
	}
	p.countUses(nodes)
	for id := range nodes {
		if p.uses[id] > 0 {
			p.fuse(nodes, &nodes[id])
		}
	}

	p.code = p.code[:0]
	p.inputs = append(p.inputs[:0], b.inputs...)
	p.tables = append(p.tables[:0], b.tables...)
	p.lookups = append(p.lookups[:0], b.lookups...)
	p.batches = registers{0, p.batches.free[:0]}
	p.masks = registers{place(All) + 1, p.masks.free[:0]}
	for id := int(All) + 1; id < len(nodes); id++ {
		if n := &nodes[id]; n.op == opInput {
			p.places[id] = inputPlace(int(n.args[0]))
		} else if p.uses[id] > 0 {
			p.place(nodes, id)
		}
	}
	p.version++
	for len(p.bound) < workers {
		p.bound = append(p.bound, binding{})
	}
	return p.batches.count <= mostRegisters
}

func (p *Program) countUses(nodes []node) {
	for id := len(nodes) - 1; id > int(All); id-- {
		n := &nodes[id]
		if n.op == opTrap || n.op == opLookup { // either may stop the program
			p.uses[id]++
		}
		if p.uses[id] == 0 {
			continue
		}
		if isGuarded(n.op) {
			p.uses[n.guard]++
		}
		for i, arg := range n.args[:n.count] {
			if n.form>>i&1 == 0 {
				p.uses[arg]++
			}
		}
	}
}

// place gives a node's operands and result their registers, and appends its instruction.
func (p *Program) place(nodes []node, id int) {
	n := &nodes[id]
	p.code = append(p.code, instruction{operation: n.operation, dst: p.places[id], guard: place(All)})
	in := &p.code[len(p.code)-1]
	switch {
	case n.op == opTrap:
		in.dst = place(None)
	case isMask(n.op):
		in.dst = p.masks.take()
	case in.dst == unplaced && n.op != opLookup && n.op.HasOdd():
		in.dst = p.batches.take()
	}
	if isGuarded(n.op) {
		in.guard = p.places[n.guard]
		p.release(nodes, uint64(n.guard))
	}
	for i, arg := range n.args[:n.count] {
		if n.form>>i&1 == 0 {
			in.args[i] = uint64(p.places[arg])
			p.release(nodes, arg)
		}
	}
	if in.dst == unplaced {
		in.dst = p.batches.take()
	}
	p.places[id] = in.dst
	if n.op == opLookup {
		p.release(nodes, uint64(id))
	}
	// A select onto its own "no" has nothing to do in blocks where its mask is empty.
	if n.op == vec.Select && n.form&0b100 == 0 && place(in.args[2]) == in.dst {
		in.guard = place(in.args[0])
	}
}

func (p *Program) release(nodes []node, id uint64) {
	p.uses[id]--
	if p.uses[id] > 0 || p.places[id] < 0 {
		return
	}
	pool := &p.batches
	if isMask(nodes[id].op) {
		pool = &p.masks
	}
	pool.free = append(pool.free, p.places[id])
}
