package playback

import (
	"math"
	"slices"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/model/smpte"
)

// Chase brings the playhead toward a time that timecode gives, as [Transport.Follow] does toward a leader's, and returns how
// far it has moved. A speed of 0 stands still there. Before the show's start it rests on the first picture, and after its end
// on the last. A stack is left to its operator.
func (t *Transport) Chase(elapsed, delta, time, speed float64) (moved float64) {
	if !t.Chasing() {
		t.unchased = t.show
		t.changeTimeline(elapsed, straightThrough(t.show))
	}
	t.setStill(elapsed, false)
	to := Course{Time: time, Speed: speed}
	if time < 0 {
		to = Course{}
	}
	moved = t.Follow(elapsed, delta, to)
	if t.stack != nil && t.paused { // a pause would stop the stack's fades too
		t.Pause(elapsed, false)
		t.SetSpeed(elapsed, 1)
		t.setStill(elapsed, true)
	}
	return moved
}

// ChaseLooks brings each look that has a timecode of its own, and is seen, toward the seconds that since gives for that. It
// slews and jumps as [Transport.Chase] does, and is called after it.
func (t *Transport) ChaseLooks(elapsed, delta, speed float64, since func(smpte.Label) float64) {
	if t.stack == nil {
		return
	}
	running := t.clock(elapsed)
	for _, fade := range t.stack.fades {
		for _, look := range fade.chain {
			if start, hasTimecode := smpte.ParseLabel(look.Timecode); hasTimecode {
				t.stack.chaseLook(look.Name, running, delta*speed, since(start))
			}
		}
	}
}

// chaseLook moves a look toward an age. step is how far timecode has run since the last frame, in seconds. Before its start
// the look rests on its first picture.
func (s *stack) chaseLook(name string, running, step, age float64) {
	off := max(age, 0) - (running - s.startedAt[name])
	if step > 0 && age > 0 && math.Abs(off) <= maxSlewedError {
		off = slew(off, step, 1)
	}
	s.startedAt[name] -= off
}

// Chasing reports whether timecode keeps the time.
func (t *Transport) Chasing() bool { return t.unchased != nil }

// StopChasing plays on alone at normal speed, with the show's own holds and loop. One that has ended and does not loop stays there.
func (t *Transport) StopChasing(elapsed float64) {
	if !t.Chasing() {
		return
	}
	show := t.unchased
	ended := !show.Loop && show.Ended(t.timelineState(elapsed).Time+2*holdLead)
	t.changeTimeline(elapsed, show)
	t.unchased = nil
	t.leader = nil
	t.resting = false
	t.SetSpeed(elapsed, 1)
	t.Pause(elapsed, ended)
	t.resting = ended
}

// straightThrough returns a show as it is while it chases. Each frame of timecode means one moment of it, so it plays once, and
// waits at no cue.
func straightThrough(show *engine.Show) *engine.Show {
	straight := *show
	straight.Loop = false
	straight.Cues = slices.Clone(show.Cues)
	for at := range straight.Cues {
		straight.Cues[at].Hold = false
	}
	return &straight
}

// changeTimeline goes on from the same time in a show that differs only in its holds and loop. It forgets any time that was
// spent in holds, by which shaders would be ahead of the timecode.
func (t *Transport) changeTimeline(elapsed float64, show *engine.Show) {
	state := t.timelineState(elapsed)
	if state.Waiting || t.take.held > 0 {
		t.take.number++
	}
	t.show = show
	t.take = t.takeFrom(t.clock(elapsed), state.Time, 0, false)
	t.fades = nil
}

// setStill stops the timeline where it is while the running clock goes on, or lets it go on from there.
func (t *Transport) setStill(elapsed float64, still bool) {
	if t.take.still != still {
		running := t.clock(elapsed)
		t.take.from, _ = t.take.at(running)
		t.take.started = running
		t.take.still = still
	}
}
