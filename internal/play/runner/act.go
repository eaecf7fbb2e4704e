package runner

import (
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/player"
)

// preloadTime is how long before its turn a show is loaded, since its music may need analysing.
const preloadTime = 5 * time.Minute

// act is a selection that has been loaded and given to the player.
type act struct {
	selection
	version
	number     int
	show       *show
	stale      bool // it is to be loaded again, whatever its files now hold
	retryClips bool // it is to be loaded again to retry a clip that failed, which is not logged
	lastTurn   bool // its show has broken, and will not load for another turn
}

// step makes one change, if one is needed, and reports whether it did.
func (r *Runner) step() bool {
	progress, err := r.controller.Look(r.programme, r.currentFaults(), slices.Concat(r.scheduleWarnings, r.slotWarnings))
	if err != nil {
		return false
	}
	began := r.reconcile(progress)
	if began && r.startsLocked {
		r.startsLocked = false
		r.invalidateAll()
	}
	at := time.Now()
	if r.playing != nil && r.playing.start.Add(minPollGap).After(at) { // a frame is computed before its time
		at = r.playing.start.Add(minPollGap)
	}
	now, next := r.selectAt(at, progress)
	if r.waitsForLock(progress, now) {
		return false
	}
	was := r.programme
	r.programme = r.describe(now, next)
	isNews := was.Show != r.programme.Show || was.Next != r.programme.Next || was.Override != r.programme.Override
	if began {
		r.announce(next)
	}
	r.endOldTest()
	r.updateLevels(r.playing, now)
	r.updateLevels(r.coming, next)
	switch {
	case r.playing != nil && r.playing.sameTurn(now):
		if r.refresh(now, progress) {
			return true
		}
	case r.coming != nil && r.coming.sameTurn(now) && !r.coming.start.After(at.Add(pollGap)):
		return isNews
	default:
		if !r.enter(now) && r.playing != nil && r.playing.path == now.path {
			r.playing.lastTurn = true
		}
		return true
	}
	return r.preload(next) || isNews
}

// reconcile brings the runner's acts into line with the player's, and reports whether an act has begun.
func (r *Runner) reconcile(progress player.Progress) (began bool) {
	for _, a := range []*act{r.leaving, r.playing} {
		r.recordOutcome(a, progress.Ended, true)
	}
	if r.leaving != nil && r.leaving.number <= progress.Ended.Number {
		r.leaving = nil
	}
	began = r.coming != nil && r.coming.number == progress.Playing.Number
	if began {
		r.leaving = r.playing
		r.playing = r.coming
		r.coming = nil
		r.playing.recordedAt = time.Now()
		r.lastShow = r.playing.show.path
	}
	if r.coming != nil && r.coming.number != progress.Coming {
		r.coming = nil
	}
	if r.playing != nil && r.playing.number != progress.Playing.Number {
		r.playing = nil
	}
	r.recordOutcome(r.playing, progress.Playing, false)
	return began
}

func (r *Runner) describe(now, next selection) player.Programme {
	programme := player.Programme{Show: r.nameOf(now.path), Next: r.nameOf(next.path), Files: []string{}}
	if a := r.playing; a != nil {
		for path := range a.showCopy {
			programme.Files = append(programme.Files, r.nameOf(path))
		}
		slices.Sort(programme.Files)
	}
	if !next.wall.IsZero() {
		programme.Until = new(next.wall.Round(time.Second))
	}
	programme.Scheduled = r.schedule != nil
	programme.Shows = r.showNames()
	programme.Override = r.Verb
	if r.Verb == "" && r.Place != nil && r.Place.Skipped {
		programme.Override = "skip"
	}
	if slot := now.slot; slot != nil {
		programme.Slot = &player.PlayingSlot{Name: slot.Name, Line: slot.Pos.Line, Item: slices.Index(slot.Items, now.item) + 1, Level: slot.Level, Volume: slot.Volume}
		for _, item := range slot.Items {
			programme.Slot.Playlist = append(programme.Slot.Playlist, item.Name)
		}
	}
	return programme
}

// updateLevels gives an act the levels of its slot, if that has been edited or another has come into force.
func (r *Runner) updateLevels(a *act, sel selection) {
	if a != nil && a.sameTurn(sel) && a.slot != sel.slot {
		a.slot = sel.slot
		r.controller.SetSlotLevels(a.number, sel.levels())
	}
}

// endOldTest ends a test that was left on before the present slot began.
func (r *Runner) endOldTest() {
	if r.Place != nil && !r.Place.SlotStart.Equal(r.testEndedFor) {
		r.testEndedFor = r.Place.SlotStart
		r.controller.EndTest(r.readClocks().toSteady(r.Place.SlotStart))
	}
}

