package native

import (
	"math"
	"unsafe"
)

// evaluator runs a graph as graph.go describes it. It shares no code with the passes.
type evaluator struct {
	graph   *Graph
	regions [][]uint64 // the memory that may be addressed, starting with the frame
	values  []uint64
}

func addressOf(words []uint64) uint64 { return uint64(uintptr(unsafe.Pointer(&words[0]))) }

// evaluate calls yield at each one, and returns the reason of the return.
func evaluate(g *Graph, regions [][]uint64, yield func(reason int)) int {
	e := &evaluator{graph: g, regions: regions, values: make([]uint64, len(g.values))}
	for v, d := range g.values {
		e.values[v] = d.bits
	}
	e.values[g.Frame()] = addressOf(regions[0])
	for b := g.blocks[0]; ; b = e.successor(b) {
		for _, in := range b.instructions {
			switch in.op {
			case opYield:
				yield(int(in.number))
			case opLoad:
				e.values[in.result] = *e.word(in)
			case opStore:
				*e.word(in) = e.values[in.args[2]]
			default:
				e.values[in.result] = meanings[in.op](e.values[in.args[0]], e.values[in.args[1]], e.values[in.args[2]])
			}
		}
		if b.end == endReturn {
			return int(b.reason)
		}
	}
}

func (e *evaluator) word(in instruction) *uint64 {
	address := e.values[in.args[0]] + 8*e.values[in.args[1]] + uint64(in.number)
	for _, region := range e.regions {
		if index := (address - addressOf(region)) / 8; index < uint64(len(region)) {
			return &region[index]
		}
	}
	panic("the test's graph addresses memory that is not its own")
}

func (e *evaluator) successor(b *Block) *Block {
	operands := make([]uint64, len(b.operands))
	for i, v := range b.operands {
		operands[i] = e.values[v]
	}
	if b.end == endBranch && !conditionHolds(b.condition, operands[0], operands[1]) {
		return b.next[1]
	}
	for i, v := range b.next[0].parameters {
		e.values[v] = operands[i]
	}
	return b.next[0]
}

func conditionHolds(condition Condition, a, b uint64) bool {
	x, y := asFloat(a), asFloat(b)
	return [...]bool{
		WordsEqual: a == b, WordBelow: a < b, WordLess: int64(a) < int64(b),
		FloatsEqual: x == y, FloatLess: x < y, FloatLessEq: x <= y,
	}[condition]
}

var (
	asFloat = math.Float64frombits
	asBits  = math.Float64bits
)

type meaning func(a, b, c uint64) uint64

func onFloats(f func(a, b, c float64) float64) meaning {
	return func(a, b, c uint64) uint64 { return asBits(f(asFloat(a), asFloat(b), asFloat(c))) }
}

func onFloat(f func(float64) float64) meaning {
	return func(a, _, _ uint64) uint64 { return asBits(f(asFloat(a))) }
}

func either(condition bool, yes, no uint64) uint64 {
	if condition {
		return yes
	}
	return no
}

func maskOf(set bool) uint64 { return either(set, math.MaxUint64, 0) }

var meanings = [...]meaning{
	WordAdd:        func(a, b, _ uint64) uint64 { return a + b },
	WordSub:        func(a, b, _ uint64) uint64 { return a - b },
	WordAnd:        func(a, b, _ uint64) uint64 { return a & b },
	WordOr:         func(a, b, _ uint64) uint64 { return a | b },
	WordShiftLeft:  func(a, b, _ uint64) uint64 { return a << b },
	WordShiftRight: func(a, b, _ uint64) uint64 { return a >> b },
	ToBits:         func(a, _, _ uint64) uint64 { return a },
	ToInteger:      func(a, _, _ uint64) uint64 { return uint64(int64(asFloat(a))) },
	FromBits:       func(a, _, _ uint64) uint64 { return a },
	FromInteger:    func(a, _, _ uint64) uint64 { return asBits(float64(int64(a))) },
	Add:            onFloats(func(a, b, _ float64) float64 { return a + b }),
	Sub:            onFloats(func(a, b, _ float64) float64 { return a - b }),
	Mul:            onFloats(func(a, b, _ float64) float64 { return a * b }),
	Div:            onFloats(func(a, b, _ float64) float64 { return a / b }),
	Sqrt:           onFloat(math.Sqrt),
	FMA:            onFloats(math.FMA),
	FNMA:           onFloats(func(a, b, c float64) float64 { return math.FMA(-a, b, c) }),
	Min:            func(a, b, _ uint64) uint64 { return either(asFloat(a) < asFloat(b), a, b) },
	Max:            func(a, b, _ uint64) uint64 { return either(asFloat(a) > asFloat(b), a, b) },
	Floor:          onFloat(math.Floor),
	Ceil:           onFloat(math.Ceil),
	Trunc:          onFloat(math.Trunc),
	Select:         func(a, b, c uint64) uint64 { return either(a != 0, b, c) },
	And:            func(a, b, _ uint64) uint64 { return a & b },
	Or:             func(a, b, _ uint64) uint64 { return a | b },
	Xor:            func(a, b, _ uint64) uint64 { return a ^ b },
	IntAdd:         func(a, b, _ uint64) uint64 { return a + b },
	ShiftLeft:      func(a, b, _ uint64) uint64 { return a << b },
	ShiftRight:     func(a, b, _ uint64) uint64 { return a >> b },
	Mul32:          func(a, b, _ uint64) uint64 { return (a & math.MaxUint32) * (b & math.MaxUint32) },
	SwapHalves:     func(a, _, _ uint64) uint64 { return a<<32 | a>>32 },
	Less:           func(a, b, _ uint64) uint64 { return maskOf(asFloat(a) < asFloat(b)) },
	LessEq:         func(a, b, _ uint64) uint64 { return maskOf(asFloat(a) <= asFloat(b)) },
	Equal:          func(a, b, _ uint64) uint64 { return maskOf(asFloat(a) == asFloat(b)) },
	NotLess:        func(a, b, _ uint64) uint64 { return ^maskOf(asFloat(a) < asFloat(b)) },
}
