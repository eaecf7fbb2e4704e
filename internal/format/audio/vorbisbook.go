package audio

import (
	"math"
	"math/bits"
)

// vorbisBits reads the lowest bit first, and zeros after the end.
type vorbisBits struct {
	data []byte
	at   int  // bits
	bad  bool // something was out of range
}

func (r *vorbisBits) ended() bool { return r.at > 8*len(r.data) }

// ahead returns at least the next 57 bits.
func (r *vorbisBits) ahead() uint64 {
	if at := r.at >> 3; at+8 <= len(r.data) {
		return little.Uint64(r.data[at:]) >> (r.at & 7)
	}
	var tail [8]byte
	copy(tail[:], r.data[min(r.at>>3, len(r.data)):])
	return little.Uint64(tail[:]) >> (r.at & 7)
}

// take reads up to 31 bits.
func (r *vorbisBits) take(n int) int {
	v := r.ahead() & (1<<n - 1)
	r.at += n
	return int(v)
}

func (r *vorbisBits) flag() bool { return r.take(1) == 1 }

// below reads a number that must be less than a limit, and is otherwise taken as 0.
func (r *vorbisBits) below(n, limit int) int {
	if v := r.take(n); v < limit {
		return v
	}
	r.bad = true
	return 0
}

func (r *vorbisBits) float() float64 {
	v := math.Ldexp(float64(r.take(21)), r.take(10)-788)
	if r.flag() {
		return -v
	}
	return v
}

func bitsFor(n int) int { return bits.Len(uint(n)) }

const quickBits = 8

// codebook is a Huffman code, perhaps with a vector for each entry.
type codebook struct {
	dimensions int
	vectors    []float32
	// tree has two branches for each node: another node, the complement of an entry, or 0 for nothing.
	tree  [][2]int32
	quick [1 << quickBits]struct{ node, length int32 } // where the first bits lead
}

// codebook reads one, out of a budget of entries and values that bounds what a file can ask for.
func (r *vorbisBits) codebook(budget *int) *codebook {
	sync := r.take(24)
	b := &codebook{dimensions: r.take(16), tree: make([][2]int32, 1)}
	entries := r.take(24)
	if cost := int64(entries) * int64(4+b.dimensions); sync != 0x564342 || cost > int64(*budget) {
		r.bad = true
		return b
	}
	*budget -= entries * (4 + b.dimensions)
	r.bad = !b.grow(r.codeLengths(entries)) || r.bad
	kind := r.below(4, 3)
	if kind == 0 || b.dimensions == 0 {
		r.bad = r.bad || kind != 0
		return b
	}
	least := r.float()
	step := r.float()
	width := r.take(4) + 1
	running := r.flag()
	count := entries * b.dimensions
	if kind == 1 { // the entries are the points of a lattice
		count = int(math.Pow(float64(entries)+0.5, 1/float64(b.dimensions)))
	}
	values := make([]float64, count)
	for i := range values {
		values[i] = least + step*float64(r.take(width))
	}
	b.vectors = make([]float32, 0, entries*b.dimensions)
	for entry := range entries {
		last := 0.0
		digits := entry
		for range b.dimensions {
			at := len(b.vectors)
			if kind == 1 {
				at, digits = digits%count, digits/count
			}
			b.vectors = append(b.vectors, float32(last+values[at]))
			if running {
				last += values[at]
			}
		}
	}
	return b
}

// codeLengths returns 0 for an entry that is not used.
func (r *vorbisBits) codeLengths(entries int) []byte {
	lengths := make([]byte, 0, entries)
	if ordered := r.flag(); ordered {
		for length := r.take(5) + 1; len(lengths) < entries && !r.bad; length++ {
			for range r.below(bitsFor(entries-len(lengths)), entries-len(lengths)+1) {
				lengths = append(lengths, byte(length))
			}
			r.bad = r.bad || length > 32
		}
		return lengths
	}
	lengths, sparse := lengths[:entries], r.flag()
	for i := range lengths {
		if !sparse || r.flag() {
			lengths[i] = byte(r.take(5) + 1)
		}
	}
	return lengths
}

// grow gives each entry in turn the lowest free code of its length.
func (b *codebook) grow(lengths []byte) bool {
	var free [34]uint64 // the free branch of each depth, if any, with a 1 before it
	free[0] = 1
	used, only := 0, 0
	for entry, length := range lengths {
		if length == 0 {
			continue
		}
		depth := int(length)
		for depth >= 0 && free[depth] == 0 {
			depth--
		}
		if depth < 0 {
			return false
		}
		code := free[depth]
		node := int32(0)
		for free[depth] = 0; depth < int(length); depth++ {
			code <<= 1
			free[depth+1] = code | 1
		}
		for bit := length - 1; bit > 0; bit-- {
			if b.tree[node][code>>bit&1] == 0 {
				b.tree[node][code>>bit&1] = int32(len(b.tree))
				b.tree = append(b.tree, [2]int32{})
			}
			node = b.tree[node][code>>bit&1]
		}
		b.tree[node][code&1], used, only = ^int32(entry), used+1, entry
	}
	if used == 1 { // it takes one bit, of either value
		b.tree[0] = [2]int32{^int32(only), ^int32(only)}
	}
	for first := range b.quick {
		q := &b.quick[first]
		for q.length == 0 || q.node > 0 && q.length < quickBits {
			q.node = b.tree[q.node][first>>q.length&1]
			q.length++
		}
	}
	return true
}

// entry returns -1 once the packet has ended, and ends it at a code that means nothing.
func (r *vorbisBits) entry(b *codebook) int {
	ahead := r.ahead()
	q := b.quick[ahead&(1<<quickBits-1)]
	for ; q.node > 0; q.length++ {
		q.node = b.tree[q.node][ahead>>q.length&1]
	}
	r.at += int(q.length)
	if q.node == 0 || r.ended() {
		r.at = 8*len(r.data) + 1
		return -1
	}
	return int(^q.node)
}
