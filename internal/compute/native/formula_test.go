package native

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ledseq/ledseq/internal/compute/vec"
)

// evalTakes reports whether vec.Eval handles an operation.
func evalTakes(op vec.Op) (takes bool) {
	defer func() { takes = recover() == nil }()
	vec.Eval(op, 1, 1, 1, 1)
	return true
}

// The shared words of formulaGraph, after the four inputs.
const (
	resultWord = 4
	oddWord    = 5
)

// formulaGraph takes as constants the inputs whose bits are set, and loads the others.
func formulaGraph(op vec.Op, constants int, in [4]float64) *Graph {
	g := NewGraph()
	args := make([]Value, op.Inputs())
	for i := range args {
		args[i] = g.Load(Float, shared(i))
		if constants>>i&1 != 0 {
			args[i] = g.Number(in[i])
		}
	}
	result, odd := g.Formula(op, args...)
	if odd == 0 {
		odd = g.Number(0)
	}
	g.Store(shared(resultWord), result)
	g.Store(shared(oddWord), odd)
	g.Return(0)
	return g
}

// checkFormula runs the code on the inputs, and reports whether they were odd.
func checkFormula(t *testing.T, op vec.Op, code *Code, in [4]float64) bool {
	t.Helper()
	frame := make([]uint64, code.FrameWords())
	for i, n := range in {
		frame[i] = asBits(n)
	}
	code.Start(frame)
	if odd := frame[oddWord]; odd != 0 {
		if odd != allOnes || !op.HasOdd() {
			t.Fatalf("%v%v: odd is %#x", op, in, odd)
		}
		return true
	}
	got := frame[resultWord]
	want := asBits(vec.Eval(op, in[0], in[1], in[2], in[3]))
	if op.GivesMask() {
		want = maskOf(want != 0)
	}
	bothNaN := !op.GivesMask() && math.IsNaN(asFloat(got)) && math.IsNaN(asFloat(want))
	if got != want && !bothNaN {
		t.Fatalf("%v%v is %v (%#x), want %v (%#x)", op, in, asFloat(got), got, asFloat(want), want)
	}
	return false
}

func TestFormulasMatchEval(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	inputs := func() [4]float64 {
		return [4]float64{randomNumber(random), randomNumber(random), randomNumber(random), randomNumber(random)}
	}
	for op := range vec.OpCount {
		if !evalTakes(op) {
			continue
		}
		code := mustCompile(t, formulaGraph(op, 0, [4]float64{}))
		usual := 0
		for range 1000 {
			if !checkFormula(t, op, code, inputs()) {
				usual++
			}
		}
		if usual < 100 {
			t.Errorf("%v: only %d of 1000 inputs are not odd", op, usual)
		}
		for constants := range 64 {
			in := inputs()
			checkFormula(t, op, mustCompile(t, formulaGraph(op, constants, in)), in)
		}
	}
}

func TestFormulaOfConstantsIsConstant(t *testing.T) {
	for op := range vec.OpCount {
		if !evalTakes(op) {
			continue
		}
		for _, n := range awkwardNumbers {
			g := NewGraph()
			result, odd := g.Formula(op, g.Number(n), g.Number(2), g.Number(n), g.Number(3))
			if _, constant := g.ConstantBits(result); !constant || odd != 0 || len(g.Current.instructions) > 0 {
				t.Errorf("%v of %v: constant is %t and odd is %d, after %d instructions", op, n, constant, odd, len(g.Current.instructions))
			}
		}
	}
}
