// Package playback moves a show's playhead: it waits at cues, pauses, seeks, jumps and fires triggers.
//
// It reads no clock. Each method is told the time, and works the playhead out from the last thing that an
// operator did, so nothing drifts. Three kinds of time appear, all in seconds:
//   - elapsed time is counted from when playback began, and never stops;
//   - the running clock stands still in a pause, and goes faster or slower with the master speed;
//   - a place is a time on the show's timeline. It is counted on past the end of a show that loops, and
//     [engine.Show.Position] brings it back within the show.
package playback

import (
	"math"
	"slices"

	"github.com/ledseq/ledseq/engine"
)

const (
	// epsilon allows for rounding error: times that are this many seconds apart are the same.
	epsilon = 1e-9
	// holdLead is how many seconds before its cue a hold waits, so that the cue's clips have not begun.
	holdLead = 1e-8
)

// take is one unbroken run of the timeline, from a place as far as the next hold.
type take struct {
	started float64    // when it began, by the running clock
	from    float64    // the place at which it began
	held    float64    // the seconds that had been spent in holds before that
	stop    float64    // the place of the next hold; +Inf if there is none
	cue     engine.Cue // the cue of that hold
	number  int        // rises with each seek or jump, so that the engine starts its shaders afresh
	skipped [2]float64 // as [engine.Playhead.Skipped], until the show loops
	still   bool       // it stays at its start, as a chased timeline does while a stack plays on
}

// at returns the take's place by the running clock, and how long it has waited at its hold. The wait is
// negative until the hold is reached.
func (t take) at(running float64) (place, waited float64) {
	if t.still {
		return t.from, -1
	}
	place = t.from + (running - t.started)
	if place+epsilon >= t.stop {
		return t.stop, max(place-t.stop, 0)
	}
	return place, -1
}

// Transport is the play, pause and seek controls of one show. It belongs to one goroutine.
type Transport struct {
	show   *engine.Show
	paused bool
	// The running clock read "running" at the elapsed time "since".
	running, since float64
	speed          float64 // of the running clock
	drawn          float64 // the running clock when Playhead was last called

	repeated   *Range // nil unless a range is being repeated
	restsAtEnd bool   // it will pause on the show's last picture
	resting    bool   // it has done so

	take   take
	fades  []fade  // the newest first
	cuts   int     // how many seeks and jumps there have been
	leader *Course // the leader's course when it was last followed; nil if there is no leader
	// unchased is the show as it was written, while timecode keeps the time, and is otherwise nil.
	unchased *engine.Show

	stack   *stack  // nil unless the show has one
	standby string  // the cue that GO goes to in place of the next; "" for none
	goneAt  float64 // the elapsed time of the last GO

	fired map[string]float64            // when each trigger last fired, by the running clock
	ages  map[string]float64            // the seconds since then; kept to reuse its memory
	heads [1 + maxFades]engine.Playhead // the playhead, and those that it is fading from
}

// New returns a transport that starts at a time in the show.
func New(show *engine.Show, from float64) *Transport { return NewAt(show, 0, from) }

// NewAt is New for a show that comes on when playback has run for a while.
func NewAt(show *engine.Show, elapsed, from float64) *Transport {
	t := &Transport{show: show, since: elapsed, speed: 1, goneAt: math.Inf(-1), fired: map[string]float64{}, ages: map[string]float64{}}
	t.take = t.takeFrom(0, show.Position(from), 0, true)
	if show.Stack != nil { // it starts in the look that it would be in with no operator
		passed, _ := slices.BinarySearch(show.Stack.Times()[1:len(show.Stack.Looks)], from+epsilon)
		t.stack = newStack(show.Stack, passed, 0)
	}
	return t
}

// clock returns the running clock.
func (t *Transport) clock(elapsed float64) float64 {
	if t.paused {
		return t.running
	}
	return t.running + (elapsed-t.since)*t.speed
}

// takeFrom returns a take that starts at a place. With wait set, a hold at that very place stops it at once.
func (t *Transport) takeFrom(running, from, held float64, wait bool) take {
	next := take{started: running, from: from, held: held, stop: math.Inf(1), number: t.take.number}
	for _, cue := range t.show.Cues {
		at := cue.At
		if at < from-epsilon || at <= from+epsilon && !wait {
			at += t.show.Length
			if !t.show.Loop {
				continue
			}
		}
		if cue.Hold && at < next.stop {
			next.stop = at
			next.cue = cue
		}
	}
	return next
}

func (t *Transport) playhead(of take, running, delta float64) engine.Playhead {
	place, waited := of.at(running)
	head := engine.Playhead{Time: t.show.Position(place), Delta: delta, Held: of.held, Fired: t.ages, Take: of.number}
	if place < t.show.Length || !t.show.Loop {
		head.Skipped = of.skipped
	}
	if waited >= 0 {
		head.Time = max(of.cue.At-holdLead, 0)
		head.Held = of.held + waited
	}
	return head
}

