package playback

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/text/spell"
)

// Cue describes a cue of a timeline or a look of a stack, for an operator. Times are in seconds.
type Cue struct {
	Name, Note       string
	At               float64 // on the timeline; for a look, where it is with no operator
	Hold             bool    // it waits for GO
	Fade             float64 // of a look, or of a jump to a cue
	FadeUp, FadeDown float64 // Fade is the longer of these
	Delay            float64
	Follow           float64 // from when it is up until the next comes by itself; +Inf if that waits, or on a timeline
	Track            bool
	File             string // where it is written
	Line             int
}

// Cues lists a show's cues, in order.
func Cues(show *engine.Show) (cues []Cue) {
	for _, c := range show.Cues {
		cues = append(cues, Cue{Name: c.Name, Note: c.Note, At: c.At, Hold: c.Hold, Fade: c.Crossfade, FadeUp: c.Crossfade, FadeDown: c.Crossfade,
			Follow: math.Inf(1), File: c.File, Line: c.Line})
	}
	if show.Stack == nil {
		return cues
	}
	times := show.Stack.Times()
	for at, look := range show.Stack.Looks {
		cues = append(cues, Cue{
			Name: look.Name, Note: look.Note, At: times[at], Hold: at > 0 && math.IsInf(show.Stack.Looks[at-1].Follow, 1),
			Fade: look.FadeTime(), FadeUp: look.FadeUp, FadeDown: look.FadeDown,
			Delay: look.Delay, Follow: look.Follow, Track: look.Track, File: look.File, Line: look.Line,
		})
	}
	return cues
}

// CueNames returns the names of a show's [Cues].
func CueNames(show *engine.Show) (names []string) {
	for _, cue := range Cues(show) {
		names = append(names, cue.Name)
	}
	return names
}

// findCue returns the index of a cue, or -1. A number that is no cue's name is read as [FindNumber] does.
func findCue(names []string, name string) int {
	if index := slices.Index(names, name); index >= 0 || !numberPattern.MatchString(name) {
		return index
	}
	found, err := FindNumber("cue", names, name)
	if err != nil {
		return -1
	}
	return slices.Index(names, found)
}

func unknown(kind, name string, known []string) error {
	if len(known) == 0 {
		return fmt.Errorf("the show has no %s", kind)
	}
	return fmt.Errorf("the show has no %s %.40q; %s", kind, name, spell.Cure(name, known))
}

// Go ends a pause, or a hold, or else goes to the next cue. It is refused within the show's GoGuard of the last.
func (t *Transport) Go(elapsed float64) error {
	if err := t.guard(elapsed, "GO"); err != nil {
		return err
	}
	state := t.State(elapsed)
	running := t.clock(elapsed)
	t.Pause(elapsed, false)
	_, waited := t.take.at(running)
	switch {
	case waited >= 0 && state.Next == t.take.cue.Name:
		t.standby = ""
		t.take = t.passHold(running, waited)
	case state.Paused && waited < 0:
	case t.stack != nil && state.Next != "":
		t.standby = ""
		t.stack.start(indexOf(t.stack.Stack, state.Next), running, true)
	case t.stack != nil: // the show is over, and one GO too many does no harm
	case state.Next == "":
		return fmt.Errorf("there is no cue after %.1f s to go to", state.Time)
	default:
		return t.Jump(elapsed, state.Next)
	}
	return nil
}

// guard refuses a GO or a next that comes within the show's GoGuard of the last.
func (t *Transport) guard(elapsed float64, command string) error {
	if since := elapsed - t.goneAt; since+epsilon < t.show.GoGuard {
		return fmt.Errorf("%s is ignored, since it came only %.2f s after the last", command, since)
	}
	t.goneAt = elapsed
	return nil
}

// passHold returns the take that goes on from the present one's hold, after a wait.
func (t *Transport) passHold(running, waited float64) take {
	next := t.takeFrom(running, t.show.Position(t.take.cue.At), t.take.held+waited, false)
	if t.take.stop < t.show.Length {
		next.skipped = t.take.skipped
	}
	return next
}

// Next goes to the cue that GO would, at once.
func (t *Transport) Next(elapsed float64) error {
	if err := t.guard(elapsed, "next"); err != nil {
		return err
	}
	state := t.State(elapsed)
	if state.Next == "" {
		return errors.New("there is no next cue")
	}
	return t.Jump(elapsed, state.Next)
}

// Jump fades straight to a cue, and plays on from it.
func (t *Transport) Jump(elapsed float64, name string) error {
	names := CueNames(t.show)
	index := findCue(names, name)
	if index < 0 {
		return unknown("cue", name, names)
	}
	t.catchUp(elapsed)
	t.standby = ""
	if t.stack != nil {
		t.Pause(elapsed, false)
		t.stack.start(index, t.clock(elapsed), false)
	} else {
		t.jumpOnTimeline(elapsed, index, t.show.Cues[index].Crossfade)
	}
	return nil
}

