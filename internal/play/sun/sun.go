// Package sun works out when the sun rises and sets, with the low-precision solar coordinates of
// Meeus's Astronomical Algorithms (chapters 25 and 28), for a level horizon at sea level.
package sun

import (
	"math"
	"time"
)

// Event is a moment of the sun's day. They are in the order in which they happen.
type Event int

// The events. Dawn and dusk are the ends of civil twilight.
const (
	Dawn Event = iota
	Sunrise
	Sunset
	Dusk
)

// Evening reports whether the sun is on its way down.
func (e Event) Evening() bool { return e >= Sunset }

// altitude is that of the sun's centre. At sunrise it allows for refraction and the sun's radius.
func (e Event) altitude() float64 {
	if e == Dawn || e == Dusk {
		return -6 * degree
	}
	return -50.0 / 60 * degree
}

// Course says whether an event happens.
type Course int

// The courses, with the time that stands in for an event that does not happen.
const (
	Crosses   Course = iota
	StaysDown        // solar noon
	StaysUp          // solar midnight
)

// Place is in degrees north and east.
type Place struct{ Latitude, Longitude float64 }

const (
	degree = math.Pi / 180
	day    = 86400.0 // seconds
)

// Time returns an event, to the second, of the solar day whose noon is nearest to a time.
func (p Place) Time(e Event, near time.Time) (time.Time, Course) {
	noon := p.noon(float64(near.Unix()))
	other := noon - day
	if e.Evening() {
		other = noon + day
	}
	up := noon
	down := (noon + p.noon(other)) / 2
	course := Crosses
	switch {
	case p.altitude(up) <= e.altitude():
		down, course = up, StaysDown
	case p.altitude(down) >= e.altitude():
		up, course = down, StaysUp
	}
	for math.Abs(up-down) > 0.1 {
		if middle := (up + down) / 2; p.altitude(middle) > e.altitude() {
			up = middle
		} else {
			down = middle
		}
	}
	return time.Unix(int64(math.Round(up)), 0).In(near.Location()), course
}

// noon returns the Unix time at which the sun crosses the meridian, within half a day of another.
func (p Place) noon(unix float64) float64 {
	for range 3 {
		_, hourAngle := p.position(unix)
		unix -= hourAngle / (2 * math.Pi) * day
	}
	return math.Round(unix)
}

func (p Place) altitude(unix float64) float64 {
	declination, hourAngle := p.position(unix)
	sin, cos := math.Sincos(p.Latitude * degree)
	return math.Asin(max(-1, min(1, sin*math.Sin(declination)+cos*math.Cos(declination)*math.Cos(hourAngle))))
}

// position is in radians. The hour angle is from -π to π, and 0 at noon.
func (p Place) position(unix float64) (declination, hourAngle float64) {
	const j2000 = 946728000
	t := (unix - j2000) / day / 36525 // centuries
	mean := (280.46646 + 36000.76983*t) * degree
	anomaly := (357.52911 + 35999.05029*t) * degree
	centre := (1.914602-0.004817*t)*math.Sin(anomaly) + 0.019993*math.Sin(2*anomaly) + 0.000289*math.Sin(3*anomaly)
	sin, cos := math.Sincos(mean + (centre-0.00569)*degree) // less aberration
	tilt := (23.439291 - 0.013004*t) * degree
	ascension := math.Atan2(math.Cos(tilt)*sin, cos)
	equationOfTime := mean - 0.0057183*degree - ascension
	meanHourAngle := (math.Mod(unix, day)/day-0.5)*2*math.Pi + p.Longitude*degree
	return math.Asin(math.Sin(tilt) * sin), math.Remainder(meanHourAngle+equationOfTime, 2*math.Pi)
}
