package audio

import "bytes"

// vorbisSetup is a stream's headers, as the Vorbis I specification has them, but for floors of type 0,
// which no encoder has written since its first release. Any number of decoders may share it.
type vorbisSetup struct {
	channels, rate int
	blocks         [2]*mdct // short and long
	modes          []vorbisMode
}

type vorbisMode struct {
	long int // 0 or 1
	*vorbisMapping
}

type vorbisMapping struct {
	couples  [][2]int // the channels of magnitude and angle
	submapOf []int    // each channel's
	floors   []*floor // each submap's
	residues []*residue
}

// list reads a count, less one, and then so many of something.
func list[T any](r *vorbisBits, width int, read func() T) []T {
	items := make([]T, r.take(width)+1)
	for i := 0; i < len(items) && !r.bad; i++ {
		items[i] = read()
	}
	return items
}

// pick reads a byte that chooses from a list.
func pick[T any](r *vorbisBits, from []T) T { return from[r.below(8, len(from))] }

func readVorbisSetup(identity, setup []byte) (*vorbisSetup, bool) {
	if len(identity) < 30 || !bytes.HasPrefix(setup, []byte("\x05vorbis")) {
		return nil, false
	}
	v := &vorbisSetup{channels: int(identity[11]), rate: int(int32(little.Uint32(identity[12:])))}
	short := identity[28] & 15
	long := identity[28] >> 4
	if little.Uint32(identity[7:]) != 0 || v.channels == 0 || v.channels >= len(vorbisLayouts) || short < 6 || short > long || long > 13 {
		return nil, false
	}
	r := &vorbisBits{data: setup[7:]}
	budget := 4 << 20
	books := list(r, 8, func() *codebook { return r.codebook(&budget) })
	list(r, 6, func() int { return r.below(16, 1) }) // room for what was never defined
	floors := list(r, 6, func() *floor { return r.floor(books) })
	residues := list(r, 6, func() *residue { return r.residue(books) })
	mappings := list(r, 6, func() *vorbisMapping { return r.mapping(v.channels, floors, residues) })
	v.modes = list(r, 6, func() vorbisMode {
		long := r.take(1)
		r.below(16, 1) // its window and its transform
		r.below(16, 1)
		return vorbisMode{long, pick(r, mappings)}
	})
	v.blocks = [2]*mdct{newMDCT(1 << short), newMDCT(1 << long)}
	return v, r.flag() && !r.bad
}

func (r *vorbisBits) mapping(channels int, floors []*floor, residues []*residue) *vorbisMapping {
	m := &vorbisMapping{submapOf: make([]int, channels)}
	submaps := 1
	r.below(16, 1)
	if r.flag() {
		submaps += r.take(4)
	}
	if width := bitsFor(channels - 1); r.flag() {
		m.couples = list(r, 8, func() [2]int { return [2]int{r.below(width, channels), r.below(width, channels)} })
	}
	r.below(2, 1)
	if submaps > 1 {
		for c := range channels {
			m.submapOf[c] = r.below(4, submaps)
		}
	}
	for range submaps {
		r.take(8)
		m.floors = append(m.floors, pick(r, floors))
		m.residues = append(m.residues, pick(r, residues))
	}
	return m
}
