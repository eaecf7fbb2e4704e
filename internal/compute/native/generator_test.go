package native

import (
	"math"
	"math/rand/v2"
	"slices"
)

// kind says what may be done with a value. Which NaN arithmetic gives is not promised, so the bits of a number
// are looked at only once any NaN has been replaced.
type kind int

const (
	kindWord kind = iota
	kindNumber
	kindExact // a float all of whose bits are promised
	kindMask
	kindCount
)

func (k kind) class() Class {
	if k == kindWord {
		return Word
	}
	return Float
}

var awkwardNumbers = []float64{
	0, math.Copysign(0, -1), 1, -1, 0.5, -0.5, 2, 3, -2.5, 0.1, math.Pi, 709.5, -800, 1e13, -1e17, 1e300, 1e-310,
	math.MaxFloat64, math.Inf(1), math.Inf(-1), math.NaN(),
}

// awkwardWords lie on each side of the limits of the targets' immediates.
var awkwardWords = []int64{
	0, 1, -1, 7, 127, 128, -128, -129, 255, 256, -256, -257, 4095, 4096, -4095, -4096, 32760, 32768, 65535, 65536,
	-65536, -65537, math.MaxInt32, 1 << 31, math.MinInt32, math.MinInt32 - 1, math.MaxUint32, 1 << 32, 0xff0,
	1<<48 - 1, -1 << 48, -7 << 48, 0x1234_0000_5678, math.MaxInt64, math.MinInt64,
}

func oneOf[T kind | Op | Value | int | int64 | float64 | *Block](random *rand.Rand, choices ...T) T {
	return choices[random.IntN(len(choices))]
}

func randomNumber(random *rand.Rand) float64 {
	return oneOf(random, oneOf(random, awkwardNumbers...), float64(random.IntN(21)-10), random.Float64(), random.NormFloat64()*9)
}

func randomWord(random *rand.Rand) uint64 {
	return uint64(oneOf(random, oneOf(random, awkwardWords...), oneOf(random, awkwardWords...), int64(random.Uint64())))
}

// The memory of a random graph has a part for each kind of value.
const (
	partWords   = 64
	memoryWords = partWords * int(kindCount)
)

// scope is what the current block may use.
type scope struct {
	known [kindCount][]Value
	exits []*Block
}

// generator makes up a graph that ends, and whose result is fully defined.
type generator struct {
	*Graph
	scope
	random    *rand.Rand
	memory    uint64 // its address
	reach     int    // how far back operands are taken from, which sets the pressure on registers
	yieldOdds int    // one statement in so many is a yield
}

func randomGraph(random *rand.Rand, memory []uint64) *Graph {
	g := &generator{Graph: NewGraph(), random: random, memory: addressOf(memory)}
	g.reach = oneOf(random, 2, 6, 20, 100)
	g.yieldOdds = oneOf(random, 8, 60, 1000)
	g.statements(oneOf(random, 5, 30, 150), 3)
	g.storeSome(2 * g.reach)
	g.Return(0)
	return g.Graph
}

func (g *generator) oneIn(n int) bool { return g.random.IntN(n) == 0 }
func (g *generator) anyKind() kind    { return kind(g.random.IntN(int(kindCount))) }
func (g *generator) anyBlock() *Block { return g.NewBlock(oneOf(g.random, 0, 1, 1, 10, 100)) }
func (g *generator) word(n int) Value { return g.Constant(Word, uint64(n)) }

func (g *generator) keep(k kind, v Value) { g.known[k] = append(g.known[k], v) }

func randomBits(random *rand.Rand, k kind) uint64 {
	switch {
	case k == kindMask:
		return maskOf(random.IntN(2) == 0)
	case k == kindWord, k == kindExact && random.IntN(2) == 0:
		return randomWord(random)
	}
	return asBits(randomNumber(random))
}

func (g *generator) operand(k kind) Value {
	known := g.known[k]
	switch {
	case g.oneIn(5):
		return g.Constant(k.class(), randomBits(g.random, k))
	case len(known) == 0:
		return g.Load(k.class(), g.address(k))
	}
	return oneOf(g.random, known[max(len(known)-g.reach, 0):]...)
}

