package plan

import (
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"weak"

	"github.com/ledseq/ledseq/internal/compute/fused"
	"github.com/ledseq/ledseq/internal/compute/vec"
)

// eachFuser runs a test for each instruction set that can be fused here.
func eachFuser(t *testing.T, test func(t *testing.T, set *vec.Set, fuser *Fuser)) {
	for _, set := range vec.Sets() {
		if fuser := NewFuser(set); fuser != nil {
			fuser.Eager = true
			t.Run(set.Name, func(t *testing.T) { test(t, set, fuser) })
		}
	}
}

func newOutputs() *[Outputs][]float64 {
	return &[Outputs][]float64{vec.Alloc(vec.Lanes), vec.Alloc(vec.Lanes), vec.Alloc(vec.Lanes), vec.Alloc(vec.Lanes)}
}

func sameBits(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b)
}

func sampleInput(random *rand.Rand, count int) []float64 {
	values := vec.Alloc(count)
	for lane := range values {
		values[lane] = sample(random)
	}
	return values
}

// numberOps are the operations that take and give numbers alone.
func numberOps() (ops []vec.Op) {
	for op := range vec.OpCount {
		if len(op.Formula().Steps) > 0 && !op.GivesMask() && op != vec.Select && op.Has(0) {
			ops = append(ops, op)
		}
	}
	return ops
}

func TestFusedOperationsMatchEval(t *testing.T) {
	eachFuser(t, func(t *testing.T, set *vec.Set, fuser *Fuser) {
		random := rand.New(rand.NewPCG(3, 4))
		var b Builder
		program := Program{Fusing: Fusing{Fuser: fuser}}
		outputs := newOutputs()
		for _, op := range numberOps() {
			b.Reset()
			var in [4][]float64
			var args []Num
			for i := range in {
				in[i] = sampleInput(random, vec.Lanes)
				args = append(args, b.Input(in[i]))
			}
			if op == vec.CopySign { // the sign of a NaN is not kept
				in[1] = append(in[1][:0], in[0]...)
			}
			program.Compile(&b, []Num{b.Do(op, args[:op.Inputs()]...)}, 1)
			if !program.IsFused() {
				t.Fatalf("%v is not fused: %v", op, program.FusingError())
			}
			program.Run(NewWorker(0, set), 0, vec.Lanes, outputs)
			for lane, got := range outputs[0] {
				if want := vec.Eval(op, in[0][lane], in[1][lane], in[2][lane], in[3][lane]); !sameBits(got, want) {
					t.Fatalf("%v of %v, %v, %v, %v is %v, want %v", op, in[0][lane], in[1][lane], in[2][lane], in[3][lane], got, want)
				}
			}
		}
	})
}

// graphMaker records a random graph with branches, loops and traps, as the planner would. Its choices depend only
// on its seed, so it can record the same graph again.
type graphMaker struct {
	*rand.Rand
	b         *Builder
	variables []Num
	steady    []Num // the inputs, the changing numbers, and the counters of the open loops
	table     []float64
}

func (g *graphMaker) variable() *Num { return &g.variables[g.IntN(len(g.variables))] }

func (g *graphMaker) number(depth int) Num {
	if depth == 0 {
		return [...]Num{*g.variable(), *g.variable(), g.steady[g.IntN(len(g.steady))], Const(sample(g.Rand))}[g.IntN(4)]
	}
	x, y := g.number(depth-1), g.number(g.IntN(depth))
	switch choice := g.IntN(12); choice {
	case 0:
		return g.b.Gather(g.table[:1+g.IntN(len(g.table))], g.b.Do(vec.Floor, x))
	case 1:
		return g.b.Select(g.test(), x, y)
	case 2:
		return g.b.Mod(x, Const(0.7))
	case 3:
		return g.b.Do(vec.Noise, x, y, Const(1), y)
	case 4, 5, 6:
		return others[g.IntN(len(others)-1)].build(g.b, x, y) // all but Atan2, which shows the sign of a NaN
	}
	return fusable[g.IntN(len(fusable))].build(g.b, x, y)
}

func (g *graphMaker) test() Mask {
	return comparisons[g.IntN(len(comparisons))].build(g.b, g.number(g.IntN(2)), g.number(0))
}

func (g *graphMaker) statements(depth int) {
	for range 1 + g.IntN(4) {
		switch choice := g.IntN(8); {
		case choice == 0 && depth > 0:
			g.branch(depth - 1)
		case choice == 1 && depth > 0:
			g.loop(depth - 1)
		case choice == 2 && g.IntN(8) == 0:
			g.b.Trap(g.b.And(g.b.Guard, g.b.Equal(g.number(1), Const(-6))), 7)
		default:
			value := g.number(g.IntN(3))
			*g.variable() = value
		}
	}
}

func (g *graphMaker) branch(depth int) {
	outer := g.b.Guard
	passed := g.b.And(outer, g.test())
	before := slices.Clone(g.variables)
	g.b.Guard = passed
	g.statements(depth)
	g.b.Guard = outer
	for i := range before {
		g.variables[i] = g.b.Select(passed, g.variables[i], before[i])
	}
}

