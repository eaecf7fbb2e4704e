package engine

import "github.com/ledseq/ledseq/internal/compute/vec"

// sheet is where one tile of a show or scene is composited.
type sheet struct {
	*painter
	inner  *sheet // for its scenes
	covers bool   // the alpha of below is kept, as a scene needs
	layer  *LayerCosts

	below  planes // the layers so far, not yet clamped
	black  bool   // nothing has been put in below, which holds an old tile
	shaded planes
	spread planes // shaded, moved to where its pixels are in the tile
	sum    planes // a crossfade so far: the mean of its colours, and the sum of its alphas

	share, mask []float64
	masked      *voice // whose mask it is

	_ [128]byte // keeps another worker's off this one's cache lines
}

func newSheet(p *painter, covers bool) *sheet {
	s := &sheet{painter: p, covers: covers, share: vec.Alloc(vec.Lanes), mask: vec.Alloc(vec.Lanes)}
	for _, planes := range [...]*planes{&s.below, &s.shaded, &s.spread, &s.sum} {
		planes.fit(vec.Lanes)
	}
	return s
}

// paint leaves a stack's first strokes in below.
func (s *sheet) paint(st *stack, count int) {
	if s.black, s.masked = !st.based, nil; st.based {
		for plane, values := range st.base {
			copy(s.below[plane], values[s.from:])
		}
	}
	for at := 0; at < count; at++ {
		first, stroke := at, &st.strokes[at]
		for st.strokes[at].mixed {
			at++
		}
		if s.layer = nil; s.costs != nil && st == &s.cast.root && s.job.planes == nil {
			s.layer = &s.costs.Layers[stroke.layer]
		}
		if stroke.mask != nil && stroke.mask != s.masked {
			s.brightness(s.mask[:s.count], stroke.mask)
			s.masked = stroke.mask
		}
		if first == at && stroke.order == nil && stroke.mask == nil {
			s.lay(stroke)
		} else {
			s.mix(st.strokes[first : at+1])
		}
		if s.layer != nil {
			s.charge(&s.layer.Blend)
		}
	}
}

// colours returns a stroke's colours for the whole tile, or nil where it has none. Unless they are
// opaque, their alpha is within 0..1, includes the one given, and is 0 outside its target.
func (s *sheet) colours(stroke *stroke, alpha float64) (colours *planes, opaque bool) {
	switch v := stroke.voice; {
	case v == nil || v.off:
	case stroke.scene == nil:
		colours, opaque = s.shade(v, alpha)
	default:
		colours = s.scene(&v.scene, alpha)
	}
	if s.layer != nil {
		s.charge(&s.layer.Shade)
	}
	return colours, opaque
}

func (s *sheet) scene(st *stack, alpha float64) *planes {
	if s.inner == nil {
		s.inner = newSheet(s.painter, true)
	}
	if s.inner.paint(st, len(st.strokes)); s.inner.black {
		return nil
	}
	colours := &s.inner.below
	cover := colours[alphaPlane][:s.count]
	for _, plane := range colours[:alphaPlane] { // 0/0 is NaN, which blends as black
		s.kernels.Do(vec.Div, plane[:s.count], vec.Batch(plane), vec.Batch(cover))
	}
	s.kernels.Do(vec.Mul, cover, vec.Batch(cover), vec.Uniform(alpha))
	return colours
}

func (s *sheet) shade(v *voice, alpha float64) (colours *planes, opaque bool) {
	to := s.from + s.count
	runs := v.target.within(s.from, to)
	if len(runs) == 0 || v.pass == nil || alpha == 0 && !v.records || v.unfit.Load() {
		return nil, false
	}
	head, tail, b := &runs[0], &runs[len(runs)-1], &s.batch
	b.First = head.offset + max(s.from-head.pixel, 0)
	b.Count = tail.offset + min(to-tail.pixel, tail.count) - b.First
	b.R, b.G, b.B, b.A = s.shaded[0][:b.Count], s.shaded[1][:b.Count], s.shaded[2][:b.Count], s.shaded[3][:b.Count]
	if b.Opaque = false; !v.pass.Shade(b) {
		v.unfit.Store(true)
		return nil, false
	}
	if v.records {
		s.record(v, b)
	}
	switch {
	case b.Opaque && b.Count == s.count:
		return &s.shaded, true
	case b.Opaque:
		s.kernels.Do(vec.Copy, b.A, vec.Uniform(alpha))
	default:
		if s.kernels.Clamp(b.A, b.A); alpha < 1 {
			s.kernels.Do(vec.Mul, b.A, vec.Batch(b.A), vec.Uniform(alpha))
		}
	}
	if b.Count == s.count {
		return &s.shaded, false
	}
	clear(s.spread[alphaPlane])
	for plane, shaded := range s.shaded {
		for _, run := range runs {
			start, end := max(run.pixel, s.from), min(run.pixel+run.count, to)
			shaded = shaded[copy(s.spread[plane][start-s.from:end-s.from], shaded):]
		}
	}
	return &s.spread, false
}