// address returns one in the part of memory for a kind, made up in one of many ways.
func (g *generator) address(k kind) Address {
	if k == kindWord && g.oneIn(4) {
		return Address{Base: g.Frame(), Offset: 8 * g.random.Int32N(SharedWords)}
	}
	at := Address{Offset: int32(oneOf(g.random, 0, 0, oneOf(g.random, awkwardWords...)))}
	base := g.memory + uint64(8*(int(k)*partWords+g.random.IntN(partWords-7))) - uint64(at.Offset)
	switch words := g.known[kindWord]; {
	case g.oneIn(4):
		index := randomWord(g.random)
		at.Index = g.Constant(Word, index)
		base -= 8 * index
	case g.oneIn(2) && len(words) > 0:
		at.Index = g.Do(WordAnd, oneOf(g.random, words...), g.word(7))
	}
	at.Base = g.Constant(Word, base)
	if g.oneIn(2) {
		at.Base = g.Do(WordOr, at.Base, g.word(0))
	}
	if g.oneIn(g.yieldOdds) {
		g.Yield(1) // which may put the base and index in the frame
	}
	return at
}

func (g *generator) storeSome(count int) {
	for range count {
		k := g.anyKind()
		v := g.operand(k)
		g.Store(g.address(k), v)
	}
}

func (g *generator) statements(count, depth int) {
	for range count {
		switch choice := g.random.IntN(40); {
		case g.oneIn(g.yieldOdds):
			g.Yield(g.random.IntN(1 << 30))
		case choice == 0 && depth > 0:
			g.loop(depth - 1)
		case choice < 3 && depth > 0:
			g.choice(depth - 1)
		case choice == 3:
			g.guard()
		case choice < 8:
			g.storeSome(1)
		case choice < 13:
			k := g.anyKind()
			g.keep(k, g.Load(k.class(), g.address(k)))
		default:
			g.keep(g.operation())
		}
	}
}

func (g *generator) do(op Op, kinds ...kind) Value { return g.Do(op, g.operands(kinds)...) }

func (g *generator) operands(kinds []kind) []Value {
	var values []Value
	for _, k := range kinds {
		values = append(values, g.operand(k))
	}
	return values
}

func (g *generator) operation() (kind, Value) {
	r := g.random
	count := g.word(oneOf(r, 0, 63, r.IntN(64), r.IntN(64)))
	switch r.IntN(18) {
	case 0, 1, 2:
		return kindWord, g.do(oneOf(r, WordAdd, WordSub, WordAnd, WordOr), kindWord, kindWord)
	case 3:
		return kindWord, g.Do(oneOf(r, WordShiftLeft, WordShiftRight), g.operand(kindWord), count)
	case 4:
		return kindWord, g.do(ToBits, oneOf(r, kindExact, kindMask))
	case 5:
		fitting := g.Do(Min, g.Do(Max, g.operand(kindNumber), g.Number(-1e18)), g.Number(1e18))
		return kindWord, g.Do(ToInteger, oneOf(r, fitting, g.Number(-7.9)))
	case 6:
		return oneOf(r, kindExact, kindNumber), g.do(oneOf(r, FromBits, FromInteger), kindWord)
	case 7, 8:
		return kindNumber, g.do(oneOf(r, Add, Sub, Mul, Div, Min, Max), kindNumber, kindNumber)
	case 9:
		return kindNumber, g.do(oneOf(r, Sqrt, Floor, Ceil, Trunc), kindNumber)
	case 10:
		return kindNumber, g.do(oneOf(r, FMA, FNMA), kindNumber, kindNumber, kindNumber)
	case 11:
		k := oneOf(r, kindNumber, kindExact, kindMask)
		return k, g.do(Select, kindMask, k, k)
	case 12, 13:
		return kindExact, g.do(oneOf(r, And, Or, Xor, IntAdd, Mul32, Min, Max), kindExact, kindExact)
	case 14:
		shifted := g.Do(oneOf(r, ShiftLeft, ShiftRight), g.operand(kindExact), count)
		return kindExact, oneOf(r, shifted, g.do(SwapHalves, kindExact))
	case 15:
		number := g.operand(kindNumber)
		return kindExact, g.Do(Select, g.Do(Equal, number, number), number, g.Number(math.NaN()))
	}
	return kindMask, g.do(oneOf(r, Less, LessEq, Equal, NotLess), kindNumber, kindNumber)
}

