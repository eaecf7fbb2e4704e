package audio

import (
	"math"
	"math/bits"
)

// pair is a complex number. Go's own complex64 multiplies in double precision, which is slower.
type pair = [2]float32

func times(a, b pair) pair { return pair{a[0]*b[0] - a[1]*b[1], a[0]*b[1] + a[1]*b[0]} }

// turn returns the point that lies some turns clockwise round the unit circle.
func turn(turns float64) pair {
	sin, cos := math.Sincos(-2 * math.Pi * turns)
	return pair{float32(cos), float32(sin)}
}

// fft is the Fourier transform for one power of two.
type fft struct {
	order    []int  // where each input goes
	twiddles []pair // those for joining halves of length n start at n
}

func newFFT(size int) fft {
	f := fft{make([]int, size), make([]pair, size)}
	for i := 1; i < size; i++ {
		half := 1 << (bits.Len(uint(i)) - 1)
		f.order[i] = int(bits.Reverse(uint(i)) >> (bits.LeadingZeros(uint(size)) + 1))
		f.twiddles[i] = turn(float64(i-half) / float64(2*half))
	}
	return f
}

// transform works in place, on values that have been put in [fft.order]. It takes at least four.
func (f fft) transform(x []pair) {
	for rest := x; len(rest) >= 4; rest = rest[4:] { // the first two rounds need no products
		a, b, c, d := rest[0], rest[1], rest[2], rest[3]
		a, b, c, d = pair{a[0] + b[0], a[1] + b[1]}, pair{a[0] - b[0], a[1] - b[1]}, pair{c[0] + d[0], c[1] + d[1]}, pair{c[1] - d[1], d[0] - c[0]}
		rest[0], rest[1], rest[2], rest[3] = pair{a[0] + c[0], a[1] + c[1]}, pair{b[0] + d[0], b[1] + d[1]}, pair{a[0] - c[0], a[1] - c[1]}, pair{b[0] - d[0], b[1] - d[1]}
	}
	for half := 4; half < len(x); half *= 2 {
		twiddles := f.twiddles[half:][:half]
		for start := 0; start < len(x); start += 2 * half {
			low := x[start:][:half]
			high := x[start+half:][:half]
			for i := range twiddles {
				l, h, w := &low[i], &high[i], &twiddles[i]
				re, im := h[0]*w[0]-h[1]*w[1], h[0]*w[1]+h[1]*w[0]
				l[0], l[1], h[0], h[1] = l[0]+re, l[1]+im, l[0]-re, l[1]-im
			}
		}
	}
}