// record keeps a batch for the next frame. It copies, since a kernel would run on into another worker's.
func (s *sheet) record(v *voice, b *Batch) {
	if b.Opaque {
		copy(b.A, s.ones)
	}
	for plane, values := range s.shaded {
		s.kernels.Clamp(values[:b.Count], values)
		copy(v.next[plane][1+b.First:], values[:b.Count])
	}
}

// brightness gives a shader's brightest channel times its alpha, and 0 outside its target.
func (s *sheet) brightness(into []float64, v *voice) {
	colours, opaque := s.shade(v, 1)
	if colours == nil {
		clear(into)
		return
	}
	s.kernels.Clamp(into, colours[0])
	for _, plane := range colours[1:alphaPlane] {
		s.kernels.Do(vec.Max, into, vec.Batch(plane), vec.Batch(into))
	}
	if s.kernels.Clamp(into, into); !opaque {
		s.kernels.Do(vec.Mul, into, vec.Batch(into), vec.Batch(colours[alphaPlane]))
	}
}

func (s *sheet) lay(stroke *stroke) {
	alpha := stroke.alpha * stroke.share
	colours, opaque := s.colours(stroke, alpha)
	switch {
	case colours == nil:
	case !opaque:
		s.blend(stroke.blend, colours, vec.Batch(colours[alphaPlane]))
	case stroke.blend == BlendNormal && alpha == 1:
		if s.below, s.shaded, s.black = s.shaded, s.below, false; s.covers {
			copy(s.below[alphaPlane], s.ones)
		}
	default:
		s.blend(stroke.blend, colours, vec.Uniform(alpha))
	}
}

// shares returns how far a stroke's crossfade has come at each pixel.
func (s *sheet) shares(stroke *stroke) []float64 {
	shares := s.share[:s.count]
	if stroke.order == nil || stroke.order.off {
		s.kernels.Do(vec.Copy, shares, vec.Uniform(stroke.share))
		return shares
	}
	soft := stroke.Softness
	s.brightness(shares, stroke.order)
	s.kernels.Do(vec.MulAdd, shares, vec.Batch(shares), vec.Uniform((soft-1)/soft), vec.Uniform(stroke.share/soft))
	s.kernels.Clamp(shares, shares)
	done := 0
	even := func(to int) { // the clip before may reach further, and there it simply fades
		for ; done < to; done++ {
			shares[done] = stroke.share
		}
	}
	for _, run := range stroke.Target.within(s.from, s.from+s.count) {
		even(run.pixel - s.from)
		done = run.pixel + run.count - s.from
	}
	even(s.count)
	return shares
}

// mix blends the crossfade of some strokes, in which each colour counts by its alpha. It keeps a
// running mean, which is exact for equal colours: a sum and a division would flicker by one level.
func (s *sheet) mix(strokes []stroke) {
	k, total, empty := s.kernels, s.sum[alphaPlane][:s.count], true
	clear(total)
	for at := range strokes {
		shares := s.shares(&strokes[at])
		k.Do(vec.MulFrom, total, vec.Batch(total), vec.Batch(shares), vec.Batch(total))
		colours, opaque := s.colours(&strokes[at], strokes[at].alpha)
		if colours == nil {
			continue
		}
		alpha := vec.Batch(colours[alphaPlane])
		if opaque {
			alpha = vec.Uniform(strokes[at].alpha)
		}
		k.Do(vec.Mul, shares, vec.Batch(shares), alpha)
		k.Do(vec.Add, total, vec.Batch(total), vec.Batch(shares))
		k.Do(vec.Div, shares, vec.Batch(shares), vec.Batch(total))
		k.Clamp(shares, shares) // 0/0 becomes 0
		for plane := range alphaPlane {
			colour, mean := colours[plane][:s.count], s.sum[plane][:s.count]
			if empty {
				k.Clamp(mean, colour)
				continue
			}
			k.Clamp(colour, colour)
			k.Do(vec.Mix, mean, vec.Batch(mean), vec.Batch(colour), vec.Batch(shares))
		}
		empty = false
	}
	if empty {
		return
	}
	const rounder = 64 // drops the last six bits, so that shares which should make 1 do
	k.Do(vec.AddAdd, total, vec.Batch(total), vec.Uniform(rounder), vec.Uniform(-rounder))
	if k.Clamp(total, total); strokes[0].mask != nil {
		k.Do(vec.Mul, total, vec.Batch(total), vec.Batch(s.mask))
	}
	s.blend(strokes[0].blend, &s.sum, vec.Batch(total))
}

func (s *sheet) blend(mode Blend, colours *planes, alpha vec.Input) {
	s.fillBlack()
	for plane := range alphaPlane {
		s.kernels.Blend(int(mode), s.below[plane][:s.count], colours[plane], alpha)
	}
	if s.covers {
		s.kernels.Blend(int(BlendNormal), s.below[alphaPlane][:s.count], s.ones, alpha)
	}
}

func (s *sheet) fillBlack() {
	if s.black {
		for _, plane := range s.below {
			clear(plane)
		}
		s.black = false
	}
}
