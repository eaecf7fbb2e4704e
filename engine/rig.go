package engine

import (
	"math"
	"slices"
)

// Fixture is a named layout, and where it stands. It is scaled, then turned, then moved, all about
// its own centre.
type Fixture struct {
	Name   string
	Layout Layout

	// Position is where its centre goes. With nil, it is put below the others, clear of them.
	Position *Point
	// Size is its extent along each of its own axes. An axis left at 0 keeps its proportion to the
	// first that is given.
	Size Point
	// Rotation is in degrees, anticlockwise about x, then y, then z.
	Rotation Point

	// Reverse says that the wire enters at the layout's last LED.
	Reverse bool
	// Skip is extra LEDs on the wire that stay dark: their places from 0, rising, all below Len.
	Skip []int
}

// Len returns the number of places on its wire, each of which is a pixel of the rig.
func (f Fixture) Len() int { return f.Layout.count + f.Layout.unused + len(f.Skip) }

// wiring returns each LED's place on the wire, or nil if those are in order.
func (f Fixture) wiring() []int32 {
	if f.Layout.wire == nil && !f.Reverse && len(f.Skip) == 0 {
		return nil
	}
	var free []int32
	skip := f.Skip
	for place := range f.Len() {
		if len(skip) > 0 && skip[0] == place {
			skip = skip[1:]
		} else {
			free = append(free, int32(place))
		}
	}
	if f.Reverse {
		slices.Reverse(free)
	}
	if f.Layout.wire == nil {
		return free
	}
	places := make([]int32, f.Layout.count)
	for led := range places {
		places[led] = free[f.Layout.wire(led)]
	}
	return places
}

// Rig is every pixel of a show, in space. Pixels are numbered from 0, fixture after fixture.
type Rig struct {
	fixtures []Fixture
	first    []int   // each fixture's first pixel, and then the pixel count
	centres  []Point // by fixture
	points   []Point
	wirings  [][]int32 // by fixture
	skipped  []bool    // by pixel
}

// fixtureGap separates unplaced fixtures, in LED pitches.
const fixtureGap = 3

// NewRig places the fixtures, in the order given.
func NewRig(fixtures []Fixture) *Rig {
	r := &Rig{fixtures: fixtures, first: make([]int, len(fixtures)+1), centres: make([]Point, len(fixtures))}
	for f, fixture := range fixtures {
		r.first[f+1] = r.first[f] + fixture.Len()
		r.wirings = append(r.wirings, fixture.wiring())
	}
	r.points = make([]Point, r.Len())
	r.skipped = make([]bool, r.Len())
	r.placeFixtures()
	for f := range fixtures {
		r.putInWireOrder(f)
	}
	return r
}

// placeFixtures works out every point: first of the fixtures that have a position, and then of the others,
// each below all that came before.
func (r *Rig) placeFixtures() {
	taken := emptyBox()
	for f, fixture := range r.fixtures {
		fixture.shape(r.pointsOf(f))
		if fixture.Position != nil {
			r.move(f, *fixture.Position)
			taken.add(r.pointsOf(f)...)
		}
	}
	for f, fixture := range r.fixtures {
		if fixture.Position != nil {
			continue
		}
		if !math.IsInf(taken.low.Y, 1) {
			below := taken.centre()
			below.Y = taken.low.Y - fixtureGap - boxAround(r.pointsOf(f)).high.Y
			r.move(f, below)
		}
		taken.add(r.pointsOf(f)...)
	}
}

// putInWireOrder moves a fixture's points from the layout's order to the wire's. A place with no LED is
// marked as skipped, and gets the first LED's point.
func (r *Rig) putInWireOrder(fixture int) {
	if r.wirings[fixture] == nil {
		return
	}
	points := slices.Clone(r.pointsOf(fixture))
	for pixel := r.first[fixture]; pixel < r.first[fixture+1]; pixel++ {
		r.points[pixel] = points[0]
		r.skipped[pixel] = true
	}
	for led, point := range points {
		pixel := r.pixelOf(fixture, led)
		r.points[pixel] = point
		r.skipped[pixel] = false
	}
}

func (r *Rig) pixelOf(fixture, led int) int {
	if places := r.wirings[fixture]; places != nil {
		led = int(places[led])
	}
	return r.first[fixture] + led
}

// Skipped reports whether a pixel is a place on a wire that no target has, and that stays black.
func (r *Rig) Skipped(pixel int) bool { return r.skipped[pixel] }

// Len returns the number of pixels.
func (r *Rig) Len() int { return r.first[len(r.fixtures)] }

// Point returns where a pixel is.
func (r *Rig) Point(pixel int) Point { return r.points[pixel] }

// pointsOf is for placing a fixture, while its points are still in the layout's order.
func (r *Rig) pointsOf(fixture int) []Point {
	return r.points[r.first[fixture]:][:r.fixtures[fixture].Layout.count]
}

func (r *Rig) move(fixture int, to Point) {
	r.centres[fixture] = to
	points := r.pointsOf(fixture)
	for i := range points {
		points[i] = points[i].plus(to)
	}
}

// shape fills points with the fixture's LEDs, scaled and turned, about the origin.
func (f Fixture) shape(points []Point) {
	for i := range points {
		points[i] = f.Layout.point(i).minus(f.Layout.centre)
	}
	if f.Size == (Point{}) && f.Rotation == (Point{}) {
		return
	}
	scale := scaleTo(f.Size, boxAround(points).size())
	sinX, cosX := sinCosTurns(f.Rotation.X / 360)
	sinY, cosY := sinCosTurns(f.Rotation.Y / 360)
	sinZ, cosZ := sinCosTurns(f.Rotation.Z / 360)
	for i, p := range points {
		p = Point{p.X * scale.X, p.Y * scale.Y, p.Z * scale.Z}
		p.Y, p.Z = p.Y*cosX-p.Z*sinX, p.Y*sinX+p.Z*cosX
		p.Z, p.X = p.Z*cosY-p.X*sinY, p.Z*sinY+p.X*cosY
		p.X, p.Y = p.X*cosZ-p.Y*sinZ, p.X*sinZ+p.Y*cosZ
		points[i] = p
	}
}

// scaleTo returns the factors that bring the natural size to the wanted one.
func scaleTo(wanted, natural Point) Point {
	flat := max(1e-9*max(natural.X, natural.Y, natural.Z), 1e-100) // any less is rounding error
	factor := func(wanted, natural, otherwise float64) float64 {
		if wanted > 0 && natural > flat {
			return wanted / natural
		}
		return otherwise
	}
	first := factor(wanted.X, natural.X, factor(wanted.Y, natural.Y, factor(wanted.Z, natural.Z, 1)))
	return Point{factor(wanted.X, natural.X, first), factor(wanted.Y, natural.Y, first), factor(wanted.Z, natural.Z, first)}
}
