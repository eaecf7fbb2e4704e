package sequence

import "math"

// curve takes a channel's value to that of the picture, both 0..1. It undoes a gamma that is in the channels already.
type curve struct {
	gamma  float64
	levels [256]float64 // by byte
}

// straight is the curve that changes nothing.
var straight = newCurve(1)

func newCurve(gamma float64) *curve {
	c := &curve{gamma: gamma}
	for value := range c.levels {
		c.levels[value] = c.apply(float64(value) / 255)
	}
	return c
}

func (c *curve) apply(level float64) float64 { return math.Pow(level, 1/c.gamma) }
