package homeassistant

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/play/device"
	"github.com/ledseq/ledseq/internal/play/player"
)

const (
	// A change of show is waited for, for up to maxChangeTime, with a poll in each changePollGap.
	maxChangeTime = time.Second
	changePollGap = 20 * time.Millisecond
)

// Light is the whole player as one dimmable light. Off is a blackout. Under a director it is a stop instead, which is
// silent too and outlasts a restart. The effects are a schedule's shows, or else the cues.
//
// Any goroutine may call State, and one the other methods.
type Light struct {
	player   Player
	lastShow atomic.Pointer[string] // the last to have played that was not a slot's opening or closing show

	stopTransition context.CancelFunc // nil unless one has been begun
	transition     sync.WaitGroup
	target         atomic.Pointer[float64] // the level that a transition is moving to; nil if none is
	isHiding       bool                    // the blackout is the light's own, and is to go once the show has stopped
}

// NewLight returns the light of a player.
func NewLight(p Player) *Light { return &Light{player: p} }

func (l *Light) isAllowed() bool { return l.player.Allows("level") && l.player.Allows("blackout") }

func isLit(s *player.Snapshot) bool { return s.ShowFile != "" && !s.Blackout && s.Level > 0 }

// State returns the light's state. During a transition, its brightness is the one that it is moving to.
func (l *Light) State(s *player.Snapshot) LightState {
	if p := s.Programme; p != nil && p.Show != "" && (p.Slot == nil || p.Slot.Item > 0 || p.Override == "play") {
		l.lastShow.Store(new(p.Show))
	}
	state := LightState{State: onOrOff(isLit(s)), Brightness: brightnessOf(s.Level), ColourMode: "brightness"}
	if target := l.target.Load(); target != nil {
		state.Brightness = brightnessOf(*target)
	}
	names, running := effectsOf(s)
	if label, found := labelFor(names, running); found {
		state.Effect = &label
	}
	return state
}

// Set carries out a message to the light. The error is for one that is not understood. A transition goes on afterwards,
// until the context ends.
func (l *Light) Set(ctx context.Context, payload []byte) error {
	asked, err := readLightCommand(payload)
	if err != nil {
		return err
	} else if asked.Colour != nil {
		return errors.New("the light is sent a colour, and has none; set one of the show's colour params")
	}
	if err := l.checkEffect(ctx, asked); err != nil {
		return err
	}
	// A new effect alone leaves the brightness to go on moving.
	if asked.isOff() || asked.Brightness != nil || l.target.Load() == nil {
		l.endTransition()
	}
	now, err := l.player.Poll(ctx)
	if err != nil {
		return err
	}
	if asked.isOff() {
		l.turnOff(ctx, now, asked.Transition)
		return nil
	}
	return l.turnOn(ctx, now, asked)
}

// Close ends any transition, and waits for that.
func (l *Light) Close() { l.endTransition() }

func (l *Light) do(ctx context.Context, verb, value string) bool {
	return l.player.Do(ctx, command.Command{Verb: verb, Value: value})
}

// blackout switches that "on" or "off". With no seconds, it takes the show's own blackout_fade.
func (l *Light) blackout(ctx context.Context, position string, seconds *float64) bool {
	if seconds != nil {
		position += "," + device.NumberWord(*seconds)
	}
	return l.do(ctx, "blackout", position)
}

// canStop reports whether off should be a stop. A lone stack is left to a blackout, which keeps its look, and which it
// keeps over a restart.
func (l *Light) canStop(s *player.Snapshot) bool {
	isLoneStack := !isScheduled(s) && s.Timeline.Stack != nil
	return s.Programme != nil && !s.Locked && !isLoneStack && l.player.Allows("stop") && l.player.Allows("resume")
}

func (l *Light) turnOff(ctx context.Context, now *player.Snapshot, transition *float64) {
	if !l.canStop(now) {
		l.blackout(ctx, "on", transition)
		return
	}
	l.isHiding = l.isHiding && now.Blackout
	seconds := now.Timeline.BlackoutFade
	if transition != nil {
		seconds = *transition
	}
	isVisible := now.ShowFile != "" && (!now.Blackout || l.isHiding)
	if seconds == 0 || !isVisible || !l.blackout(ctx, "on", &seconds) {
		l.stop(ctx)
		return
	}
	l.isHiding = true
	l.beginTransition(ctx, func(waiting context.Context) {
		device.Sleep(waiting, time.Duration(seconds*float64(time.Second)))
		if waiting.Err() != nil {
			return
		}
		if later, err := l.player.Poll(ctx); err == nil && later.Blackout { // else somebody has brought the light back
			l.stop(ctx)
		}
	})
}

// stop stops the show, and then lifts the light's own blackout so that the schedule's next slot is seen.
func (l *Light) stop(ctx context.Context) {
	if !l.do(ctx, "stop", "") || !l.isHiding {
		return
	}
	l.await(ctx, func(s *player.Snapshot) bool { return s.ShowFile == "" }) // which never comes if a slot has just begun
	l.isHiding = !l.blackout(ctx, "off", new(0.0))
}

// await returns the first state that passes a test, or nil if none does in time.
func (l *Light) await(ctx context.Context, test func(*player.Snapshot) bool) *player.Snapshot {
	for end := time.Now().Add(maxChangeTime); time.Now().Before(end); device.Sleep(ctx, changePollGap) {
		now, err := l.player.Poll(ctx)
		if err != nil {
			return nil
		} else if test(now) {
			return now
		}
	}
	return nil
}

func (l *Light) turnOn(ctx context.Context, now *player.Snapshot, asked lightCommand) error {
	seconds := 0.0
	if asked.Transition != nil {
		seconds = *asked.Transition
	}
	isBlack := now.Blackout
	if !isLit(now) && !isBlack && seconds > 0 {
		isBlack = l.blackout(ctx, "on", new(0.0)) // to fade in from
	}
	switch {
	case asked.Brightness != nil && isLit(now) && seconds > 0:
		l.moveLevel(ctx, now.Level, *asked.Brightness/maxBrightness, seconds)
	case asked.Brightness != nil:
		l.do(ctx, "level", device.NumberWord(*asked.Brightness/maxBrightness))
	case now.Level == 0:
		l.do(ctx, "level", "1")
	}
	err := l.start(ctx, now, asked.Effect)
	if isBlack {
		l.blackout(ctx, "off", asked.Transition)
	}
	l.isHiding = false
	return err
}
