package engine

import "math"

// Point is a place in space: x to the right, y upward, z toward the viewer. Layouts put
// neighbouring LEDs one unit apart.
type Point struct{ X, Y, Z float64 }

func (p Point) plus(q Point) Point  { return Point{p.X + q.X, p.Y + q.Y, p.Z + q.Z} }
func (p Point) minus(q Point) Point { return Point{p.X - q.X, p.Y - q.Y, p.Z - q.Z} }

// box is the least upright box around some points.
type box struct{ low, high Point }

func emptyBox() box {
	inf := math.Inf(1)
	return box{Point{inf, inf, inf}, Point{-inf, -inf, -inf}}
}

func (b *box) add(points ...Point) {
	for _, p := range points {
		b.low = Point{min(b.low.X, p.X), min(b.low.Y, p.Y), min(b.low.Z, p.Z)}
		b.high = Point{max(b.high.X, p.X), max(b.high.Y, p.Y), max(b.high.Z, p.Z)}
	}
}

func boxAround(points []Point) box {
	b := emptyBox()
	b.add(points...)
	return b
}

func (b box) size() Point { return b.high.minus(b.low) }

func (b box) centre() Point {
	return Point{(b.low.X + b.high.X) / 2, (b.low.Y + b.high.Y) / 2, (b.low.Z + b.high.Z) / 2}
}

// Layout is the shape of one fixture: where each LED is, in the order that effects run along it.
type Layout struct {
	count  int
	point  func(i int) Point
	centre Point

	cell       func(i int) (col, row int) // from 1, row 1 on top; nil for one row
	cols, rows int

	wire   func(i int) int // the LED's place on the wire, from 0; nil for i itself
	unused int             // places on the wire that have no LED
}

// Centre returns the point about which the layout is scaled and turned.
func (l Layout) Centre() Point { return l.centre }

// Len returns the number of LEDs.
func (l Layout) Len() int { return l.count }

// Strip returns a straight line of LEDs that runs to the right.
func Strip(count int) Layout {
	return Layout{
		count:  count,
		point:  func(i int) Point { return Point{X: float64(i)} },
		centre: Point{X: float64(count-1) / 2},
	}
}

// Ring returns a circle of LEDs that starts on the right and runs anticlockwise, as angles do.
func Ring(count int) Layout {
	radius := float64(count) / (2 * math.Pi)
	return Layout{count: count, point: func(i int) Point {
		sin, cos := sinCosTurns(float64(i) / float64(count))
		return Point{X: radius * cos, Y: radius * sin}
	}}
}

// Matrix is a grid of LEDs that starts top left and runs along rows, unless told otherwise.
type Matrix struct {
	Width, Height         int
	Serpentine            bool // every second row, or column, runs back
	ByColumns             bool
	FromRight, FromBottom bool
	// Tiles, if not nil, is a grid of panels like this one, in the order that they are chained.
	Tiles *Matrix
}

func (m *Matrix) size() (cols, rows int) {
	if m.Tiles == nil {
		return m.Width, m.Height
	}
	across, down := m.Tiles.size()
	return m.Width * across, m.Height * down
}

// cell returns where LED i is, counting columns and rows from 1 at the top left.
func (m *Matrix) cell(i int) (col, row int) {
	panel := i / (m.Width * m.Height)
	i %= m.Width * m.Height
	length := m.Width // of one line of the wiring
	if m.ByColumns {
		length = m.Height
	}
	col, row = i%length, i/length
	if m.Serpentine && row%2 == 1 {
		col = length - 1 - col
	}
	if m.ByColumns {
		col, row = row, col
	}
	if m.FromRight {
		col = m.Width - 1 - col
	}
	if m.FromBottom {
		row = m.Height - 1 - row
	}
	across, down := 1, 1
	if m.Tiles != nil {
		across, down = m.Tiles.cell(panel)
	}
	return (across-1)*m.Width + col + 1, (down-1)*m.Height + row + 1
}

// Layout returns the grid's layout.
func (m Matrix) Layout() Layout {
	cols, rows := m.size()
	return Layout{
		count: cols * rows, cell: m.cell, cols: cols, rows: rows,
		point: func(i int) Point {
			col, row := m.cell(i)
			return Point{X: float64(col - 1), Y: float64(rows - row)}
		},
		centre: Point{X: float64(cols-1) / 2, Y: float64(rows-1) / 2},
	}
}

// LED is one LED of a [Custom] layout.
type LED struct {
	Point
	Col, Row int // from 1, row 1 on top; 0 for all in a layout that is no grid
	Wire     int // its place on the wire, from 0; no two are the same
}

// Custom returns any layout, on a wire with room for all its LEDs. The other places stay dark. It
// keeps the slice.
func Custom(leds []LED, places int) Layout {
	l := Layout{
		count: len(leds), unused: places - len(leds),
		point: func(i int) Point { return leds[i].Point },
		wire:  func(i int) int { return leds[i].Wire },
	}
	bounds := emptyBox()
	for _, led := range leds {
		bounds.add(led.Point)
		l.cols, l.rows = max(l.cols, led.Col), max(l.rows, led.Row)
	}
	l.centre = bounds.centre()
	if l.cols > 0 {
		l.cell = func(i int) (col, row int) { return leds[i].Col, leds[i].Row }
	}
	return l
}

// grid returns the columns and rows.
func (l Layout) grid() (cols, rows int) {
	if l.cell == nil {
		return l.count, 1
	}
	return l.cols, l.rows
}

func (l Layout) cellOf(led int) (col, row int) {
	if l.cell == nil {
		return led + 1, 1
	}
	return l.cell(led)
}

// Points returns LEDs at the given places, which must be finite. It keeps the slice.
func Points(points []Point) Layout {
	return Layout{
		count:  len(points),
		point:  func(i int) Point { return points[i] },
		centre: boxAround(points).centre(),
	}
}

// sinCosTurns is exact at quarter turns, so that a strip stood on end stays flat in x.
func sinCosTurns(turns float64) (sin, cos float64) {
	quarters := math.Round(turns * 4)
	sin, cos = math.Sincos((turns - quarters/4) * 2 * math.Pi)
	for range int(math.Mod(quarters, 4)+4) % 4 {
		sin, cos = cos, -sin
	}
	return sin, cos
}
