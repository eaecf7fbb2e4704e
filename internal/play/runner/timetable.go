package runner

import (
	"cmp"
	"errors"
	"math"
	"path/filepath"
	"slices"
	"time"

	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/multisync"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/play/schedule"
)

// mostSlip is how far the time of day may step against the steady clock before the show is moved to match.
const mostSlip = 500 * time.Millisecond

// lengthSlack is the seconds by which rounding may make a turn seem longer than its show.
const lengthSlack = 1e-6

// booking is what should play. Its times are by the steady clock.
type booking struct {
	path      string // of the show; "" for the dark
	set       map[string]string
	loop      bool
	origin    time.Time // when the show's time is 0; zero if it has no set time
	start     time.Time // zero for at once
	crossfade time.Duration
	led       multisync.ID
	wall      time.Time // the start as a time of day, in the schedule's zone; zero if it is not the schedule's
}

// is reports whether two bookings are the same turn of the same show.
func (b booking) is(other booking) bool {
	return b.path == other.path && b.led == other.led && b.origin.Sub(other.origin).Abs() < mostSlip
}

// timetable is the runner's own plan.
type timetable struct {
	scheduled      bool
	plan           *schedule.Schedule // nil for a lone show, or a follower that has none
	planFiles      files
	planFault      error
	planDraftFault error
	planRetry      backOff
	planSum        sum
	turn           schedule.Turn // the last one booked, if it is to run its course; else zero
	lap            bool          // that show has its slot to itself, and the turn is cut down to its present round
}

// readSchedule loads the schedule from a kept copy, or else from the disk and any drafts.
func (r *Runner) readSchedule(kept loader.Copy, drafts func(string) ([]byte, bool)) (*schedule.Schedule, loader.Copy, error) {
	options, terms, read := r.Source.Options, r.Source.Terms, loader.Copy{}
	terms.Drafts = drafts
	options.Context, options.Read, options.Print = sandbox.WithTerms(options.Context, read.Terms(terms, kept)), r.tracker(&r.planFiles), nil
	if kept == nil && drafts == nil {
		options.Print = func(line string) { r.once(player.Display.Log, line, line) }
	}
	plan, err := schedule.Load(r.Source.Show, options)
	return plan, read, err
}

// loadSchedule takes up the schedule on the disk, if nothing is wrong with it that is not with the running one.
func (r *Runner) loadSchedule() error {
	plan, read, err := r.readSchedule(nil, nil)
	if r.planFault = err; err != nil {
		return err
	}
	r.planFault = errors.Join(plan.Missing...)
	lacking := missingFrom(r.plan)
	for name := range missingFrom(plan) {
		if !lacking[name] {
			return r.planFault
		}
	}
	r.adopt(plan, read)
	return nil
}

// missingFrom returns the names in a plan, which may be nil, that have no file.
func missingFrom(plan *schedule.Schedule) map[string]bool {
	names := map[string]bool{}
	for _, slot := range cmp.Or(plan, new(schedule.Schedule)).Slots {
		for _, item := range slot.Items {
			if item.Missing {
				names[item.Name] = true
			}
		}
	}
	return names
}

func (r *Runner) adopt(plan *schedule.Schedule, read loader.Copy) {
	if read.Sum() != r.planSum || len(r.plan.Missing) != len(plan.Missing) { // a save of any show has it read again
		r.plan, r.planSum = plan, read.Sum()
		r.findKeptFolders()
	}
	for _, missing := range plan.Missing {
		r.fault(missing, "the other shows play")
	}
	r.warn(plan.Warnings)
	r.Store.Keep(r.Source.Show, read)
}

func (r *Runner) firstSchedule() error {
	err := r.loadSchedule()
	if err == nil {
		return nil
	}
	if kept := r.Store.Kept(r.Source.Show); kept != nil {
		r.plan, _, _ = r.readSchedule(kept, nil) // the fault to mend is the one on the disk
	}
	switch {
	case r.plan != nil:
		r.findKeptFolders()
		r.fault(err, "the last good schedule runs")
	case r.Follower != nil && !exists(r.Source.Show) && exists(r.folder):
		r.planFault = nil
	case !exists(r.Source.Show):
		return notThere(r.Source.Show, "name a schedule or a show, or a folder that has a schedule.lua or show.lua")
	default: // no schedule runs that could stay, and what is there of this one is better than the dark
		plan, read, _ := r.readSchedule(nil, nil)
		if plan == nil || !slices.ContainsFunc(plan.Slots, hasShow) {
			return err
		}
		r.adopt(plan, read)
	}
	return nil
}

