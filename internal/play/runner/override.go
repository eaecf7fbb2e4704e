package runner

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/ledseq/ledseq/internal/play/persist"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/play/schedule"
)

// orderLead is how long after it has loaded a show that an operator has asked for starts, so that its first frame is seen.
const orderLead = 80 * time.Millisecond

// overrides is how the runner departs from the schedule's plan.
type overrides struct {
	persist.Overrides                 // as it is now
	storedPlace       *schedule.Place // the place that the store has, which is older while that leads to the same turn
	isFresh           bool            // the play or stop was given since this start
	clockOffset       time.Duration   // the time of day less the steady clock, when that was last looked at

	takeover    time.Time          // what takeoverTime has worked out
	takeoverFor *schedule.Schedule // the schedule that it did so for
}

// restoreOverrides takes up what an operator had asked for before this start.
func (r *Runner) restoreOverrides() {
	r.Overrides = r.Store.Overrides()
	r.storedPlace = r.Place
	r.noteClock()
}

func (r *Runner) storeOverrides() {
	r.storedPlace = r.Place
	r.Store.SetOverrides(r.Overrides)
}

// noteClock keeps a play or stop at the same moment if the time of day steps. One from before this start was timed by
// another run's clock, and is left alone.
func (r *Runner) noteClock() {
	steady := time.Now()
	offset := r.Wall().Round(0).Sub(r.startedAt.Round(0)) - steady.Sub(r.startedAt)
	step := offset - r.clockOffset
	r.clockOffset = offset
	if r.isFresh && r.Verb != "" && step.Abs() >= maxClockStep {
		r.Since = r.Since.Add(step)
		r.takeoverFor = nil
		r.storeOverrides()
	}
}

// takeoverTime returns the time of day at which the schedule takes over from a stop, or from a play that yields. It is
// zero if the schedule never will.
func (r *Runner) takeoverTime() time.Time {
	if r.schedule == nil || r.takeoverFor == r.schedule {
		return r.takeover
	}
	r.takeoverFor = r.schedule
	if r.Verb == "stop" {
		r.takeover = r.schedule.NextStart(r.Since, r.lengthOf)
	} else if r.Yields {
		r.takeover = r.schedule.NextChange(r.Since, r.lengthOf)
	}
	return r.takeover
}

// overrideEnd returns the time of day at which the play or stop ends, which is zero if only a command will end it.
func (r *Runner) overrideEnd() time.Time {
	takeover := r.takeoverTime()
	if r.Verb == "stop" {
		return takeover
	}
	path, err := r.resolveShow(r.Show)
	if err != nil || !r.playable(path) {
		return r.Since
	}
	length := r.shows[showKey{path: path}].length
	end := r.Since.Add(time.Duration(min(length, maxPlaySeconds) * 1e9))
	if math.IsInf(length, 1) || !takeover.IsZero() && takeover.Before(end) {
		return takeover
	}
	return end
}

// maxPlaySeconds bounds the length of a show that is played by hand, so that it fits a Duration.
const maxPlaySeconds = 1e8

// selectOverride returns what the operator has asked to play at a time, and what follows. It is false if nothing is overridden.
func (r *Runner) selectOverride(at time.Time) (now, next selection, overridden bool) {
	r.noteClock()
	if r.Verb == "" {
		return now, next, false
	}
	clocks := r.readClocks()
	wall := clocks.toWall(at)
	end := r.overrideEnd()
	hasNotBegun := r.Verb == "play" && r.Since.Sub(wall) > maxClockStep // the clock has been set back over a restart
	if hasNotBegun && end.IsZero() {
		r.Since = wall
	} else if hasNotBegun || !end.IsZero() && !wall.Before(end) {
		r.Place = r.placeAfterOverride(end)
		r.endOverride()
		return now, next, false
	}
	now.start = clocks.toSteady(r.Since)
	if r.Verb == "play" {
		now.path, _ = r.resolveShow(r.Show) // overrideEnd has found it
		now.origin = now.start
		now.slot = r.slotAt(wall)
	} else if now.start.After(at.Add(maxClockStep)) {
		now.start = at
	}
	if !end.IsZero() {
		next = r.selectAfterOverride(clocks, end)
	}
	return now, next, true
}

// placeAfterOverride returns where the schedule goes on when the play or stop ends, at a time of day.
func (r *Runner) placeAfterOverride(end time.Time) *schedule.Place {
	if r.Verb != "play" || r.schedule == nil {
		return nil
	}
	if end.Equal(r.takeoverTime()) {
		return r.schedule.RejoinAtChange(end, r.lengthOf)
	}
	place := r.schedule.Rejoin(r.Place, end, r.lengthOf)
	if place == nil || r.nameOf(place.Path) != r.Show || len(place.Playlist) == 1 {
		return place
	}
	after := r.schedule.Skip(place, end, false, r.lengthOf) // so that it does not play twice running
	if after != nil {
		after.Skipped = place.Skipped
	}
	return after
}

func (r *Runner) selectAfterOverride(clocks clocks, end time.Time) selection {
	if r.schedule == nil {
		return selection{} // a lone show is loaded when its time comes
	}
	turn, _ := r.schedule.From(r.placeAfterOverride(end), end, r.lengthOf)
	if turn.Start.Before(end) {
		turn.Start = end
		turn.Crossfade = 0
	}
	return r.selectTurn(clocks, turn)
}

