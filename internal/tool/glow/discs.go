package glow

import (
	"cmp"
	"image"
	"math"
	"slices"
)

const (
	discRadius = 0.36 // pitches
	farSize    = 0.7  // of the farthest LED, against the nearest
	farLight   = 0.55
	coreWhite  = 0.4 // how far the middle of an LED at full burns to white
)

// cover is how much of a pixel an LED takes. Fractions are out of 255.
type cover struct {
	led               int32
	share, core, gain uint8
}

// discs draws round LEDs. Each pixel knows the two that are nearest the eye, so a frame costs the
// same however many are hidden.
type discs [][2]cover

func newDiscs(l layout) discs {
	d := make(discs, l.size.X*l.size.Y)
	order := make([]int32, len(l.places))
	for led := range order {
		order[led] = int32(led)
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(l.places[a].near, l.places[b].near) })
	for _, led := range order {
		p := l.places[led]
		x, y, near := float64(p.x), float64(p.y), float64(p.near)
		radius := discRadius * l.pitch * (farSize + (1-farSize)*near)
		edge := max(1, radius/5) // pixels over which the rim fades
		reach := radius + edge
		area := image.Rect(int(x-reach), int(y-reach), int(x+reach)+1, int(y+reach)+1).Intersect(image.Rectangle{Max: l.size})
		for row := area.Min.Y; row < area.Max.Y; row++ {
			for column := area.Min.X; column < area.Max.X; column++ {
				distance := math.Hypot(float64(column)+0.5-x, float64(row)+0.5-y)
				share := min((radius-distance)/edge+0.5, 1)
				if share < 0.1 {
					continue
				}
				// Small LEDs get no core: it would be all that is seen of them.
				core := max(1-distance*distance/(radius*radius), 0)
				core *= core * coreWhite * min(max(radius/3-1, 0), 1)
				pixel := &d[row*l.size.X+column]
				pixel[0] = pixel[1]
				pixel[1] = cover{led, uint8(255 * share), uint8(255 * core), uint8(255.5 * (farLight + (1-farLight)*near))}
			}
		}
	}
	return d
}

func (d discs) paint(rgb []byte, over *image.RGBA) {
	for at := range d {
		if d[at][1].share == 0 {
			continue
		}
		pixel := over.Pix[4*at:][:3]
		haze := [3]int32{int32(pixel[0]), int32(pixel[1]), int32(pixel[2])}
		for _, c := range d[at] {
			if c.share == 0 {
				continue
			}
			led := rgb[3*c.led:][:3]
			gain := int32(c.gain)
			r, g, b := int32(led[0])*gain/255, int32(led[1])*gain/255, int32(led[2])*gain/255
			peak := max(r, g, b)
			burn := int32(c.core) * peak * peak / (255 * 255)
			for channel, value := range lens(r, g, b) {
				value = max(value+(255-value)*burn/255, haze[channel]) // an LED is never a hole in the glow
				below := int32(pixel[channel])
				pixel[channel] = byte(below + (value-below)*int32(c.share)/255)
			}
		}
	}
}
