package speaker

import (
	"math"
	"time"
)

const (
	window    = 1.0  // seconds; holds at least one of a sink's bursts
	maxDrift  = 0.1  // seconds of error, beyond which the clock is set and not slewed
	maxSlew   = 0.05 // of the clock's rate
	maxBuffer = 1.0  // seconds; a sink that swallows more is taken to keep no time
)

// clock works out which second of the stream is being heard, from how much of it a sink has taken.
//
// A sink is a bucket that leaks in real time, and is topped up in bursts. What it swallows at the start, beyond
// real time, is its size. If it later seems fuller than that after a burst, it leaks faster than the clock runs.
type clock struct {
	running bool      // false before the sink's first read, and once it has run dry
	at      time.Time // of the last update
	heard   float64   // the place that was being heard then
	slew    float64   // how much faster than real time it runs, within maxSlew either way
	greedy  bool      // the sink takes all that it is given, so the clock runs as the wall's does

	reported bool    // the sink says what is heard, so its bucket has no size
	sized    bool    // size is known
	dry      float64 // seconds for which it was empty before it was sized
	size     float64 // seconds that the sink holds when it is full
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

// update notes the seconds that the sink has taken, and reports whether the clock had to be set.
func (c *clock) update(now time.Time, taken float64) (set bool) {
	unseen := now.Sub(c.at).Seconds()
	c.heard = c.place(now)
	c.at = now
	if !c.running {
		switch {
		case taken <= c.heard:
			return false
		case c.reported:
			c.heard = taken
			c.sized = true
		default:
			c.heard += min(unseen, maxDrift/2) / 2 // it began at some time since the last update
		}
		c.running = true
		c.slew = 0
		c.dry = 0
		c.openWindow()
	}
	if !c.sized && c.heard > taken { // a sink may read a little, and only then open its device
		c.dry = c.dry + c.heard - taken
		c.heard = taken
	}
	level := taken - c.heard
	if level < -maxDrift || c.dry > maxDrift {
		c.heard = taken
		c.running = false
		return c.sized
	}
	c.greedy = c.greedy || level > maxBuffer && !c.reported
	if c.greedy {
		c.slew = 0
		c.sized = true
		return false
	}
	c.peak = max(c.peak, level)
	if c.heard-c.opened < window {
		return false
	}
	return c.correct()
}

// correct ends a window. It slews the clock to make up half of the error in the next one, or sets it if the
// error is too large, and reports whether it did that.
func (c *clock) correct() (set bool) {
	if !c.sized {
		c.size = c.peak
		c.sized = true
	}
	behind := c.peak - c.size
	set = math.Abs(behind) > maxDrift
	if set {
		c.heard += behind
		behind = 0
	}
	c.slew = min(max(behind/2/window, -maxSlew), maxSlew)
	c.openWindow()
	return set
}

func (c *clock) openWindow() {
	c.opened = c.heard
	c.peak = math.Inf(-1)
}

func duration(seconds float64) time.Duration {
	return time.Duration(math.Round(seconds * float64(time.Second)))
}