// settle makes the changes that are needed, and has the status tell of them.
func (r *Runner) settle() {
	const maxSteps = 4
	for steps := 0; steps < maxSteps && r.Source.Context.Err() == nil && r.step(); {
		steps++
	}
}

func (r *Runner) announce(next selection) {
	switch a := r.playing; {
	case a.path != "":
		r.logLimited("playing " + a.summary)
	case next.wall.IsZero():
		r.logLimited("dark")
	default:
		r.logLimited("dark until " + next.wall.Format("Mon 2 Jan 15:04 MST"))
	}
	r.warn(r.playing.warnings)
}

// enter loads a selection and queues it in the player. It reports whether the player took it.
func (r *Runner) enter(sel selection) bool {
	loaded, v := r.loadFor(sel, 0, false)
	if loaded == nil {
		return false
	}
	return r.queue(sel, loaded, v)
}

// entranceOf returns how a selection comes on. fps is its show's own rate, which only matters to a follower.
func (r *Runner) entranceOf(sel selection, fps float64) player.Entrance {
	entrance := player.Entrance{Name: r.nameOf(sel.path), At: sel.start, Crossfade: sel.crossfade, Leader: r.leaderCourse(sel)}
	entrance.Levels = sel.levels()
	entrance.Turn = r.turnOf(sel)
	entrance.Resume = r.resumeFor(entrance)
	switch {
	case sel.start.IsZero():
		entrance.At = time.Now()
		entrance.From = r.From
	case entrance.Leader != nil:
		course, _ := entrance.Leader(sel.start, fps) // the first frame is steered too
		entrance.From = course.Time
	case sel.path != "":
		entrance.From = sel.start.Sub(sel.origin).Seconds()
	default: // the dark has no time of its own, and hours of it would look like a time of day
		entrance.From = min(time.Until(sel.start).Seconds(), 0)
	}
	return entrance
}

// queue gives the player a selection that has been loaded. It reports whether the player took it.
func (r *Runner) queue(sel selection, loaded *loader.Stage, v version) bool {
	entrance := r.entranceOf(sel, loaded.Show.Timeline.FPS)
	number, err := r.controller.Enter(loaded, entrance)
	r.coming = nil
	if errors.Is(err, player.ErrLocked) {
		return true // the next step finds the lock
	}
	if err == nil && entrance.Resume != nil {
		r.resume = nil
	}
	if err == nil {
		r.coming = &act{selection: sel, version: v, number: number, show: r.showFor(sel)}
	}
	return r.opened(loaded, err)
}

// refresh reloads the playing act if it has changed, and reports whether it has tried.
func (r *Runner) refresh(sel selection, progress player.Progress) bool {
	a := r.playing
	s := r.showFor(sel)
	changed := a.stale || a.sums != s.sums || a.loop != sel.loop || !maps.Equal(a.set, sel.set)
	a.show = s
	if !s.valid || !changed && !a.retryClips {
		return false
	}
	a.selection = sel
	a.stale = false
	a.retryClips = false
	loaded, v := r.loadFor(sel, progress.Time, a.sums == s.sums)
	if loaded == nil {
		return true
	}
	if err := r.controller.Replace(a.number, loaded); errors.Is(err, player.ErrLocked) {
		a.stale = true
	} else if r.opened(loaded, err) {
		a.version = v
		if changed && !v.drafted && sel.path != "" {
			r.log("reloaded " + v.summary)
		}
		r.warn(v.warnings)
	}
	return true
}

// preload has the next selection loaded and waiting, and reports whether it had to do anything for that.
func (r *Runner) preload(next selection) bool {
	wanted := !next.start.IsZero() && time.Until(next.start) < preloadTime && (next.path != "" || r.playing.path != "")
	if a := r.coming; wanted && a != nil && r.upToDate(a, next) {
		if a.start.Sub(next.start).Abs() > time.Millisecond { // clocks drift apart while it waits
			a.selection = next
			r.controller.Retime(a.number, next.start)
		}
		return false
	}
	if wanted && !r.preloadMustWait(next) && r.enter(next) {
		return true
	} else if r.coming != nil {
		r.controller.Withdraw()
		return true
	}
	return false
}

// upToDate reports whether an act that is waiting is what loading a selection now would give.
func (r *Runner) upToDate(a *act, sel selection) bool {
	return !a.stale && a.sameTurn(sel) && a.start.Sub(sel.start).Abs() < maxClockStep && a.crossfade == sel.crossfade &&
		a.sums == r.showFor(sel).sums && maps.Equal(a.params, r.Store.Params(r.nameOf(a.path)))
}
