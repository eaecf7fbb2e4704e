package player

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/ledseq/ledseq/internal/play/playback"
)

// syncPlayhead lets a leader, timecode or a companion move the playhead for the next frame, and returns by how many seconds.
func (p *player) syncPlayhead() (moved float64) {
	if len(p.Companions) == 0 && p.Director == nil && !p.Aligned {
		return 0
	}
	due := p.next.due
	elapsed := p.next.elapsed
	if due.IsZero() { // the first frame is sent as soon as it is ready
		due = time.Now()
	}
	var moment Moment
	moved, moment.Led = p.followOutsideTime(due, elapsed)
	moment.Playing = p.describe(due, p.playback.Course(elapsed), p.gain(p.act))
	moment.Controls = Controls{p.playback.State(elapsed), p.level, p.playback.Speed(), p.blackout.on, p.locked, p.dims, p.volume, p.tester.Test}
	if a := p.leaving; a != nil {
		moment.Leaving = new(a.describe(due, a.playback.Course(elapsed), p.gain(a)))
	}
	if a := p.coming; a != nil {
		moment.Coming = new(a.describe(a.entrance.At, a.newPlayback(a.entrance.At, 0).Course(0), p.gain(a)))
	}
	for _, each := range p.Companions {
		if ahead := each.Accompany(moment); ahead != 0 && !moment.Led {
			moved += p.playback.Nudge(elapsed, ahead)
			moment.Playing.Course = p.playback.Course(elapsed) // as the later companions should know it
		}
	}
	p.alignIfSteady(moment.Playing.Course, moved)
	return moved
}

// followOutsideTime brings the playhead toward a leader's, or else toward timecode. It returns by how many seconds that has
// moved it, and whether either keeps the time.
func (p *player) followOutsideTime(due time.Time, elapsed float64) (moved float64, led bool) {
	hadTimecode := p.timecode.From != ""
	p.timecode = p.readTimecode(due)
	if !hadTimecode && p.timecode.State == TimecodeWaiting && !p.NoChase {
		p.darkenAsLost(elapsed)
	}
	if ask := p.entrance.Leader; ask != nil {
		if leader, known := ask(due, p.Show.Timeline.FPS); known {
			p.playback.StopChasing(elapsed)
			return p.playback.Follow(elapsed, elapsed-p.sentAt, leader), true
		}
	}
	if p.chases() {
		p.timecode.Chasing = true
		return p.chase(elapsed), true
	}
	p.playback.StopChasing(elapsed)
	p.playback.Unfollow(elapsed)
	return 0, false
}

// typedVerbs has the nearest that a user could type for each verb that only keys or Show Control give.
var typedVerbs = map[string]string{"cue-number": "cue", "standby-number": "standby", "standby-step": "standby", "pause-number": "pause"}

// refuseIfLed returns an error for a command that would move a playhead whose time a leader or timecode keeps. A leader
// chooses a stack's looks too, but timecode leaves those to the operator.
func (p *player) refuseIfLed(verb string) error {
	verb = cmp.Or(typedVerbs[verb], verb)
	movesTime := slices.Contains([]string{"seek", "speed", "loop", "pause", "reset"}, verb)
	changesCue := slices.Contains([]string{"go", "next", "back", "cue", "standby"}, verb)
	switch {
	case p.playback.Following() && (movesTime || changesCue):
		return fmt.Errorf("this machine keeps a leader's time; give %s to the leader", verb)
	case p.playback.Chasing() && (movesTime || changesCue && p.Show.Timeline.Stack == nil):
		return fmt.Errorf("the show is chasing timecode, so it takes no %s; give 'chase off' to take over", verb)
	}
	return nil
}

// alignIfSteady records the playhead's course, and aligns the deadlines once it has run at normal speed for two
// frames. moved is the seconds by which another clock has just moved it.
func (p *player) alignIfSteady(now playback.Course, moved float64) {
	before := p.lastCourse
	p.lastCourse = now
	p.synced = p.synced || moved != 0
	const steady = 0.02 // of a frame; a playhead that is pulled harder than this has yet to settle
	if now.Speed == 1 && before.Speed == 1 && now.Cuts == before.Cuts && math.Abs(moved)*p.FPS < steady {
		p.align(now.Time)
	} else if moved < -0.5/p.FPS { // it is being held still, so the next frame must not count as steady
		p.lastCourse.Speed = 0
	}
}

// align moves the deadlines so that each frame is for a whole number of frames
// into the show. Machines in step then change frames together, and a sequence neither repeats nor skips one.
func (p *player) align(now float64) {
	const maxShift = 0.002 // seconds
	past := math.Remainder(now, 1/p.FPS)
	wanted := p.synced || p.Director != nil || p.Aligned
	if !wanted || p.BoundBy != "" || p.next != p.regular || math.Abs(past) < 1e-10 {
		return
	} else if math.Abs(past) > maxShift { // this frame is too near to move so far, so the next one does
		gap := 1/p.FPS - past
		if gap < p.wireGap().Seconds() {
			gap += 1 / p.FPS
		}
		p.clock.Retune(p.next.due.Add(time.Duration(gap*1e9)), p.FPS)
		return
	}
	was := p.next.elapsed
	p.clock.Retune(p.next.due.Add(-time.Duration(past*1e9)), p.FPS)
	p.tick()
	p.playback.Nudge(p.next.elapsed, was-past-p.next.elapsed) // what was lost in whole nanoseconds
}
