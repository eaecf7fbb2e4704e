package native

import (
	"fmt"
	"testing"
)

// guardedGraph is like what is made of Lua, with about the given number of instructions: in two nested loops, it
// loads numbers from constant addresses, tests their tags, and updates variables. Every four guards share an exit,
// which stores all the variables. It is only for compiling, since its addresses are made up.
func guardedGraph(instructions, variables int) *Graph {
	const turnSize = 8 // instructions, leaving out the exits
	g := NewGraph()
	state := make([]Value, variables)
	for i := range state {
		state[i] = g.Load(Float, shared(i%SharedWords))
	}
	addLoop(g, 10, state, func() {
		for g.Size() < instructions*turnSize/(turnSize+variables/2) {
			addLoop(g, 100, state, func() {
				for range 8 {
					addGuardedSteps(g, state)
				}
			})
		}
	})
	addExit(g, state)
	return g
}

// addLoop passes the state round as parameters, and leaves it as it is after the last turn.
func addLoop(g *Graph, weight int, state []Value, writeBody func()) {
	head, body, after := g.NewBlock(weight), g.NewBlock(weight), g.NewBlock(weight/10)
	g.Jump(head, append([]Value{g.Constant(Word, 0)}, state...)...)
	g.Current = head
	turn := g.Parameter(head, Word)
	for i := range state {
		state[i] = g.Parameter(head, Float)
	}
	parameters := append([]Value(nil), state...)
	g.Branch(WordLess, turn, g.Constant(Word, 10), body, after)
	g.Current = body
	writeBody()
	g.Jump(head, append([]Value{g.Do(WordAdd, turn, g.Constant(Word, 1))}, state...)...)
	g.Current = after
	copy(state, parameters)
}

func addGuardedSteps(g *Graph, state []Value) {
	from, exit := g.Current, g.NewBlock(0)
	g.Current = exit
	addExit(g, state)
	g.Current = from
	sum := state[g.Size()%len(state)]
	for range 4 {
		boxed := g.Load(Word, Address{Base: g.Constant(Word, 0xc0_0000_0000+8*uint64(g.Size()%512))})
		next := g.NewBlock(from.Weight)
		g.Branch(WordBelow, boxed, g.Constant(Word, 0xfff9<<48), next, exit)
		g.Current = next
		sum = g.Do(Add, sum, g.Do(Mul, g.Do(FromBits, boxed), g.Number(0.25)))
	}
	state[g.Size()%len(state)] = sum
}

func addExit(g *Graph, state []Value) {
	for i, v := range state {
		g.Store(Address{Base: g.Constant(Word, 0xc0_0001_0000), Offset: int32(8 * i)}, v)
	}
	g.Return(g.Current.number)
}

// branchingGraph is the worst kind for liveness: nothing but small choices, with many variables live across all.
func branchingGraph(choices, variables int) *Graph {
	g := NewGraph()
	state := make([]Value, variables)
	for i := range state {
		state[i] = g.Load(Float, shared(i%SharedWords))
	}
	for i := range choices {
		yes, no, join := g.NewBlock(5), g.NewBlock(5), g.NewBlock(10)
		changed := &state[i%variables]
		g.Branch(FloatLess, *changed, g.Number(float64(i)), yes, no)
		g.Current = yes
		g.Jump(join, g.Do(Add, *changed, state[(i+1)%variables]))
		g.Current = no
		g.Jump(join, *changed)
		g.Current = join
		*changed = g.Parameter(join, Float)
		g.Store(shared(0), *changed)
	}
	addExit(g, state)
	return g
}

func BenchmarkCompile(b *testing.B) {
	for _, size := range []int{200, 2000, 20000, 100000} {
		b.Run(fmt.Sprint("guarded", size), func(b *testing.B) { benchmarkCompile(b, guardedGraph(size, 20)) })
	}
	for _, variables := range []int{30, 300} {
		b.Run(fmt.Sprint("branching", variables), func(b *testing.B) { benchmarkCompile(b, branchingGraph(3000, variables)) })
	}
}

// benchmarkCompile counts the end of a block as an instruction.
func benchmarkCompile(b *testing.B, g *Graph) {
	instructions := 0
	for _, block := range g.blocks {
		instructions += len(block.instructions) + 1
	}
	b.ReportAllocs()
	var code *Code
	for b.Loop() {
		code = mustCompile(b, g)
	}
	b.ReportMetric(float64(code.Bytes())/float64(instructions), "bytes/instruction")
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*instructions), "ns/instruction")
}

// BenchmarkYield is a round trip to Go, with four values live across it.
func BenchmarkYield(b *testing.B) {
	code := mustCompile(b, sumGraph(0))
	frame := sumFrame(code, 1<<62)
	code.Start(frame)
	for b.Loop() {
		code.Resume(frame)
	}
}

func BenchmarkStart(b *testing.B) {
	g := NewGraph()
	g.Return(0)
	code := mustCompile(b, g)
	frame := make([]uint64, code.FrameWords())
	for b.Loop() {
		code.Start(frame)
	}
}