// loop unrolls a loop with some exits. The lanes that take one do more work, and keep what they have then.
func (g *graphMaker) loop(depth int) {
	outer, random := g.b.Guard, g.Rand
	seed := g.Uint64()
	results := slices.Clone(g.variables)
	leave := func(lanes Mask) {
		g.b.Guard = outer
		for i := range results {
			results[i] = g.b.Select(lanes, g.variables[i], results[i])
		}
	}
	for turn := range 3 + g.IntN(40>>(3*depth)) {
		g.Rand = rand.New(rand.NewPCG(seed, 0))
		g.steady = append(g.steady, Const(float64(turn)+2.5))
		for range 1 + g.IntN(2) {
			g.statements(depth)
			test := g.test()
			staying := g.b.And(g.b.Guard, test)
			left := g.b.AndNot(g.b.Guard, test)
			before := slices.Clone(g.variables)
			g.b.Guard = left
			g.statements(0)
			leave(left)
			g.variables = before
			g.b.Guard = staying
		}
		g.steady = g.steady[:len(g.steady)-1]
	}
	leave(g.b.Guard)
	g.variables = results
	g.Rand = random
}

// recordGraph records the graph of a seed, in which one number is the time.
func recordGraph(b *Builder, seed uint64, time Num) []Num {
	g := &graphMaker{Rand: rand.New(rand.NewPCG(seed, 5)), b: b, steady: []Num{time}}
	g.table = sampleInput(g.Rand, 2*vec.SmallTable)
	for range 1 + g.IntN(10) {
		values := sampleInput(g.Rand, vec.Lanes+1)
		if g.IntN(2) == 0 { // so that whole groups of lanes take the same way
			slices.Sort(values)
		}
		g.variables = append(g.variables, b.Field(values))
	}
	g.steady = append(g.steady, g.variables...)
	g.statements(2)
	g.loop(g.IntN(2))
	return g.variables[:min(len(g.variables), Outputs)]
}

// checkGraph compares a graph's kernel calls with its fused code, both ordinary and lasting.
func checkGraph(t *testing.T, set *vec.Set, fuser *Fuser, seed uint64) {
	const time = 2.25
	count := vec.Lanes - int(seed%40)
	var b Builder
	var kernels Program
	b.Reset()
	kernels.Compile(&b, recordGraph(&b, seed, Const(time)), 1)
	want := newOutputs()
	wantTrap, wantOK := kernels.Run(NewWorker(0, set), 1, count, want)

	for _, lasts := range []bool{false, true} {
		program := Program{Fusing: Fusing{Fuser: fuser}}
		b.Reset()
		if !lasts {
			program.Compile(&b, recordGraph(&b, seed, Const(time)), 1)
		} else if program.CompileLasting(&b, recordGraph(&b, seed, b.Changing(-1)), math.MaxInt) == Ready && !program.Refresh([]float64{time}) {
			continue
		}
		if err := program.FusingError(); err != nil && !errors.Is(err, fused.ErrTooLarge) {
			t.Fatalf("seed %d: %v", seed, err)
		} else if !program.IsFused() {
			continue
		}
		got := newOutputs()
		if trap, ok := program.Run(NewWorker(0, set), 1, count, got); ok != wantOK || trap != wantTrap {
			t.Fatalf("seed %d, lasting %t: Run gives %d and %t, want %d and %t", seed, lasts, trap, ok, wantTrap, wantOK)
		}
		for output := range got {
			if wantOK && !slices.EqualFunc(got[output][:count], want[output][:count], sameBits) {
				t.Fatalf("seed %d, lasting %t: output %d is\n%v, want\n%v", seed, lasts, output, got[output][:count], want[output][:count])
			}
		}
	}
}

func TestFusedGraphsMatchKernelCalls(t *testing.T) {
	graphs := uint64(60)
	if testing.Short() {
		graphs = 15
	}
	eachFuser(t, func(t *testing.T, set *vec.Set, fuser *Fuser) {
		for seed := range graphs {
			checkGraph(t, set, fuser, seed)
		}
	})
}

func FuzzFusedGraphs(f *testing.F) {
	f.Add(uint64(1 << 32))
	f.Fuzz(func(t *testing.T, seed uint64) {
		eachFuser(t, func(t *testing.T, set *vec.Set, fuser *Fuser) { checkGraph(t, set, fuser, seed) })
	})
}

// A sine's test for huge angles is left out while the time is small, so the program must not outlast that.
func TestALastingProgramEndsWhenANumberOutgrowsIt(t *testing.T) {
	eachFuser(t, func(t *testing.T, set *vec.Set, fuser *Fuser) {
		var b Builder
		program := Program{Fusing: Fusing{Fuser: fuser}}
		field := vec.Alloc(1)
		field[0] = 0.5
		for _, time := range []float64{1, 1e15} {
			if time > 1 && program.Refresh([]float64{time}) {
				t.Fatal("the program has lasted")
			}
			b.Reset()
			program.CompileLasting(&b, []Num{b.Do(vec.Sin, b.Add(b.Field(field), b.Changing(time)))}, math.MaxInt)
			outputs := newOutputs()
			program.Run(NewWorker(0, set), 0, 1, outputs)
			if got, want := outputs[0][0], math.Sin(time+0.5); math.Abs(got-want) > 1e-15 {
				t.Errorf("at %g the sine is %v, want %v", time, got, want)
			}
		}
	})
}

func TestAFieldsBoundDoesNotKeepItAlive(t *testing.T) {
	fusing := Fusing{Fuser: &Fuser{fieldBounds: map[weak.Pointer[float64]]float64{}}}
	field := func() weak.Pointer[float64] {
		values := vec.Alloc(1000)
		values[7] = -3
		if bound := fusing.boundOf(&Builder{fields: [][]float64{values}}, 0); bound != 3 {
			t.Errorf("the bound is %g, want 3", bound)
		}
		return weak.Make(&values[0])
	}()
	runtime.GC()
	if field.Value() != nil {
		t.Error("the field outlives its target")
	}
	runtime.KeepAlive(fusing)
}