// Playhead returns what to draw, delta seconds after the frame before. It is good until the next call.
func (t *Transport) Playhead(elapsed, delta float64) engine.Playhead {
	t.catchUp(elapsed)
	running := t.clock(elapsed)
	delta *= t.speed
	if t.paused {
		delta = 0
	}
	if running < t.drawn-epsilon { // a nudge has set it back
		delta = running - t.drawn
	}
	t.drawn = running
	for event, at := range t.fired {
		t.ages[event] = max(running-at, 0)
	}
	t.heads[0] = t.playhead(t.take, running, delta)
	if t.stack != nil {
		t.heads[0].Looks = t.stack.lookFades(running)
	}
	t.endFades(elapsed)
	for at, f := range t.fades {
		t.heads[at+1] = t.playhead(f.take, running, delta)
		t.heads[at].Before = &t.heads[at+1]
		t.heads[at].Share = (elapsed - f.began) / f.length
	}
	return t.heads[0]
}

// State is where a transport is, for people to read. Times are in seconds.
type State struct {
	Time    float64
	Paused  bool
	Waiting bool   // for GO
	Cue     string // the running look, or the last cue passed; "" if there is none
	Next    string // the cue that GO leads to; "" if there is none
	Standby bool   // the operator has chosen Next

	Fade       float64 // how far the running look, or a jump, has come in: 0..1
	FadeLeft   float64 // until it has, with any delay
	Follows    bool    // the next look will come by itself, in FollowLeft
	FollowLeft float64
	Removed    bool // an edit has removed the running look, which stays until the next cue
}

// State returns where the transport is.
func (t *Transport) State(elapsed float64) State {
	state := t.timelineState(elapsed)
	if t.stack != nil {
		t.stack.describe(&state, t.clock(elapsed))
	}
	if t.standby != "" {
		state.Next = t.standby
		state.Standby = true
	}
	return state
}

// timelineState is State for the timeline alone, which runs on whatever a stack does.
func (t *Transport) timelineState(elapsed float64) State {
	t.catchUp(elapsed)
	running := t.clock(elapsed)
	place, waited := t.take.at(running)
	state := State{Time: t.show.Position(place), Paused: t.paused, Waiting: waited >= 0, Fade: 1}
	cues := t.show.Cues
	passed := t.passedIndex(running)
	if passed >= 0 {
		state.Cue = cues[passed].Name
	}
	if passed+1 < len(cues) || t.show.Loop && len(cues) > 0 {
		state.Next = cues[(passed+1)%len(cues)].Name
	}
	if state.Waiting {
		state.Time = t.take.cue.At
	}
	if len(t.fades) > 0 && elapsed < t.fades[0].began+t.fades[0].length {
		state.FadeLeft = t.fades[0].began + t.fades[0].length - elapsed
		state.Fade = max(1-state.FadeLeft/t.fades[0].length, 0)
	}
	return state
}

// End returns the elapsed time at which the show will be over if nothing more is done, or +Inf.
func (t *Transport) End() float64 {
	if t.show.Loop || t.paused || t.restsAtEnd || t.Chasing() || !math.IsInf(min(t.take.stop, t.turnAt()), 1) {
		return math.Inf(1)
	}
	return t.since + (t.take.started-t.running+t.show.Length-t.take.from)/t.speed
}

// Pause stops or starts everything. A show that rests at its end starts over.
func (t *Transport) Pause(elapsed float64, paused bool) {
	if t.resting && !paused {
		t.Seek(elapsed, 0)
	}
	t.running = t.clock(elapsed)
	t.since = elapsed
	t.paused = paused
}

// Seek cuts to a time. In a show that does not loop, it stops short of the end.
func (t *Transport) Seek(elapsed, time float64) {
	time = t.show.Position(max(time, 0))
	if t.show.Ended(time) {
		time = max(t.show.Length-1, 0)
	}
	t.take = t.takeFrom(t.clock(elapsed), time, 0, true)
	t.fades = nil
	t.resting = false
	t.take.number++
	t.cuts++
}

// Triggers returns a show's events, in the order that its layers name them.
func Triggers(show *engine.Show) (events []string) {
	for _, layer := range show.Layers {
		if layer.Trigger != "" && !slices.Contains(events, layer.Trigger) {
			events = append(events, layer.Trigger)
		}
	}
	return events
}

// Fire starts the layers that wait for an event, or starts them over.
func (t *Transport) Fire(elapsed float64, event string) error {
	if events := Triggers(t.show); !slices.Contains(events, event) {
		return unknown("trigger", event, events)
	}
	t.fired[event] = t.clock(elapsed)
	return nil
}
