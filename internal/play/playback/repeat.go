package playback

import (
	"fmt"
	"math"
)

// minRange is the least length of a [Range], in seconds.
const minRange = 0.01

// Range is a stretch of the timeline, in seconds.
type Range struct{ From, To float64 }

// Speed returns the master speed.
func (t *Transport) Speed() float64 { return t.speed }

// SetSpeed changes how fast everything runs but the crossfades of jumps. It must be above 0.
func (t *Transport) SetSpeed(elapsed, speed float64) {
	t.running = t.clock(elapsed)
	t.since = elapsed
	t.speed = speed
}

// RestAtEnd makes a show that does not loop pause on its last picture, and never be over.
func (t *Transport) RestAtEnd() { t.restsAtEnd = true }

// Repeated returns the range that is repeated, or nil. It is never changed.
func (t *Transport) Repeated() *Range { return t.repeated }

// Repeat makes the playhead cut back to a range's start whenever it reaches its end, and now if it is
// outside. With nil, it plays on.
func (t *Transport) Repeat(elapsed float64, span *Range) error {
	now := t.timelineState(elapsed).Time
	fitted := t.clipToShow(span)
	if span != nil && fitted == nil {
		return fmt.Errorf("there is nothing to loop from %g s to %g s; give a start within the show, and a later end", span.From, span.To)
	}
	t.repeated = fitted
	if span == nil {
		return nil
	}
	if now+epsilon >= fitted.From && now+epsilon < fitted.To && !t.resting {
		t.take = t.rebase(t.take, t.show, t.clock(elapsed), true) // its places may have been counted over many loops
	} else {
		t.cutTo(t.clock(elapsed), fitted.From)
		t.fades = nil
		t.resting = false
		t.cuts++
	}
	return nil
}

// clipToShow returns as much of a range as lies in the show, or nil.
func (t *Transport) clipToShow(span *Range) *Range {
	if span == nil || min(span.To, t.show.Length)-span.From+epsilon < minRange {
		return nil
	}
	return &Range{span.From, min(span.To, t.show.Length)}
}

func (t *Transport) cutTo(running, place float64) {
	t.take = t.takeFrom(running, place, 0, false)
	t.take.number++
}

// turnAt returns the place at which the take reaches the end of the repeated range. That is +Inf if a hold
// comes first, or if it never gets there.
func (t *Transport) turnAt() float64 {
	if t.repeated == nil {
		return math.Inf(1)
	}
	at := t.repeated.To
	if t.take.from+epsilon >= at {
		at += t.show.Length
		if !t.show.Loop {
			return math.Inf(1)
		}
	}
	if t.take.stop+epsilon < at {
		return math.Inf(1)
	}
	return at
}

// catchUp does what has fallen due since the last call. It turns back at the end of the repeated range, or
// pauses at the end of the show, or brings in a look that follows.
func (t *Transport) catchUp(elapsed float64) {
	running := t.clock(elapsed)
	if t.stack != nil {
		t.stack.catchUp(running, t.Following())
	}
	if turned := t.take.started + t.turnAt() - t.take.from; turned <= running+epsilon {
		t.cutTo(min(turned, running), t.repeated.From)
		if length := t.repeated.To - t.repeated.From; !math.IsInf(t.turnAt(), 1) { // more than one turn may have passed
			t.take.started = min(turned+length*math.Floor((running+epsilon-turned)/length), running)
		}
	}
	if place, waited := t.take.at(running); t.restsAtEnd && waited < 0 && t.show.Ended(place) {
		t.Pause(elapsed, true)
		t.take = t.takeFrom(running, t.show.Length-holdLead, t.take.held, false)
		t.resting = true
	}
}