// slotAt returns the slot that the plan has at a time of day, or nil.
func (r *Runner) slotAt(wall time.Time) *schedule.Slot {
	if r.schedule == nil {
		return nil
	}
	return r.schedule.At(wall, r.lengthOf).Slot
}

// setOverride replaces any play or stop, and keeps the place in the playlist.
func (r *Runner) setOverride(next persist.Overrides) {
	next.Place = r.Place
	r.Overrides = next
	r.isFresh = true
	r.takeover = time.Time{}
	r.takeoverFor = nil
	r.storeOverrides()
}

func (r *Runner) endOverride() { r.setOverride(persist.Overrides{}) }

// obey carries out an operator's order, and answers it once the status tells of it.
func (r *Runner) obey(order *player.Order) {
	r.noteClock()
	var err error
	switch order.Verb {
	case "play":
		err = r.playNow(order.Value, order.Yields)
	case "skip", "previous":
		err = r.skip(order.Verb == "previous")
	case "stop":
		r.Place = nil
		r.setOverride(persist.Overrides{Verb: "stop", Since: r.Wall().Round(0)})
		r.log("stopped by the operator")
	case "resume":
		r.Place = nil
		r.endOverride()
		r.log("back to the schedule")
	}
	if err == nil {
		r.settle()
	}
	r.controller.Answer(order, err)
}

// playNow plays a file of the folder once, from its start. One that yields ends sooner if a slot begins or ends.
func (r *Runner) playNow(name string, yields bool) error {
	path, err := r.resolveShow(name)
	if err != nil {
		return err
	}
	if !r.playable(path) {
		return cmp.Or(r.shows[showKey{path: path}].fault, fmt.Errorf("%.80q cannot be played", name))
	}
	return r.startWith(selection{path: path}, func(wall time.Time) {
		r.setOverride(persist.Overrides{Verb: "play", Show: r.nameOf(path), Since: wall, Yields: yields})
	})
}

// skip starts the playlist's next show, or with back set the one before.
func (r *Runner) skip(back bool) error {
	switch {
	case r.Verb == "stop":
		return errors.New("the show is stopped; give 'resume' first")
	case r.Verb == "play" && back:
		return r.playNow(r.Show, r.Yields)
	case r.Verb == "play":
		r.Place = r.placeAfterOverride(r.Wall().Round(0))
		r.endOverride()
	case r.leader.IsValid():
		return errors.New("this machine follows a leader; give that to the leader")
	case r.schedule == nil:
		return errors.New("there is no playlist, since one show is run; run a schedule, or give 'play' and a file")
	default:
		return r.skipInPlaylist(back)
	}
	if r.Place == nil {
		return nil
	}
	from := r.Place
	return r.startWith(r.selectPlace(from), func(wall time.Time) { r.moveTo(r.schedule.Rejoin(from, wall, r.lengthOf)) })
}

func (r *Runner) skipInPlaylist(back bool) error {
	r.selectOwn(time.Now())
	from := r.Place
	to := r.schedule.Skip(from, r.Wall().Round(0).Add(orderLead), back, r.lengthOf)
	if to == nil {
		return errors.New("no playlist is running now; give 'play' and a file")
	}
	if to.Path == "" { // the slot is over
		r.moveTo(to)
		return nil
	}
	return r.startWith(r.selectPlace(to), func(wall time.Time) { r.moveTo(r.schedule.Skip(from, wall, back, r.lengthOf)) })
}

func (r *Runner) moveTo(place *schedule.Place) {
	r.Place = place
	r.storeOverrides()
}

// selectPlace returns enough of a place's selection to load it.
func (r *Runner) selectPlace(place *schedule.Place) selection {
	turn, _ := r.schedule.From(place, place.Origin, r.lengthOf)
	return r.selectTurn(r.readClocks(), turn)
}

// startWith starts a show from its first frame, however long it takes to load. Once it has, begin is called with the
// time of day of that frame, and is to make the show what the runner selects then.
func (r *Runner) startWith(wanted selection, begin func(wall time.Time)) error {
	if a := r.coming; a != nil && !a.stale && a.loadsLike(wanted) && a.sums == r.showFor(wanted).sums && a.start.After(time.Now().Add(pollGap)) {
		if sel := r.selectFrom(begin); sel.loadsLike(wanted) && r.controller.Reenter(a.number, r.entranceOf(sel, 0)) {
			a.selection = sel
		}
		return nil
	}
	loaded, v := r.loadFor(wanted, 0, false)
	if loaded == nil {
		return cmp.Or(r.showFor(wanted).fault, fmt.Errorf("%.80q cannot be played", r.nameOf(wanted.path)))
	}
	if sel := r.selectFrom(begin); sel.loadsLike(wanted) {
		r.queue(sel, loaded, v)
	} else {
		loaded.Close()
	}
	return nil
}

func (r *Runner) selectFrom(begin func(wall time.Time)) selection {
	at := time.Now().Add(orderLead)
	begin(r.readClocks().toWall(at))
	sel, _ := r.selectAt(at, player.Progress{})
	return sel
}
