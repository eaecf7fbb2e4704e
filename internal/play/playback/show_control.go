package playback

import "slices"

// GoTo is GO with a cue: it ends a pause, and goes to that cue as if it had been the next. No guard applies, since a
// sender that names its cues cannot go one too far.
func (t *Transport) GoTo(elapsed float64, name string) error {
	index, err := t.prepareGo(elapsed, name)
	if err != nil {
		return err
	}
	running := t.clock(elapsed)
	switch _, waited := t.take.at(running); {
	case t.stack != nil:
		t.stack.start(index, running, true)
	case waited >= 0 && name == t.take.cue.Name:
		t.take = t.passHold(running, waited)
	default:
		t.jumpOnTimeline(elapsed, index, t.show.Cues[index].Crossfade)
	}
	return nil
}

// FadeTo is [Transport.GoTo] with a fade of some seconds, in place of the cue's own fade and delay.
func (t *Transport) FadeTo(elapsed float64, name string, fade float64) error {
	index, err := t.prepareGo(elapsed, name)
	if err != nil {
		return err
	}
	if t.stack == nil {
		t.jumpOnTimeline(elapsed, index, fade)
		return nil
	}
	s := t.stack
	s.start(index, t.clock(elapsed), false)
	s.current().up = fade
	s.current().down = fade
	s.followAt = s.current().doneAt() + s.Looks[index].Follow
	return nil
}

// prepareGo returns the index of a cue, and ends any pause and standby.
func (t *Transport) prepareGo(elapsed float64, name string) (index int, err error) {
	names := CueNames(t.show)
	index = slices.Index(names, name)
	if index < 0 {
		return 0, unknown("cue", name, names)
	}
	t.catchUp(elapsed)
	t.standby = ""
	if t.stack != nil || !t.resting { // a timeline that rests at its end must fade from there, and not from its start
		t.Pause(elapsed, false)
	}
	return index, nil
}

// Reset puts the show as it is when it starts: at its beginning, in its first look, and with no pause, standby or trigger.
func (t *Transport) Reset(elapsed float64) {
	t.Seek(elapsed, 0)
	t.Pause(elapsed, false)
	t.standby = ""
	clear(t.fired)
	clear(t.ages)
	if t.stack != nil {
		t.stack.start(0, t.clock(elapsed), false)
	}
}
