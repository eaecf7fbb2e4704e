package playback

import (
	"maps"
	"math"
	"slices"

	"github.com/ledseq/ledseq/engine"
)

// Reload says what a transport cannot tell of a new version from its timeline.
type Reload struct {
	HasSong bool // so its time should not move, unless it has holds
	SameRig bool // the looks of the old version can still be drawn
}

// Replace changes to a new version of the show. It keeps the operator's place by the names of the cues, and never fires
// one. Crossfades go on. A look that has been removed is kept while it is seen: see [Transport.Uses].
func (t *Transport) Replace(elapsed float64, show *engine.Show, reload Reload) {
	t.catchUp(elapsed)
	running := t.clock(elapsed)
	old := t.show
	events := Triggers(show)
	t.show = show
	byCue := !reload.HasSong || hasHolds(old)
	if t.Chasing() {
		t.unchased = show
		t.show = straightThrough(show)
		byCue = false
	}
	t.take = t.rebase(t.take, old, running, byCue)
	for at := range t.fades {
		t.fades[at].take = t.rebase(t.fades[at].take, old, running, byCue)
	}
	switch {
	case show.Stack == nil:
		t.stack = nil
	case t.stack == nil:
		t.stack = newStack(show.Stack, 0, running)
	default:
		t.stack.replace(show.Stack, running, reload.SameRig)
	}
	if !slices.Contains(CueNames(t.show), t.standby) {
		t.standby = ""
	}
	maps.DeleteFunc(t.fired, func(event string, _ float64) bool { return !slices.Contains(events, event) })
	clear(t.ages)
	t.repeated = t.clipToShow(t.repeated)
	t.resting = t.resting && !show.Loop && show.Length <= old.Length
}

// Uses reports whether a look of an earlier version of the show is still seen, so that this must stay open.
func (t *Transport) Uses(earlier *engine.Show) bool {
	return t.stack != nil && earlier.Stack != nil && t.stack.uses(earlier.Stack)
}

// rebase returns a take that goes on in the current version of the show from where one in an old version is now. With
// byCue set it stays as far past its last cue as it was, and otherwise at the same time.
func (t *Transport) rebase(was take, old *engine.Show, running float64, byCue bool) take {
	place, waited := was.at(running)
	wrapped := place >= old.Length
	place = old.Position(place)
	if waited >= 0 {
		place = was.cue.At
	}
	held := was.held + max(waited, 0)
	shift := 0.0
	skipped := was.skipped
	if wrapped {
		skipped = [2]float64{}
	}
	if byCue {
		wasPassed := passedIndex(old, was, running)
		passed, moved := t.findPassed(old, wasPassed)
		shift = moved
		if passed >= 0 && hasHolds(old) {
			skipped = t.skippedAfterEdit(old, wasPassed, passed, place, skipped)
		} else if skipped != [2]float64{} {
			skipped = [2]float64{skipped[0] + shift, skipped[1] + shift}
		}
		for _, cue := range t.show.Cues[passed+1:] {
			reached := waited >= 0 || cue.At <= place+shift+epsilon
			if reached && (cue.Hold && hasHolds(old) || waited >= 0 && cue.Name == was.cue.Name) {
				return take{started: running, from: cue.At, held: held, stop: cue.At, cue: cue, number: was.number, skipped: skipped}
			}
		}
	}
	next := t.takeFrom(running, t.show.Position(place+shift), held, false)
	next.number = was.number
	next.still = was.still
	next.skipped = skipped
	return next
}

// skippedAfterEdit returns the stretch of the timeline whose fades are to be taken as done, so that an edit brings no
// earlier look onto the stage. It could do that by lengthening a fade that was over, or by adding a cue to fade from.
// wasPassed and passed are the running cue's index in the old version and the current one. place and skipped are the old take's.
func (t *Transport) skippedAfterEdit(old *engine.Show, wasPassed, passed int, place float64, skipped [2]float64) [2]float64 {
	cues := t.show.Cues
	began := earliestFade(old, place, skipped)
	hasNewCueBefore := passed > 0 && (wasPassed == 0 || old.Cues[wasPassed-1].Name != cues[passed-1].Name)
	switch {
	case began > old.Cues[wasPassed].At+epsilon || hasNewCueBefore:
		return [2]float64{0, cues[passed].At}
	case skipped == [2]float64{}:
		return skipped
	}
	shift := cues[passed].At - old.Cues[wasPassed].At
	return [2]float64{skipped[0] + shift, skipped[1] + shift}
}

// earliestFade returns when the first began of the fades that are running at a place, or +Inf if none is.
func earliestFade(show *engine.Show, place float64, skipped [2]float64) float64 {
	earliest := math.Inf(1)
	note := func(began, length float64) {
		isSkipped := began > skipped[0]+epsilon && began <= skipped[1]+epsilon
		if began <= place && place < began+length && !isSkipped {
			earliest = min(earliest, began)
		}
	}
	for _, layer := range show.Layers {
		if layer.Trigger != "" {
			continue
		}
		for _, clip := range layer.Clips {
			note(clip.At, max(clip.Crossfade, clip.FadeIn))
			note(clip.At+clip.Length-clip.FadeOut, clip.FadeOut)
		}
	}
	return earliest
}

// findPassed finds the cue that the playhead has last passed again, given its index in an old version. It returns its
// index now, and the seconds by which it has moved. A cue that has only been renamed is known by its time. For one that
// has gone, the cue before it stands in.
func (t *Transport) findPassed(old *engine.Show, index int) (passed int, shift float64) {
	isOld := func(name string) bool {
		return slices.ContainsFunc(old.Cues, func(c engine.Cue) bool { return c.Name == name })
	}
	for _, was := range slices.Backward(old.Cues[:index+1]) {
		passed = slices.IndexFunc(t.show.Cues, func(c engine.Cue) bool { return c.Name == was.Name })
		if passed < 0 {
			passed = slices.IndexFunc(t.show.Cues, func(c engine.Cue) bool { return math.Abs(c.At-was.At) <= epsilon && !isOld(c.Name) })
		}
		if passed >= 0 {
			return passed, t.show.Cues[passed].At - was.At
		}
	}
	return -1, 0
}