func (g *generator) branch(yes, no *Block) {
	if g.oneIn(4) {
		g.Branch(WordsEqual, g.do(ToBits, kindMask), g.word(0), yes, no)
		return
	}
	condition := Condition(g.random.IntN(int(FloatLessEq) + 1))
	k := kindWord
	if condition >= FloatsEqual {
		k = kindNumber
	}
	a := g.operand(k)
	g.Branch(condition, a, oneOf(g.random, a, g.operand(k), g.operand(k)), yes, no)
}

// inBlock writes the start of another block, and then forgets what was defined there.
func (g *generator) inBlock(b *Block, write func()) {
	outer := g.scope
	g.Current = b
	write()
	g.scope = outer
}

// guard branches to an exit that later guards may share. Few are ever taken.
func (g *generator) guard() {
	if len(g.exits) == 0 || g.oneIn(3) {
		from, exit := g.Current, g.NewBlock(0)
		g.inBlock(exit, func() {
			g.storeSome(g.reach)
			g.Return(1 + exit.number)
		})
		g.exits = append(g.exits, exit)
		g.Current = from
	}
	next := g.anyBlock()
	rarely := g.Do(WordAnd, g.operand(kindWord), g.word(0x1f00))
	g.Branch(WordsEqual, rarely, g.word(0x1500), oneOf(g.random, g.exits...), next)
	g.Current = next
}

func (g *generator) someKinds() []kind {
	kinds := make([]kind, g.random.IntN(min(g.reach, 30)+1))
	for i := range kinds {
		kinds[i] = g.anyKind()
	}
	return kinds
}

func (g *generator) addParameters(b *Block, kinds []kind) []Value {
	var parameters []Value
	for _, k := range kinds {
		v := g.Parameter(b, k.class())
		g.keep(k, v)
		parameters = append(parameters, v)
	}
	return parameters
}

func (g *generator) choice(depth int) {
	arms := []*Block{g.anyBlock(), g.anyBlock()}
	join := g.anyBlock()
	kinds := g.someKinds()
	g.branch(arms[0], arms[1])
	for _, arm := range arms {
		g.inBlock(arm, func() {
			g.statements(oneOf(g.random, 0, 3, 12), depth)
			g.Jump(join, g.operands(kinds)...)
		})
	}
	g.Current = join
	g.addParameters(join, kinds)
}

// loop has a few turns. Its parameters are passed round as they are, shuffled, or replaced.
func (g *generator) loop(depth int) {
	head, body, after := g.anyBlock(), g.anyBlock(), g.anyBlock()
	kinds := g.someKinds()
	g.Jump(head, append(g.operands(kinds), g.word(0))...)
	g.Current = head
	parameters := g.addParameters(head, kinds)
	turn := g.Parameter(head, Word)
	g.statements(oneOf(g.random, 0, 0, 5), depth)
	g.Branch(WordLess, turn, g.word(g.random.IntN(5)), body, after)
	g.inBlock(body, func() {
		g.statements(oneOf(g.random, 0, 8, 25), depth)
		next := slices.Clone(parameters)
		for i, k := range kinds {
			if other := g.random.IntN(len(kinds)); kinds[other] == k {
				next[i], next[other] = next[other], next[i]
			} else if g.oneIn(2) {
				next[i] = g.operand(k)
			}
		}
		g.Jump(head, append(next, g.Do(WordAdd, turn, g.word(1)))...)
	})
	g.Current = after
}
