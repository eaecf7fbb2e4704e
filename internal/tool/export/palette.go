package export

import (
	"math"

	"github.com/ledseq/ledseq/internal/tool/glow"
)

// colour is red, green and blue, from 0 to 255.
type colour [3]float32

func colourOf(c [3]byte) colour { return colour{float32(c[0]), float32(c[1]), float32(c[2])} }

func (c colour) minus(d colour) colour { return colour{c[0] - d[0], c[1] - d[1], c[2] - d[2]} }
func (c colour) dot(d colour) float32  { return c[0]*d[0] + c[1]*d[1] + c[2]*d[2] }

// Every palette has these two exactly, after transparent: they fill areas where a step would show.
var (
	backdrop = [3]byte{glow.Background.R, glow.Background.G, glow.Background.B}
	unlit    = [3]byte{glow.Unlit.R, glow.Unlit.G, glow.Unlit.B}
)

const (
	backdropIndex = 1 + iota
	unlitIndex
	fixedColours
)

// levels sorts a channel into 64 steps, finest in the dark, where a glow fades out.
var levels = func() (levels [256]int32) {
	for value := range levels {
		levels[value] = int32(63.9 * math.Pow(float64(value)/255, 0.7))
	}
	return levels
}()

// shade is the pixels of a patch that are nearly one colour.
type shade struct {
	key, count  int32
	sum         [3]uint32
	mean        colour
	weight      float32
	near, other byte    // the nearest entry, and the best to mix with it
	mix         float32 // the share of other
}

// palette chooses the colours of a patch: count every pixel, choose, then index every pixel.
type palette struct {
	slots   []int32 // by key: a place in shades, from 1
	shades  []shade
	entries []colour
	smooth  bool // the picture is unbroken gradients, where bands show more than any dither
}

func newPalette(smooth bool) *palette { return &palette{smooth: smooth, slots: make([]int32, 1<<18)} }

func keyOf(c [3]byte) int32 { return levels[c[0]]<<12 | levels[c[1]]<<6 | levels[c[2]] }

func (p *palette) reset() {
	for _, s := range p.shades {
		p.slots[s.key] = 0
	}
	p.shades = p.shades[:0]
}

func (p *palette) count(c [3]byte) {
	if c == backdrop || c == unlit {
		return
	}
	key := keyOf(c)
	if p.slots[key] == 0 {
		p.shades = append(p.shades, shade{key: key})
		p.slots[key] = int32(len(p.shades))
	}
	s := &p.shades[p.slots[key]-1]
	s.count++
	s.sum = [3]uint32{s.sum[0] + uint32(c[0]), s.sum[1] + uint32(c[1]), s.sum[2] + uint32(c[2])}
}

func (p *palette) choose() []colour {
	for at := range p.shades {
		s := &p.shades[at]
		for channel, sum := range s.sum {
			s.mean[channel] = float32(sum) / float32(s.count)
		}
		// The root gives a lone LED a say; the divisor favours the dark, where errors show most.
		s.weight = float32(math.Sqrt(float64(s.count))) / (90 + max(s.mean[0], s.mean[1], s.mean[2]))
	}
	p.entries = append(p.entries[:0], colour{}, colourOf(backdrop), colourOf(unlit))
	p.entries = appendClusters(p.entries, p.shades, 256-fixedColours)
	for at := range p.shades {
		s := &p.shades[at]
		p.slots[s.key] = int32(at + 1) // clustering moved them
		p.match(s)
	}
	return p.entries
}

// match finds two entries that the shade lies between.
func (p *palette) match(s *shade) {
	const unseen = 2 * 2   // a squared error that is not worth dithering, which packs badly
	const coarse = 48 * 48 // a squared step at which the pattern shows as much as the error
	s.near = p.nearest(s.mean, transparent)
	miss := s.mean.minus(p.entries[s.near])
	if miss.dot(miss) <= unseen {
		return
	}
	s.other = p.nearest(colour{s.mean[0] + 2*miss[0], s.mean[1] + 2*miss[1], s.mean[2] + 2*miss[2]}, s.near)
	step := p.entries[s.other].minus(p.entries[s.near])
	s.mix = miss.dot(step) / max(step.dot(step), 1)
	if !p.smooth {
		s.mix /= 1 + step.dot(step)/coarse
	}
}

func (p *palette) nearest(c colour, except byte) (index byte) {
	least := float32(math.MaxFloat32)
	for at := 1; at < len(p.entries); at++ {
		entry := &p.entries[at]
		r, g, b := c[0]-entry[0], c[1]-entry[1], c[2]-entry[2]
		if square := r*r + g*g + b*b; square < least && byte(at) != except {
			least = square
			index = byte(at)
		}
	}
	return index
}

// bayer dithers in a fixed pattern. Diffused error would crawl from frame to frame.
var bayer = [4][4]float32{{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}}

func (p *palette) index(c [3]byte, x, y int) byte {
	switch c {
	case backdrop:
		return backdropIndex
	case unlit:
		return unlitIndex
	}
	s := &p.shades[p.slots[keyOf(c)]-1]
	if 16*s.mix > bayer[y%4][x%4]+0.5 {
		return s.other
	}
	return s.near
}
