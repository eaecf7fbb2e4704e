package native

import (
	"fmt"
	"math"

	"github.com/ledseq/ledseq/internal/compute/vec"
)

var primOps = [...]Op{
	vec.PrimAdd: Add, vec.PrimSub: Sub, vec.PrimMul: Mul, vec.PrimDiv: Div, vec.PrimSqrt: Sqrt,
	vec.PrimFMA: FMA, vec.PrimFNMA: FNMA, vec.PrimMin: Min, vec.PrimMax: Max,
	vec.PrimFloor: Floor, vec.PrimCeil: Ceil, vec.PrimTrunc: Trunc, vec.PrimSelect: Select,
	vec.PrimAnd: And, vec.PrimOr: Or, vec.PrimXor: Xor, vec.PrimIntAdd: IntAdd,
	vec.PrimShiftLeft: ShiftLeft, vec.PrimShiftRight: ShiftRight, vec.PrimMul32: Mul32, vec.PrimSwapHalves: SwapHalves,
	vec.PrimLess: Less, vec.PrimLessEq: LessEq, vec.PrimEqual: Equal, vec.PrimNotLess: NotLess,
}

// Formula adds one lane of a kernel to the current block. The result has the bits that [vec.Eval] gives, except
// that it is a mask where the operation gives one, and that a NaN may be another NaN.
//
// Odd is 0, or a mask that is set where the result is wrong and vec.Eval must be asked instead. If all the arguments
// are constants then so is the result, and odd is 0.
//
// The operation must be one that vec.Eval takes, or [vec.Select]. Arguments past its inputs are ignored.
func (g *Graph) Formula(op vec.Op, args ...Value) (result, odd Value) {
	formula := op.Formula()
	if len(formula.Steps) == 0 || len(args) < op.Inputs() {
		panic(fmt.Sprintf("native: there is no formula for %v with %d arguments", op, len(args)))
	}
	values := make([]Value, 0, 64)
	for _, step := range formula.Steps {
		values = append(values, g.formulaStep(step, args, values))
	}
	result = values[formula.Result]
	if !op.HasOdd() || g.isConstant(values[formula.Odd], 0) {
		return result, 0
	}
	if in, ok := g.constantsOf(args[:op.Inputs()]); ok {
		number := math.Float64frombits
		return g.Number(vec.Eval(op, number(in[0]), number(in[1]), number(in[2]), number(in[3]))), 0
	}
	return result, values[formula.Odd]
}

// formulaStep adds a step, given the values of those before it.
func (g *Graph) formulaStep(step vec.Step, args, earlier []Value) Value {
	switch step.Prim {
	case vec.PrimInput:
		return args[step.Args[0]]
	case vec.PrimConstant:
		return g.Constant(Float, step.Bits())
	}
	op := primOps[step.Prim]
	if op.isShift() {
		return g.doOrFold(op, earlier[step.Args[0]], g.Constant(Word, uint64(step.Args[1])))
	}
	var operands [3]Value
	count := len(signatures[op])
	for i := range count {
		operands[i] = earlier[step.Args[i]]
	}
	return g.doOrFold(op, operands[:count]...)
}
