package plan

import (
	"math"

	"github.com/ledseq/ledseq/internal/compute/vec"
)

// A simple kernel spends its time on loads and stores, so two steps in one take little longer than one.

// fusions is indexed by the first step (add, subtract, multiply), then by the second (add, subtract,
// subtract from, multiply).
var fusions = [3][4]vec.Op{
	{vec.AddAdd, vec.AddSub, vec.AddFrom, vec.AddMul},
	{vec.SubAdd, vec.SubSub, vec.SubFrom, vec.SubMul},
	{vec.MulAdd, vec.MulSub, vec.MulFrom, vec.MulMul},
}

// fuse folds into a node the operands that nothing else uses.
func (p *Program) fuse(nodes []node, outer *node) {
	switch outer.op {
	case vec.Add, vec.Sub, vec.Mul:
		p.fusePair(nodes, outer)
		if outer.op == vec.Add {
			p.fuseProduct(nodes, outer)
		}
	case vec.Floor:
		p.fuseScale(nodes, outer, vec.FloorScaled)
	case vec.Abs:
		p.fuseScale(nodes, outer, vec.AbsScaled)
	case vec.Fract:
		p.fuseScale(nodes, outer, vec.FractScaled)
	case vec.Less:
		if sum := p.own(nodes, outer, 0); sum != nil && sum.op == vec.Add && sum.form == 0 && outer.form == 0b10 {
			p.absorb(nodes, outer, 0)
			outer.operation = operation{op: vec.AddLess, count: 3, form: 0b100, args: [4]uint64{sum.args[0], sum.args[1], outer.args[1]}}
		}
	}
}

// own returns an operand's node, if nothing else uses it.
func (p *Program) own(nodes []node, outer *node, side int) *node {
	if id := outer.args[side]; outer.form>>side&1 == 0 && p.uses[id] == 1 {
		return &nodes[id]
	}
	return nil
}

func (p *Program) fuseScale(nodes []node, outer *node, fused vec.Op) {
	inner := p.own(nodes, outer, 0)
	if inner == nil {
		return
	}
	args := inner.args
	switch {
	case inner.op == vec.Add && inner.form == 0b10:
		args[1], args[2] = math.Float64bits(1), args[1]
	case inner.op == vec.Mul && inner.form == 0b10:
		args[2] = math.Float64bits(negativeZero)
	case inner.op != vec.MulAdd || inner.form != 0b110:
		return
	}
	p.absorb(nodes, outer, 0)
	outer.operation = operation{op: fused, count: 3, form: 0b110, args: args}
}

func (p *Program) fuseProduct(nodes []node, sum *node) {
	for side := range 2 {
		if product := p.own(nodes, sum, side); product != nil && product.op == vec.MulMul {
			p.absorb(nodes, sum, side)
			sum.operation = operation{op: vec.MulMulAdd, count: 4, form: product.form | sum.form>>(1-side)&1<<3,
				args: [4]uint64{product.args[0], product.args[1], product.args[2], sum.args[1-side]}}
			return
		}
	}
}

func (p *Program) fusePair(nodes []node, outer *node) {
	var inner [2]*node
	for side := range inner {
		if n := p.own(nodes, outer, side); n != nil && n.op >= vec.Add && n.op <= vec.Mul {
			inner[side] = n
		}
	}
	left, right := inner[0], inner[1]
	if left != nil && right != nil && left.op == vec.Mul && right.op == vec.Mul && outer.op != vec.Mul {
		p.absorb(nodes, outer, 0)
		p.absorb(nodes, outer, 1)
		op := vec.Dot
		if outer.op == vec.Sub {
			op = vec.Cross
		}
		outer.operation = operation{op: op, count: 4, form: left.form | right.form<<2,
			args: [4]uint64{left.args[0], left.args[1], right.args[0], right.args[1]}}
		return
	}
	for side, first := range inner {
		if first == nil {
			continue
		}
		second := int(outer.op - vec.Add)
		if outer.op == vec.Mul || outer.op == vec.Sub && side == 1 {
			second++
		}
		p.absorb(nodes, outer, side)
		outer.operation = operation{op: fusions[first.op-vec.Add][second], count: 3, form: first.form | outer.form>>(1-side)&1<<2,
			args: [4]uint64{first.args[0], first.args[1], outer.args[1-side]}}
		return
	}
}

// absorb retires an operand's node. Its own operands keep their uses, which pass to the outer node.
func (p *Program) absorb(nodes []node, outer *node, side int) {
	id := outer.args[side]
	p.uses[id] = 0
	p.uses[nodes[id].guard]--
}