func hasShow(slot *schedule.Slot) bool {
	return slices.ContainsFunc(slot.Items, func(item *schedule.Item) bool { return !item.Missing })
}

// findKeptFolders gives each item whose folder has gone the show that it had.
func (r *Runner) findKeptFolders() {
	for _, slot := range r.plan.Slots {
		for _, item := range slot.Items {
			if within := filepath.Join(item.Path, "show.lua"); item.Missing && r.Store.Kept(within) != nil {
				item.Path = within
			}
		}
	}
}

func (r *Runner) reloadSchedule() {
	before, faulty := r.Store.Kept(r.Source.Show).Sum(), r.planFault != nil
	if err := r.loadSchedule(); err != nil {
		r.fault(err, "the last good schedule runs")
	} else if faulty && r.planFault == nil || r.Store.Kept(r.Source.Show).Sum() != before {
		r.log("reloaded " + filepath.Base(r.Source.Show))
	}
}

// own returns what the runner would play by itself at a time, and what would follow. That has no start
// if nothing would.
func (r *Runner) own(at time.Time) (now, next booking) {
	if r.plan == nil && !r.scheduled && r.playable(r.Source.Show) {
		return booking{path: r.Source.Show, loop: true}, next
	} else if r.plan == nil {
		return now, next
	}
	steady, wall := time.Now(), r.Wall().Round(0)
	book := func(turn schedule.Turn) booking {
		b := booking{start: steady.Add(turn.Start.Sub(wall)), crossfade: time.Duration(turn.Crossfade * 1e9), wall: turn.Start.In(r.plan.Zone)}
		if item := turn.Item; item != nil {
			b.path, b.set, b.loop, b.origin = item.Path, item.Set, turn.Loop, steady.Add(turn.Origin.Sub(wall))
		}
		return b
	}
	length := func(item *schedule.Item) (float64, bool) {
		playable := r.playable(item.Path)
		return r.shows[showKey{path: item.Path}].length, playable
	}
	turn := r.turnAt(wall.Add(at.Sub(steady)), length)
	after := r.plan.At(turn.End, length)
	if after.Start.Before(turn.End) && after.Item != nil { // the playlist has moved, so it is joined part-way
		after.Start = turn.End
	}
	if now, next = book(turn), book(after); now.is(next) {
		next = booking{}
	}
	return now, next
}

// turnAt returns the schedule's turn, but lets one that has begun run its course when a change to some show
// moves the playlist. A song is then not cut for an edit to another.
func (r *Runner) turnAt(wall time.Time, length schedule.Lengths) schedule.Turn {
	turn, held := r.plan.At(wall, length), r.turn
	goesOn := r.lap && turn.Item == held.Item && turn.Origin.Equal(held.Origin)
	if !goesOn && held.Item != nil && turn.Slot != nil && slices.Contains(turn.Slot.Items, held.Item) && !wall.Before(held.Start) && wall.Before(held.End) {
		if own, playable := length(held.Item); playable {
			held.Loop = held.Loop || held.End.Sub(held.Origin).Seconds() > own+lengthSlack // it may have been saved shorter
			return held
		}
	}
	r.turn, r.lap = courseOf(turn, wall, length)
	return turn
}

// courseOf returns how much of a turn is to run its course, which is none of the dark or of a show with no end.
// For a show that has its slot to itself it is a lap: the round that it is in at a time.
func courseOf(turn schedule.Turn, wall time.Time, length schedule.Lengths) (course schedule.Turn, lap bool) {
	if turn.Item == nil {
		return schedule.Turn{}, false
	}
	own, _ := length(turn.Item)
	lasts, whole := cmp.Or(turn.Item.Duration, own), turn.End.Sub(turn.Origin).Seconds()
	if math.IsInf(lasts, 1) {
		return schedule.Turn{}, false
	} else if whole <= lasts+lengthSlack {
		return turn, false
	}
	if end := (math.Floor(wall.Sub(turn.Origin).Seconds()/lasts) + 1) * lasts; end < whole {
		turn.End = turn.Origin.Add(time.Duration(end * 1e9))
	}
	return turn, true
}
