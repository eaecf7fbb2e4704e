package native

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func mustCompile(t testing.TB, g *Graph) *Code {
	t.Helper()
	if !Available() {
		t.Skip(ErrUnavailable)
	}
	code, err := Compile(g)
	if err != nil {
		t.Fatal(err)
	}
	return code
}

// onHeap keeps what heapWords returns off the stack, so that its address stays good.
var onHeap []uint64

func heapWords(count int) []uint64 {
	onHeap = make([]uint64, count)
	return onHeap
}

func shared(word int) Address { return Address{Base: frameValue, Offset: int32(8 * word)} }

// newScrambler returns a function that overwrites every register that a value can have.
func newScrambler(t testing.TB) func() {
	g := NewGraph()
	var values []Value
	for i := range 80 {
		values = append(values, g.Load(Class(i%2), shared(0)))
	}
	for _, v := range values {
		g.Store(shared(0), v)
	}
	g.Return(0)
	code := mustCompile(t, g)
	frame := make([]uint64, code.FrameWords())
	frame[0] = 0xbad0bad0bad0bad0
	return func() { code.Start(frame) }
}

// observe runs a graph on made-up memory. It returns each reason, followed by the memory as it then was.
func observe(seed uint64, frame, memory []uint64, run func(yield func(reason int)) int) []uint64 {
	random := rand.New(rand.NewPCG(seed, 2))
	for i := range frame {
		frame[i] = randomWord(random)
	}
	for i := range memory {
		memory[i] = randomBits(random, kind(i/partWords))
	}
	var seen []uint64
	note := func(reason int) {
		seen = append(seen, uint64(reason))
		seen = append(seen, frame[:SharedWords]...)
		for i, bits := range memory {
			isAnyNaN := kind(i/partWords) == kindNumber && math.IsNaN(asFloat(bits))
			seen = append(seen, either(isAnyNaN, asBits(math.NaN()), bits))
		}
		frame[reason%SharedWords]++
	}
	note(run(note))
	return seen
}

func compareWithEvaluator(t *testing.T, seed uint64, scramble func()) {
	memory := heapWords(memoryWords)
	g := randomGraph(rand.New(rand.NewPCG(seed, 1)), memory)
	code := mustCompile(t, g)
	frame := heapWords(code.FrameWords())
	want := observe(seed, frame, memory, func(yield func(int)) int { return evaluate(g, [][]uint64{frame, memory}, yield) })
	got := observe(seed, frame, memory, func(yield func(int)) int {
		reason := code.Start(frame)
		for frame[resumeWord] != 0 {
			yield(reason)
			scramble()
			reason = code.Resume(frame)
		}
		return reason
	})
	if slices.Equal(got, want) {
		return
	}
	const stride = 1 + SharedWords + memoryWords
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			t.Fatalf("seed %d: at stop %d, word %d is %#x, want %#x", seed, i/stride, i%stride, got[i], want[i])
		}
	}
	t.Fatalf("seed %d: it stopped %d times, want %d", seed, len(got)/stride, len(want)/stride)
}

func TestRandomGraphsMatchTheEvaluator(t *testing.T) {
	scramble := newScrambler(t)
	for seed := range either(testing.Short(), 100, 600) {
		compareWithEvaluator(t, seed, scramble)
	}
}

func FuzzRandomGraphs(f *testing.F) {
	scramble := newScrambler(f)
	f.Add(uint64(1 << 40))
	f.Fuzz(func(t *testing.T, seed uint64) { compareWithEvaluator(t, seed, scramble) })
}
