package playback

import "math"

// Course is where the playhead is, and where it will go if nothing more is done. Times are the show's seconds.
type Course struct {
	Time  float64
	Speed float64 // 0 while it is paused, or waits for GO
	Left  float64 // how much will play, over any loops, before a hold or the show's end; may be +Inf
	Turn  Range   // on reaching To it goes on from From; To is +Inf if it never loops
	Cuts  int     // rises with each seek or jump, but not with a loop
	Since float64 // how much has played since the take began, which is as far as it can be nudged back

	Paused  bool       // shaders stand still too, whereas a hold stops only the timeline
	CutFade float64    // the length of the last jump's crossfade, while that runs
	Look    LookCourse // zero unless the show has a stack
}

// LookCourse is where a stack is.
type LookCourse struct {
	Name    string  // of the running look
	Entries uint32  // rises with each look that is entered
	Age     float64 // the seconds since its fade began, which are negative during its delay
	Played  float64 // the seconds that it has played, which are more if it was still seen when it was entered
}

// Course returns the playhead's course at an elapsed time.
func (t *Transport) Course(elapsed float64) Course {
	state := t.timelineState(elapsed)
	place, _ := t.take.at(t.clock(elapsed))
	c := Course{Time: state.Time, Speed: t.speed, Left: math.Inf(1), Turn: Range{0, math.Inf(1)}, Cuts: t.cuts, Paused: state.Paused}
	c.Since = max(place-t.take.from, 0)
	if len(t.fades) > 0 {
		c.CutFade = t.fades[0].length
	}
	if s := t.stack; s != nil {
		running := t.clock(elapsed)
		c.Look = LookCourse{Name: s.current().name(), Entries: s.entries, Age: s.current().age(running)}
		c.Look.Played = running - s.startedAt[c.Look.Name]
	}
	if state.Paused || state.Waiting || t.take.still {
		c.Speed = 0
	}
	if t.repeated != nil && state.Time < t.repeated.To {
		c.Turn = *t.repeated
	} else if t.show.Loop {
		c.Turn.To = t.show.Length
	}
	if math.IsInf(t.turnAt(), 1) {
		c.Left = t.take.stop - place
		if !t.show.Loop {
			c.Left = max(min(c.Left, t.show.Length-place), 0)
		}
	}
	return c
}

// After returns the show's time once the playhead has run for some of the show's seconds.
func (c Course) After(seconds float64) float64 {
	time := c.Time + min(seconds, c.Left)
	if time < c.Turn.To {
		return time
	}
	return c.Turn.From + math.Mod(time-c.Turn.To, c.Turn.To-c.Turn.From)
}

// Later returns the course as it will be after some seconds of the clock, or was if they are below 0.
func (c Course) Later(seconds float64) Course {
	run := seconds * c.Speed
	c.Time = max(c.After(run), 0)
	c.Left = max(c.Left-run, 0)
	if c.Look.Name != "" {
		c.Look.Age += run
		c.Look.Played += run
	}
	if c.Left == 0 {
		c.Speed = 0
	}
	return c
}

// Nudge corrects a running playhead by some of the show's seconds, as if the clock had been wrong. It goes
// back no further than the start of the take, and returns how far it has moved.
func (t *Transport) Nudge(elapsed, seconds float64) float64 {
	if state := t.timelineState(elapsed); state.Paused || state.Waiting || math.IsNaN(seconds) || math.IsInf(seconds, 0) {
		return 0
	}
	seconds = max(seconds, min(t.take.started-t.clock(elapsed), 0))
	t.running += seconds
	return seconds
}
