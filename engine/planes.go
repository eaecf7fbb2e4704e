package engine

import "github.com/ledseq/ledseq/internal/compute/vec"

// planes is the colours of some pixels, as one slice each for red, green, blue and alpha.
type planes [4][]float64

// alphaPlane is the index of alpha, and so also the number of colour planes.
const alphaPlane = 3

// resize gives each plane count values. It keeps them if there are that many already, and otherwise
// allocates zeros.
func (p *planes) resize(count int) {
	if len(p[0]) != count {
		for plane := range p {
			p[plane] = vec.Alloc(count)
		}
	}
}
