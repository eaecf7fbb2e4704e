package speaker

import (
	"math"
	"time"
)

const (
	window     = 1.0  // seconds; holds at least one of a sink's bursts
	astray     = 0.1  // seconds of error, beyond which the clock is set and not slewed
	mostSlew   = 0.05 // of the clock's rate
	mostBuffer = 1.0  // seconds; a sink that swallows more is taken to keep no time
)

// clock works out which second of the stream is being heard, from how much of it a sink has taken.
//
// A sink is a bucket that leaks in real time, and is topped up in bursts. What it swallows at the start, beyond
// real time, is its size. If it later seems fuller than that after a burst, it leaks faster than the clock runs.
type clock struct {
	running bool      // false before the sink's first read, and once it has run dry
	at      time.Time // of the last look
	heard   float64   // then
	slew    float64
	greedy  bool // the sink takes all that it is given, so the clock runs as the wall's does

	reported bool // the sink says what is heard, so its bucket has no size
	sized    bool
	dry      float64 // seconds for which it was empty before it was sized
	size     float64
	peak     float64 // the fullest that it has been since the window opened
	opened   float64 // what was heard then
}

// place returns the second of the stream that is heard at a time.
func (c *clock) place(at time.Time) float64 {
	if !c.running {
		return c.heard
	}
	return c.heard + at.Sub(c.at).Seconds()*(1+c.slew)
}

// when is the inverse of place. A clock that stands is taken to start now.
func (c *clock) when(place float64) time.Time {
	return c.at.Add(duration((place - c.heard) / (1 + c.slew)))
}

// look notes the seconds that the sink has taken, and reports whether the clock had to be set.
func (c *clock) look(now time.Time, taken float64) (set bool) {
	unseen := now.Sub(c.at).Seconds()
	c.heard, c.at = c.place(now), now
	if !c.running {
		switch {
		case taken <= c.heard:
			return false
		case c.reported:
			c.heard, c.sized = taken, true
		default:
			c.heard += min(unseen, astray/2) / 2 // it began at some time since the last look
		}
		c.running, c.slew, c.dry, c.opened, c.peak = true, 0, 0, c.heard, math.Inf(-1)
	}
	if !c.sized && c.heard > taken { // a sink may read a little, and only then open its device
		c.heard, c.dry = taken, c.dry+c.heard-taken
	}
	level := taken - c.heard
	if level < -astray || c.dry > astray {
		c.heard, c.running = taken, false
		return c.sized
	}
	if c.greedy = c.greedy || level > mostBuffer && !c.reported; c.greedy {
		c.slew, c.sized = 0, true
		return false
	}
	if c.peak = max(c.peak, level); c.heard-c.opened < window {
		return false
	}
	if !c.sized {
		c.size, c.sized = c.peak, true
	}
	behind := c.peak - c.size
	if set = math.Abs(behind) > astray; set {
		c.heard, behind = c.heard+behind, 0
	}
	c.slew, c.opened, c.peak = min(max(behind/2/window, -mostSlew), mostSlew), c.heard, math.Inf(-1)
	return set
}

func duration(seconds float64) time.Duration {
	return time.Duration(math.Round(seconds * float64(time.Second)))
}
