package playback

import "math"

const (
	// maxSlewedError is the largest error, in seconds, that is corrected gradually. A larger one is jumped.
	maxSlewedError = 0.25
	// slewTime sets how fast that is: each second corrects the error divided by this many seconds.
	slewTime = 0.25
	// maxSlew is the largest share by which a correction may change the speed.
	maxSlew = 0.1
	// lastFrames is how many frames before a show's end a leader may stop, and still count as having reached it.
	// Falcon Player stops as its last frame begins, and the two clocks may differ a little.
	lastFrames = 1.5
)

// Follow brings the playhead toward a leader's, delta seconds after it last did. It corrects a small error
// gradually, and returns how far it has moved for that. It jumps a large error, and it jumps or stops when
// the leader does.
func (t *Transport) Follow(elapsed, delta float64, leader Course) (moved float64) {
	if t.reachedEnd(leader) {
		leader.Time = t.show.Length
		leader.Speed = 0
	}
	before := t.leader
	cut := before != nil && before.Cuts != leader.Cuts
	changed := before == nil || t.paused || t.speed != leader.Speed || before.Speed != leader.Speed
	t.leader = &leader
	t.resting = false
	t.repeated = nil
	if leader.Speed > 0 {
		t.SetSpeed(elapsed, leader.Speed)
	}
	t.Pause(elapsed, false)
	target := t.show.Position(leader.Time)
	if leader.Speed == 0 && math.Abs(leader.Time-t.show.Length) < 1e-6 { // the leader rests on its last picture
		target = t.show.Length - holdLead
	}
	running := t.clock(elapsed)
	off := t.behind(elapsed, target)
	switch _, waited := t.take.at(running); {
	case cut || math.Abs(off) > maxSlewedError:
		if cut && leader.CutFade > 0 {
			t.fadeOut(elapsed, leader.CutFade)
		} else {
			t.fades = nil
		}
		from := t.passedIndex(running)
		t.followTo(running, target, leader)
		if to := t.passedIndex(running); cut && leader.CutFade > 0 && to >= 0 { // the leader has jumped to that cue
			t.take.skipped = t.skippedBy(to, from)
		}
	case waited >= 0 && leader.Speed > 0 && off >= 0: // the leader had its GO, off seconds ago
		t.take = t.passHold(running-off, max(waited-off, 0))
	case changed || leader.Speed == 0:
		moved = t.Nudge(elapsed, off)
		if leader.Speed == 0 && math.Abs(t.behind(elapsed, target)) > 1e-6 {
			t.followTo(t.clock(elapsed), target, leader)
		}
	default:
		moved = t.Nudge(elapsed, slew(off, delta, t.speed))
	}
	waiting := t.timelineState(elapsed).Waiting
	t.resting = false // a playhead that has reached the end before its leader must not start over
	t.Pause(elapsed, leader.Paused || leader.Speed == 0 && !waiting)
	if t.stack != nil {
		t.followLook(t.clock(elapsed), before, leader.Look)
	}
	return moved
}

// slew returns how much of an error to correct in a frame of delta seconds, at some speed.
func slew(off, delta, speed float64) float64 {
	most := maxSlew * delta * speed
	return max(min(off*min(delta/slewTime, 1), most), -most)
}

// followLook brings the stack to a leader's look. before is the leader's last course, or nil if it is new. A follower
// that joins in mid-fade cannot know what the fade is from, so it shows the look fully up.
func (t *Transport) followLook(running float64, before *Course, leader LookCourse) {
	index := indexOf(t.stack.Stack, leader.Name)
	switch {
	case index < 0:
		return
	case before == nil || before.Look.Name == "":
		t.stack = newStack(t.stack.Stack, index, running)
	case before.Look.Entries != leader.Entries || t.stack.current().name() != leader.Name:
		asked := running - leader.Age // when the fade before it was stopped
		if leader.Age < -epsilon {
			asked = min(asked-t.stack.Looks[index].Delay, running)
		}
		t.stack.start(index, asked, false)
	}
	s := t.stack
	s.current().began = running - leader.Age
	s.startedAt[leader.Name] = running - leader.Played
	s.followAt = math.Inf(1) // if the leader goes, the look stays
}

// reachedEnd reports whether a leader is at or past the end of a show that does not loop.
func (t *Transport) reachedEnd(leader Course) bool {
	if t.show.Loop {
		return false
	}
	framesLeft := (t.show.Length - leader.Time) * t.show.FPS
	return leader.Time >= t.show.Length || leader.Speed == 0 && framesLeft < lastFrames
}

// behind returns how many seconds the playhead is behind a time. In a loop it takes the shorter way round.
func (t *Transport) behind(elapsed, target float64) float64 {
	off := target - t.timelineState(elapsed).Time
	if t.show.Loop {
		return math.Remainder(off, t.show.Length)
	}
	return off
}

// followTo jumps to the leader's place.
func (t *Transport) followTo(running, target float64, leader Course) {
	t.take = t.takeFrom(running, target, 0, leader.Speed == 0)
	t.take.number++
	t.cuts++
}

// Following reports whether a leader keeps the time. Timecode is no leader.
func (t *Transport) Following() bool { return t.leader != nil && !t.Chasing() }

// Unfollow plays on alone, even if the leader had paused. A show that rests at its end stays there.
func (t *Transport) Unfollow(elapsed float64) {
	if t.leader != nil {
		t.leader = nil
		t.Pause(elapsed, t.resting)
	}
}
