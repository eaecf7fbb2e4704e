package runner

import (
	"maps"
	"slices"
	"time"

	"github.com/ledseq/ledseq/internal/play/player"
)

const readyTime = 5 * time.Minute // before its turn that a show is loaded, since its music may need analysing

// act is a booking that the player has been given.
type act struct {
	booking
	version
	number int
	show   *show
	stale  bool // it is to be loaded again, whatever its files now hold
	again  bool // likewise, but only since a clip has failed, so there is nothing to say
	last   bool // its show has broken, and will not load for another turn
}

// step makes one change, if one is needed, and reports whether it did.
func (r *Runner) step() bool {
	progress, err := r.controller.Look(r.programme, r.troubles())
	if err != nil {
		return false
	}
	began := r.reconcile(progress)
	at := time.Now()
	if r.playing != nil && r.playing.start.Add(leastGap).After(at) { // a frame is computed before its time
		at = r.playing.start.Add(leastGap)
	}
	now, next := r.book(at, progress)
	was := r.programme
	if r.programme = r.describe(now, next); began {
		r.announce(next)
	}
	switch {
	case r.playing != nil && r.playing.is(now):
		if r.refresh(now, progress) {
			return true
		}
	case r.coming != nil && r.coming.is(now) && !r.coming.start.After(at.Add(lookGap)):
		return false
	default:
		if !r.enter(now) && r.playing != nil && r.playing.path == now.path {
			r.playing.last = true
		}
		return true
	}
	return r.prepare(next) || was.Show != r.programme.Show || was.Next != r.programme.Next
}

// reconcile catches up with the player, and reports whether an act has begun.
func (r *Runner) reconcile(progress player.Progress) (began bool) {
	for _, a := range []*act{r.leaving, r.playing} {
		r.judge(a, progress.Ended, true)
	}
	if r.leaving != nil && r.leaving.number <= progress.Ended.Number {
		r.leaving = nil
	}
	if began = r.coming != nil && r.coming.number == progress.Playing.Number; began {
		r.leaving, r.playing, r.coming = r.playing, r.coming, nil
		r.playing.judged, r.lastShow = time.Now(), r.playing.show.path
	}
	if r.coming != nil && r.coming.number != progress.Coming {
		r.coming = nil
	}
	if r.playing != nil && r.playing.number != progress.Playing.Number {
		r.playing = nil
	}
	r.judge(r.playing, progress.Playing, false)
	return began
}

func (r *Runner) describe(now, next booking) player.Programme {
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
	return programme
}

func (r *Runner) announce(next booking) {
	switch a := r.playing; {
	case a.path != "":
		r.routine("playing " + a.summary)
	case next.wall.IsZero():
		r.routine("dark")
	default:
		r.routine("dark until " + next.wall.Format("Mon 2 Jan 15:04 MST"))
	}
	r.warn(r.playing.warnings)
}

// enter hands a booking to the player, for its start.
func (r *Runner) enter(b booking) bool {
	loaded, v := r.loadFor(b, 0, false)
	if loaded == nil {
		return false
	}
	entrance := player.Entrance{Name: r.nameOf(b.path), At: b.start, Crossfade: b.crossfade, Leader: r.steering(b)}
	switch {
	case b.start.IsZero():
		entrance.At, entrance.From = time.Now(), r.From
	case entrance.Leader != nil:
		course, _ := entrance.Leader(b.start, loaded.Show.Timeline.FPS) // the first frame is steered too
		entrance.From = course.Time
	case b.path != "":
		entrance.From = b.start.Sub(b.origin).Seconds()
	default: // the dark has no time of its own, and hours of it would look like a time of day
		entrance.From = min(time.Until(b.start).Seconds(), 0)
	}
	number, err := r.controller.Enter(loaded, entrance)
	if r.coming = nil; err == nil {
		r.coming = &act{booking: b, version: v, number: number, show: r.showFor(b)}
	}
	return r.opened(loaded, err)
}

// refresh reloads the playing act if it has changed, and reports whether it has tried.
func (r *Runner) refresh(b booking, progress player.Progress) bool {
	a := r.playing
	s := r.showFor(b)
	changed := a.stale || a.basis != s.basis || a.loop != b.loop || !maps.Equal(a.set, b.set)
	if a.show = s; !s.sound || !changed && !a.again {
		return false
	}
	a.booking, a.stale, a.again = b, false, false
	if loaded, v := r.loadFor(b, progress.Time, a.basis == s.basis); loaded != nil && r.opened(loaded, r.controller.Replace(a.number, loaded)) {
		if a.version = v; changed && !v.drafted && b.path != "" {
			r.log("reloaded " + v.summary)
		}
		r.warn(v.warnings)
	}
	return true
}

// prepare has the next booking loaded and waiting, and reports whether it had to do anything for that.
func (r *Runner) prepare(next booking) bool {
	wanted := !next.start.IsZero() && time.Until(next.start) < readyTime && (next.path != "" || r.playing.path != "")
	if a := r.coming; wanted && a != nil && r.stillServes(a, next) {
		if a.start.Sub(next.start).Abs() > time.Millisecond { // clocks drift apart while it waits
			a.booking = next
			r.controller.Retime(a.number, next.start)
		}
		return false
	}
	if wanted && r.enter(next) {
		return true
	} else if r.coming != nil {
		r.controller.Withdraw()
		return true
	}
	return false
}

// stillServes reports whether an act that is waiting is what loading a booking now would give.
func (r *Runner) stillServes(a *act, b booking) bool {
	return !a.stale && a.is(b) && a.start.Sub(b.start).Abs() < mostSlip && a.crossfade == b.crossfade &&
		a.basis == r.showFor(b).basis && maps.Equal(a.params, r.Store.Params(r.nameOf(a.path)))
}
