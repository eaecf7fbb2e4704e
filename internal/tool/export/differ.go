package export

import "image"

// settled is the number of pictures after which an unchanged pixel is put right, once.
const settled = 6

// differ turns whole pictures into patches. Each patch has a palette of its own, spent only on
// what changed, and a pixel that has settled is never drawn again, so it cannot flicker.
type differ struct {
	size    image.Point
	pixels  []history
	palette *palette
	packer  packer
	begun   bool
}

type history struct {
	want  [3]byte
	drawn [3]byte // what was wanted when it was last stale
	shown [3]byte
	still uint8 // pictures since want changed, up to settled
	stale bool
}

func newDiffer(size image.Point, smooth bool) *differ {
	return &differ{size: size, pixels: make([]history, size.X*size.Y), palette: newPalette(smooth)}
}

// next returns what changed since the last picture. The patch is good until the next call.
func (d *differ) next(picture *image.RGBA) (p patch, changed bool) {
	d.palette.reset()
	low := d.size
	high := image.Point{}
	for y := range d.size.Y {
		for x := range d.size.X {
			h := &d.pixels[y*d.size.X+x]
			want := [3]byte(picture.Pix[y*picture.Stride+4*x:])
			if !d.begun {
				h.want, h.still = want, settled
			}
			h.stale = h.outdated(want) || !d.begun
			if h.stale {
				low, high = image.Pt(min(low.X, x), min(low.Y, y)), image.Pt(max(high.X, x+1), y+1)
				h.drawn = want
				d.palette.count(want)
			}
		}
	}
	d.begun = true
	if high.Y == 0 {
		return p, false
	}
	p = patch{area: image.Rectangle{Min: low, Max: high}, palette: d.palette.choose()}
	d.packer.reset(len(p.palette))
	for y := low.Y; y < high.Y; y++ {
		for x := low.X; x < high.X; x++ {
			h := &d.pixels[y*d.size.X+x]
			index := d.pick(h, x, y)
			if c := &p.palette[index]; index != transparent {
				h.shown = [3]byte{byte(c[0]), byte(c[1]), byte(c[2])}
				h.drawn = h.want
			}
			d.packer.add(index)
		}
	}
	p.packed = d.packer.finish()
	return p, true
}

// pick returns a pixel's index. In motion, one that packs for nothing will do if it is close.
func (d *differ) pick(h *history, x, y int) byte {
	ideal := byte(transparent)
	if h.stale {
		ideal = d.palette.index(h.want, x, y)
	}
	if d.palette.smooth || h.still > 0 || h.want == backdrop || h.want == unlit {
		return ideal
	}
	want := colourOf(h.want)
	miss := func(index byte) float32 {
		c := d.palette.entries[index]
		if index == transparent {
			c = colourOf(h.shown)
		}
		r, g, b := c[0]-want[0], c[1]-want[1], c[2]-want[2]
		return r*r + g*g + b*b
	}
	best := ideal
	least := miss(ideal) + slight(h.want)
	for index := range d.packer.free {
		if index == ideal {
			return ideal
		} else if square := miss(index); square <= least {
			best, least = index, square
		}
	}
	return best
}

// slight returns the squared error that goes unseen in a moving colour. It is least in the dark.
func slight(c [3]byte) float32 {
	distance := min(1+float32(max(c[0], c[1], c[2]))/12, 12)
	return distance * distance
}

// outdated notes what is wanted now. A slight change waits until it grows, or until the pixel
// settles, so that nothing leaves a trail.
func (h *history) outdated(want [3]byte) bool {
	if want != h.want {
		h.want = want
		h.still = 0
		change := colourOf(want).minus(colourOf(h.drawn))
		return want != h.shown && (want == backdrop || want == unlit || change.dot(change) > slight(want))
	} else if h.still == settled {
		return false
	}
	h.still++
	return h.still == settled && want != h.shown
}
