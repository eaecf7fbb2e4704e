package vec

import (
	"iter"
	"math/bits"
	"unsafe"
)

// Mask is a set of lanes. Its methods overwrite it, and it may be one of their arguments.
type Mask struct {
	_      [0]uint64
	Bits   [Lanes / blockLanes]uint32
	Blocks uint32 // bit i is set where Bits[i] is not 0
}

func (m *Mask) words() *[4]uint64 { return (*[4]uint64)(unsafe.Pointer(&m.Bits)) }

// halves has a bit for each of a word's two blocks that is not empty. The earlier block is in the low
// half, as on every machine that ledseq is built for.
func halves(word uint64) uint32 { return bit(uint32(word) != 0) | bit(word>>32 != 0)<<1 }

// First makes it the first count lanes.
func (m *Mask) First(count int) {
	for at := range m.words() {
		m.words()[at] = 1<<max(count-64*at, 0) - 1
	}
	m.Blocks = 1<<((count+blockLanes-1)/blockLanes) - 1
}

// And makes it the lanes of both a and b.
func (m *Mask) And(a, b *Mask) { m.sift(a, b, 0) }

// AndNot makes it the lanes of a that are not in b.
func (m *Mask) AndNot(a, b *Mask) { m.sift(a, b, 1<<64-1) }

// sift is And, after each word of b is flipped where a bit of flip is set.
func (m *Mask) sift(a, b *Mask, flip uint64) {
	x, y, to := a.words(), b.words(), m.words()
	w0, w1, w2, w3 := x[0]&(y[0]^flip), x[1]&(y[1]^flip), x[2]&(y[2]^flip), x[3]&(y[3]^flip)
	to[0], to[1], to[2], to[3] = w0, w1, w2, w3
	m.Blocks = halves(w0) | halves(w1)<<2 | halves(w2)<<4 | halves(w3)<<6
}

// Or makes it the lanes of a or b.
func (m *Mask) Or(a, b *Mask) {
	x, y := a.words(), b.words()
	to := m.words()
	to[0], to[1], to[2], to[3] = x[0]|y[0], x[1]|y[1], x[2]|y[2], x[3]|y[3]
	m.Blocks = a.Blocks | b.Blocks
}

func (m *Mask) meets(other *Mask) bool {
	x, y := m.words(), other.words()
	return x[0]&y[0]|x[1]&y[1]|x[2]&y[2]|x[3]&y[3] != 0
}

// Runs yields the first lane and the end of each run of lanes that are all in the mask.
func (m *Mask) Runs() iter.Seq2[int, int] {
	return func(yield func(first, end int) bool) {
		for at, word := range m.words() {
			for word != 0 {
				first := bits.TrailingZeros64(word)
				end := first + bits.TrailingZeros64(^(word >> first))
				if !yield(64*at+first, 64*at+end) {
					return
				}
				word &= ^uint64(0) << end
			}
		}
	}
}
