package plan

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ledseq/ledseq/internal/compute/vec"
)

// awkward are the numbers at which a shortcut applies, or a result is a zero.
var awkward = []float64{
	0, negativeZero, 0, negativeZero, 1, -1, 0.5, -0.5, 2, -2, 3, -3, 4, 6, -6, 0.1, 1e-200, -1e-200, 1e300,
	math.Inf(1), math.Inf(-1), math.NaN(),
}

func sample(random *rand.Rand) float64 {
	if random.IntN(5) == 0 {
		return random.NormFloat64() * 4
	}
	return awkward[random.IntN(len(awkward))]
}

// operator is one operation twice over: through a builder, and on plain numbers with no shortcut.
type operator struct {
	build func(b *Builder, x, y Num) Num
	plain func(x, y float64) float64
}

func evaluated(op vec.Op) func(x, y float64) float64 {
	return func(x, y float64) float64 { return vec.Eval(op, x, y, 0, 0) }
}

func kernelOperator(op vec.Op) operator {
	build := func(b *Builder, x, y Num) Num { return b.Do(op, []Num{x, y}[:op.Inputs()]...) }
	return operator{build, evaluated(op)}
}

// fusable are the operators that fusions are made of.
var fusable = []operator{
	{(*Builder).Add, func(x, y float64) float64 { return x + y }},
	{(*Builder).Sub, func(x, y float64) float64 { return x - y }},
	{(*Builder).Mul, func(x, y float64) float64 { return x * y }},
}

var others = []operator{
	{(*Builder).Div, func(x, y float64) float64 { return x / y }},
	{(*Builder).Mod, evaluated(vec.Mod)},
	{(*Builder).Pow, evaluated(vec.Pow)},
	{func(b *Builder, x, _ Num) Num { return b.Neg(x) }, func(x, _ float64) float64 { return -x }},
	kernelOperator(vec.Floor), kernelOperator(vec.Ceil), kernelOperator(vec.Abs), kernelOperator(vec.Fract),
	kernelOperator(vec.Min), kernelOperator(vec.Max), kernelOperator(vec.Sqrt), kernelOperator(vec.Sin),
	kernelOperator(vec.Atan2),
}

var comparisons = []struct {
	build func(b *Builder, x, y Num) Mask
	plain func(x, y float64) bool
}{
	{(*Builder).Less, func(x, y float64) bool { return x < y }},
	{(*Builder).Equal, func(x, y float64) bool { return x == y }},
	{func(b *Builder, x, y Num) Mask { return b.Not(b.LessEq(x, y)) }, func(x, y float64) bool { return !(x <= y) }},
}

const testLanes = 64

// formula is a number in a builder, and what it should be in each lane.
type formula struct {
	num  Num
	want [testLanes]float64
}

func randomLeaf(b *Builder, random *rand.Rand) (f formula) {
	if random.IntN(2) == 0 {
		f.num = Const(sample(random))
		for lane := range f.want {
			f.want[lane] = f.num.Value
		}
		return f
	}
	values := vec.Alloc(testLanes)
	for lane := range values {
		values[lane] = sample(random)
	}
	copy(f.want[:], values)
	f.num = b.Input(values)
	return f
}

func randomFormula(b *Builder, random *rand.Rand, depth int) (f formula) {
	if depth == 0 || random.IntN(4) == 0 {
		return randomLeaf(b, random)
	}
	x := randomFormula(b, random, depth-1)
	y := randomFormula(b, random, depth-1)
	if random.IntN(6) == 0 {
		test := comparisons[random.IntN(len(comparisons))]
		yes := randomFormula(b, random, depth-1)
		f = randomFormula(b, random, depth-1)
		f.num = b.Select(test.build(b, x.num, y.num), yes.num, f.num)
		for lane := range f.want {
			if test.plain(x.want[lane], y.want[lane]) {
				f.want[lane] = yes.want[lane]
			}
		}
		return f
	}
	operators := [][]operator{fusable, others}[random.IntN(2)]
	op := operators[random.IntN(len(operators))]
	f.num = op.build(b, x.num, y.num)
	for lane := range f.want {
		f.want[lane] = op.plain(x.want[lane], y.want[lane])
	}
	return f
}

// Through every shortcut and fusion, a program must give the bits of one plain operation after another.
func TestProgramsMatchPlainArithmetic(t *testing.T) {
	formulas := 30_000
	if testing.Short() {
		formulas = 3000
	}
	for _, set := range vec.Sets() {
		var b Builder
		var program Program
		random := rand.New(rand.NewPCG(1, 2))
		worker := NewWorker(0, set)
		outputs := [Outputs][]float64{vec.Alloc(vec.Lanes)}
		for range formulas {
			b.Reset()
			f := randomFormula(&b, random, 3)
			program.Compile(&b, []Num{f.num}, 1)
			program.Run(worker, 0, testLanes, &outputs)
			for lane, want := range f.want {
				got := outputs[0][lane]
				if math.Float64bits(got) != math.Float64bits(want) && (!math.IsNaN(got) || !math.IsNaN(want)) {
					t.Fatalf("with %s kernels, lane %d is %v, want %v:\n%v", set.Name, lane, got, want, &program)
				}
			}
		}
	}
}
