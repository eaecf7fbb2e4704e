package playback

import (
	"fmt"
	"math"
)

// shortest is the least length of a [Range], in seconds.
const shortest = 0.01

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
func (t *Transport) RestAtEnd() { t.rests = true }

// Repeated returns the range that is repeated, or nil. It is never changed.
func (t *Transport) Repeated() *Range { return t.span }

// Repeat makes the playhead cut back to a range's start whenever it reaches its end, and now if it is
// outside. With nil, it plays on.
func (t *Transport) Repeat(elapsed float64, span *Range) error {
	now := t.State(elapsed).Time
	fitted := t.fitted(span)
	if span != nil && fitted == nil {
		return fmt.Errorf("there is nothing to loop from %g s to %g s; give a start within the show, and a later end", span.From, span.To)
	}
	t.span = fitted
	if span == nil {
		return nil
	}
	if now+slack >= fitted.From && now+slack < fitted.To && !t.resting {
		t.take = t.carry(t.take, t.show, t.clock(elapsed)) // it may be counted from many loops ago
	} else {
		t.cutTo(t.clock(elapsed), fitted.From)
		t.fades = nil
		t.resting = false
		t.cuts++
	}
	return nil
}

// fitted returns as much of a range as lies in the show, or nil.
func (t *Transport) fitted(span *Range) *Range {
	if span == nil || min(span.To, t.show.Length)-span.From+slack < shortest {
		return nil
	}
	return &Range{span.From, min(span.To, t.show.Length)}
}

func (t *Transport) cutTo(running, place float64) {
	t.take = t.takeFrom(running, place, 0, false)
	t.take.number++
}

// turnAt returns where the take reaches the end of the range, counted as its stop is; +Inf if a hold
// comes first, or it never does.
func (t *Transport) turnAt() float64 {
	if t.span == nil {
		return math.Inf(1)
	}
	at := t.span.To
	if t.take.from+slack >= at {
		at += t.show.Length
		if !t.show.Loop {
			return math.Inf(1)
		}
	}
	if t.take.stop+slack < at {
		return math.Inf(1)
	}
	return at
}

// settle does what has fallen due: turning back at the end of the range, or resting at that of the show.
func (t *Transport) settle(elapsed float64) {
	running := t.clock(elapsed)
	if turned := t.take.started + t.turnAt() - t.take.from; turned <= running+slack {
		t.cutTo(min(turned, running), t.span.From)
		if length := t.span.To - t.span.From; !math.IsInf(t.turnAt(), 1) { // more than one turn may have passed
			t.take.started = min(turned+length*math.Floor((running+slack-turned)/length), running)
		}
	}
	if place, waited := t.take.at(running); t.rests && waited < 0 && t.show.Ended(place) {
		t.Pause(elapsed, true)
		t.take = t.takeFrom(running, t.show.Length-short, t.take.held, false)
		t.resting = true
	}
}

// Passed returns the name of the last cue that a state is at or beyond, or "".
func (t *Transport) Passed(state State) (name string) {
	for _, cue := range t.show.Cues {
		if cue.At > state.Time+slack || state.Waiting && cue.Name == state.Next {
			break
		}
		name = cue.Name
	}
	return name
}