// jumpOnTimeline fades to the cue at an index, over some seconds.
func (t *Transport) jumpOnTimeline(elapsed float64, index int, fade float64) {
	skipped := t.skippedBy(index, t.passedIndex(t.clock(elapsed)))
	t.fadeOut(elapsed, fade)
	t.take = t.takeFrom(t.clock(elapsed), t.show.Position(t.show.Cues[index].At), 0, false)
	t.take.skipped = skipped
	t.take.number++
	t.cuts++
	if t.resting {
		t.resting = false
		t.Pause(elapsed, false)
	}
}

// skippedBy returns the stretch of the timeline whose fades a jump between two cues, by their indexes, takes as done.
// Those lead from the look of the cue before, which must not be seen unless that is where the jump comes from.
func (t *Transport) skippedBy(to, from int) [2]float64 {
	cues := t.show.Cues
	switch {
	case from == to-1 || cues[to].At == 0:
		return [2]float64{}
	case to == 0:
		return [2]float64{0, cues[to].At}
	}
	return [2]float64{cues[to-1].At, cues[to].At}
}

// passedIndex returns the index of the last cue of the timeline that the playhead has passed, or -1.
func (t *Transport) passedIndex(running float64) int {
	return passedIndex(t.show, t.take, running)
}

func passedIndex(show *engine.Show, of take, running float64) int {
	place, waited := of.at(running)
	if waited >= 0 {
		return slices.IndexFunc(show.Cues, func(c engine.Cue) bool { return c.Name == of.cue.Name }) - 1
	}
	time := show.Position(place)
	after, _ := slices.BinarySearchFunc(show.Cues, time+epsilon, func(c engine.Cue, time float64) int { return int(math.Copysign(1, c.At-time)) })
	return after - 1
}

// Back goes to the cue before the running one. But a cue that is no hold is a place in the show, as a track is on a
// record, so while that plays Back goes to its start, unless it has only just begun.
func (t *Transport) Back(elapsed float64) error {
	const justBegun = 2 // seconds
	now := t.State(elapsed)
	if t.stack != nil {
		return t.backInStack(elapsed)
	}
	index := t.passedIndex(t.clock(elapsed))
	if index >= 0 && (now.Waiting || t.show.Cues[index].Hold || t.show.Cues[index].At >= now.Time-justBegun) {
		index--
	}
	if index >= 0 {
		return t.Jump(elapsed, t.show.Cues[index].Name)
	} else if len(t.show.Cues) > 0 && t.show.Cues[0].At == 0 && !t.show.Cues[0].Hold {
		return t.Jump(elapsed, t.show.Cues[0].Name)
	}
	t.standby = ""
	t.Seek(elapsed, 0)
	return nil
}

func hasHolds(show *engine.Show) bool {
	return slices.ContainsFunc(show.Cues, func(c engine.Cue) bool { return c.Hold })
}

// backInStack goes to the look before, and waits there. If that ran its follow, the operator could never get past it.
func (t *Transport) backInStack(elapsed float64) error {
	s := t.stack
	index := s.index - 1
	if s.removed {
		index = max(s.index, 0)
	}
	if index < 0 {
		return nil
	}
	err := t.Jump(elapsed, s.Looks[index].Name)
	s.followAt = math.Inf(1)
	return err
}

// Standby makes a cue the one that the next GO goes to, and changes nothing on the stage. With "", that is again the
// one that comes next in the list.
func (t *Transport) Standby(name string) error {
	names := CueNames(t.show)
	index := findCue(names, name)
	switch {
	case name == "":
		t.standby = ""
	case index < 0:
		return unknown("cue", name, names)
	default:
		t.standby = names[index]
	}
	return nil
}

// StepStandby moves the standby some places down the list, or up it.
func (t *Transport) StepStandby(elapsed float64, places int) error {
	names := CueNames(t.show)
	if len(names) == 0 {
		return unknown("cue", "", nil)
	}
	index := slices.Index(names, t.State(elapsed).Next)
	if index < 0 {
		index = len(names)
	}
	return t.Standby(names[min(max(index+places, 0), len(names)-1)])
}

// Restore puts a stack in a look, fully up, as when it comes back after a crash. It reports whether there is such a look.
func (t *Transport) Restore(elapsed float64, name string) bool {
	if t.stack == nil || indexOf(t.stack.Stack, name) < 0 {
		return false
	}
	t.stack = newStack(t.stack.Stack, indexOf(t.stack.Stack, name), t.clock(elapsed))
	return true
}

// LookToRestore returns the name of the look that a stack should come back in after a crash. That is the running
// one, or if an edit has removed that, the one before.
func (t *Transport) LookToRestore() string {
	return t.stack.Looks[max(t.stack.index, 0)].Name
}
