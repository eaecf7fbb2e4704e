package audio

import "slices"

// vorbis decodes packets. Each gives the sound from the middle of the block before to the middle of its own.
type vorbis struct {
	*vorbisSetup
	before *mdct // nil at the start

	points              [][]int
	spectra, tails, out [][]float32
	block               []float32
	scratch             []pair
	room                residueRoom
}

func newVorbis(setup *vorbisSetup) *vorbis {
	long := setup.blocks[1].size
	halves := func() (planes [][]float32) {
		for range setup.channels {
			planes = append(planes, make([]float32, long/2))
		}
		return planes
	}
	return &vorbis{
		vorbisSetup: setup, points: make([][]int, setup.channels), spectra: halves(), tails: halves(), out: halves(),
		block: make([]float32, long), scratch: make([]pair, long/4),
	}
}

func (v *vorbis) restart() { v.before = nil }

// mode reads the start of a packet, and reports whether it has sound.
func (v *vorbis) mode(r *vorbisBits) (vorbisMode, bool) {
	other := r.flag()
	mode := v.modes[r.below(bitsFor(len(v.modes)-1), len(v.modes))]
	r.take(2 * mode.long) // the sizes of the blocks beside it, which they give themselves
	return mode, !other && !r.bad && !r.ended()
}

// count returns the frames that some packets would give next.
func (v *vorbis) count(packets [][]byte) (frames int64) {
	before := v.before
	for _, packet := range packets {
		if mode, ok := v.mode(&vorbisBits{data: packet}); ok {
			if before != nil {
				frames += int64(before.size+v.blocks[mode.long].size) / 4
			}
			before = v.blocks[mode.long]
		}
	}
	return frames
}

// decode returns each channel's samples, or nil.
func (v *vorbis) decode(packet []byte) [][]float32 {
	r := &vorbisBits{data: packet}
	mode, ok := v.mode(r)
	if !ok {
		return nil
	}
	before := v.before
	now := v.blocks[mode.long]
	v.readSpectra(r, mode.vorbisMapping, now.size/2)
	for c, spectrum := range v.spectra {
		now.inverse(spectrum, v.block, v.scratch)
		if before != nil {
			v.out[c] = overlap(v.out[c], v.tails[c], v.block[:now.size/2], before, now)
		}
		copy(v.tails[c], v.block[now.size/2:now.size])
	}
	v.before = now
	if before == nil {
		return nil
	}
	return v.out
}

// overlap fades from the second half of one block to the first of the next, over the shorter's length.
func overlap(out, tail, head []float32, before, now *mdct) []float32 {
	slope := now.slope
	if before.size < now.size {
		slope = before.slope
	}
	alone, unused := (before.size/2-len(slope))/2, (now.size/2-len(slope))/2
	out = append(out[:0], tail[:alone]...)
	for i, rising := range slope {
		out = append(out, tail[alone+i]*slope[len(slope)-1-i]+head[unused+i]*rising)
	}
	return append(out, head[unused+len(slope):]...)
}

func (v *vorbis) readSpectra(r *vorbisBits, m *vorbisMapping, size int) {
	var coded [len(vorbisLayouts)]bool
	for c, submap := range m.submapOf {
		v.points[c], v.spectra[c] = m.floors[submap].read(r, v.points[c][:0]), v.spectra[c][:size]
		coded[c] = len(v.points[c]) > 0
		clear(v.spectra[c])
	}
	for _, couple := range m.couples {
		either := coded[couple[0]] || coded[couple[1]]
		coded[couple[0]], coded[couple[1]] = either, either
	}
	for submap, residue := range m.residues {
		spectra := make([][]float32, 0, len(coded))
		wanted := make([]bool, 0, len(coded))
		for c := range v.channels {
			if m.submapOf[c] == submap {
				spectra = append(spectra, v.spectra[c])
				wanted = append(wanted, coded[c])
			}
		}
		residue.read(r, spectra, wanted, &v.room)
	}
	for _, couple := range slices.Backward(m.couples) {
		uncouple(v.spectra[couple[0]], v.spectra[couple[1]])
	}
	for c, submap := range m.submapOf {
		if len(v.points[c]) == 0 {
			clear(v.spectra[c])
		} else {
			m.floors[submap].apply(v.points[c], v.spectra[c])
		}
	}
}

func uncouple(magnitudes, angles []float32) {
	for i, m := range magnitudes {
		switch a := angles[i]; {
		case m > 0 && a > 0:
			angles[i] = m - a
		case m > 0:
			magnitudes[i], angles[i] = m+a, m
		case a > 0:
			angles[i] = m + a
		default:
			magnitudes[i], angles[i] = m-a, m
		}
	}
}
