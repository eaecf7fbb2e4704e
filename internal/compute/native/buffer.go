package native

import "encoding/binary"

// label names a position in the code, which may not be known yet.
type label int32

// reference is four bytes of code that are to be completed with the distance to a label.
type reference struct {
	at int32 // in bytes
	to label
}

// buffer collects machine code, and the pool of constants that follows it.
type buffer struct {
	text       []byte
	positions  []int32 // in bytes, by label
	references []reference

	pool       []uint64
	poolLabels map[uint64]label
}

func (b *buffer) output() *buffer { return b }

func (b *buffer) newLabel() label {
	b.positions = append(b.positions, 0)
	return label(len(b.positions) - 1)
}

// bind makes a label name whatever is written next.
func (b *buffer) bind(l label) { b.positions[l] = int32(len(b.text)) }

// put appends the bytes one by one, which for so few is quicker than a call to copy them.
func (b *buffer) put(bytes ...byte) {
	for _, one := range bytes { //nolint:staticcheck // see above
		b.text = append(b.text, one)
	}
}

func (b *buffer) put32(bits uint32) {
	b.text = append(b.text, byte(bits), byte(bits>>8), byte(bits>>16), byte(bits>>24))
}

func (b *buffer) put64(bits uint64) { b.text = binary.LittleEndian.AppendUint64(b.text, bits) }

// putReference writes four bytes that link will complete.
func (b *buffer) putReference(bits uint32, to label) {
	b.references = append(b.references, reference{at: int32(len(b.text)), to: to})
	b.put32(bits)
}

// pooled returns the label of a constant in the pool.
func (b *buffer) pooled(bits uint64) label {
	if l, known := b.poolLabels[bits]; known {
		return l
	}
	if b.poolLabels == nil {
		b.poolLabels = map[uint64]label{}
	}
	l := b.newLabel()
	b.poolLabels[bits] = l
	b.pool = append(b.pool, bits)
	return l
}

// putPool writes the constants, each padded and aligned to a size in bytes.
func (b *buffer) putPool(size int) {
	b.align(size)
	for _, bits := range b.pool {
		b.bind(b.poolLabels[bits])
		b.put64(bits)
		b.align(size)
	}
}

func (b *buffer) align(size int) {
	b.text = append(b.text, make([]byte, -len(b.text)&(size-1))...)
}

// link rewrites each reference, given its bits so far and the distance in bytes from its start to its label.
func (b *buffer) link(complete func(bits uint32, distance int32) uint32) {
	for _, r := range b.references {
		field := b.text[r.at:]
		bits := complete(binary.LittleEndian.Uint32(field), b.positions[r.to]-r.at)
		binary.LittleEndian.PutUint32(field, bits)
	}
}
