package engine

import (
	"math"
	"time"
)

// Clock says when frames are due. Each deadline is worked out from the start and not from the frame
// before, so lateness never adds up. It does not read the time or wait itself.
type Clock struct {
	start time.Time
	first time.Duration // when frame 0 at the present rate is due, after start
	fps   float64
	frame int64 // the next that has not been handed out
}

// NewClock returns a clock whose first frame is due at start.
func NewClock(start time.Time, fps float64) *Clock { return &Clock{start: start, fps: fps} }

// Next returns the next deadline that is not yet past, and its distance from the start in seconds.
// Frames that it is too late for are skipped.
func (c *Clock) Next(now time.Time) (due time.Time, elapsed float64) {
	if behind := now.Sub(c.start) - c.first; c.frame > 0 {
		c.frame = max(c.frame, int64(math.Ceil((behind.Seconds()-timeSlack)*c.fps)))
	}
	since := float64(c.frame) / c.fps
	c.frame++
	return c.start.Add(c.first + time.Duration(math.Round(since*1e9))), c.first.Seconds() + since
}

// Retune changes the rate, with the next frame due at the given time. Elapsed time does not jump.
func (c *Clock) Retune(next time.Time, fps float64) {
	c.first = next.Sub(c.start)
	c.fps = fps
	c.frame = 0
}
