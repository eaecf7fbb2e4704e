package mapfile

import (
	"math"
	"slices"
)

// slack is how far an LED may lie off its column, row or plane, in spacings. It allows for
// coordinates that were rounded when saved.
const slack = 0.1

// findGrid gives columns and rows to scaled points that lie on a flat, regular grid and fill at
// least half of it. Without that share, any points with whole coordinates would pass.
func (r *reader) findGrid() {
	_, size := bounds(r.LEDs)
	var across, down func(*LED) float64
	switch {
	case size[2] <= slack: // a wall, from the front
		across = func(l *LED) float64 { return l.X }
		down = func(l *LED) float64 { return size[1] - l.Y }
	case size[1] <= slack: // a floor, from above
		across, down = func(l *LED) float64 { return l.X }, func(l *LED) float64 { return l.Z }
	case size[0] <= slack: // a side wall, from the right
		across = func(l *LED) float64 { return size[2] - l.Z }
		down = func(l *LED) float64 { return size[1] - l.Y }
	default:
		return
	}
	cols, ok := findLines(r.LEDs, across)
	if !ok {
		return
	}
	rows, ok := findLines(r.LEDs, down)
	if !ok || float64(cols.count)*float64(rows.count) > 2*float64(len(r.LEDs)) {
		return
	}
	r.Cols, r.Rows = cols.count, rows.count
	for i := range r.LEDs {
		l := &r.LEDs[i]
		l.Col, l.Row = 1+cols.nearest(across(l)), 1+rows.nearest(down(l))
	}
}

// lines are evenly spaced columns or rows, the first at 0.
type lines struct {
	count int
	step  float64
}

func (g lines) nearest(value float64) int { return int(math.Round(value / g.step)) }

// findLines returns the lines on which all of leds lie along one axis, if there are such.
func findLines(leds []LED, axis func(*LED) float64) (lines, bool) {
	values := make([]float64, len(leds))
	for i := range leds {
		values[i] = axis(&leds[i])
	}
	slices.Sort(values)
	span := values[len(values)-1]
	var gaps []float64
	for i, value := range values[1:] {
		if gap := value - values[i]; gap > slack {
			gaps = append(gaps, gap)
		}
	}
	if len(gaps) == 0 {
		return lines{count: 1, step: 1}, span <= slack
	}
	// Rounding skews any one gap, so the step is the mean of those that skip no line.
	var sum, singles, steps float64
	least := slices.Min(gaps)
	for _, gap := range gaps {
		if gap < 1.5*least {
			sum += gap
			singles++
		}
	}
	for _, gap := range gaps {
		steps += math.Round(gap * singles / sum)
	}
	if steps >= mostCells {
		return lines{}, false
	}
	found := lines{count: int(steps) + 1, step: span / steps}
	for _, value := range values {
		if at := value / found.step; math.Abs(at-math.Round(at)) > slack {
			return lines{}, false
		}
	}
	return found, true
}
