package homeassistant

import (
	"context"
	"errors"
	"fmt"
	"slices"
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

// effectsOf returns the names of the effects that can be chosen now, and of the one that is running.
func effectsOf(s *player.Snapshot) (names []string, running string) {
	if isScheduled(s) {
		return showsOf(s), s.ShowFile
	}
	return cueNames(s), s.Cue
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
	if after := l.await(ctx, func(s *player.Snapshot) bool { return s.ShowFile == "" }); after != nil {
		l.isHiding = !l.blackout(ctx, "off", new(0.0))
	}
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

// start has something play: the effect with a label, or with nil whatever would.
func (l *Light) start(ctx context.Context, now *player.Snapshot, label *string) error {
	choosesShow := label != nil && isScheduled(now)
	isStopping := now.Programme != nil && now.Programme.Override == "stop"
	if (now.ShowFile == "" || isStopping) && !choosesShow {
		now = l.wake(ctx, now)
	}
	if label == nil || now == nil {
		return nil
	}
	names, running := effectsOf(now)
	at := slices.Index(labelsOf(names), *label)
	// A scene names the effect again with each brightness, which must not start it afresh.
	switch {
	case at < 0:
		return fmt.Errorf("the light has no effect %.80q", *label)
	case choosesShow:
		if isHeld := now.Programme.Override == "play" && now.Programme.Show == names[at]; !isHeld {
			l.play(ctx, names[at])
		}
	case names[at] != running || isStopping:
		l.do(ctx, "cue", names[at])
	}
	return nil
}

// wake ends the dark of a director. If the schedule has nothing for now, it plays the last show, or else the next. It
// returns the state after that, or nil if nothing plays.
func (l *Light) wake(ctx context.Context, now *player.Snapshot) *player.Snapshot {
	if now.Programme == nil {
		return nil
	}
	if now.Programme.Override == "stop" && !l.do(ctx, "resume", "") {
		return nil
	}
	now, err := l.player.Poll(ctx)
	if err != nil {
		return nil
	}
	if programme := now.Programme; programme.Show == "" {
		candidates := []string{programme.Next}
		if last := l.lastShow.Load(); last != nil {
			candidates = []string{*last, programme.Next}
		}
		candidates = append(candidates, programme.Shows...)
		at := slices.IndexFunc(candidates, func(show string) bool { return slices.Contains(programme.Shows, show) })
		if at < 0 {
			return nil
		}
		return l.play(ctx, candidates[at])
	}
	return l.await(ctx, func(s *player.Snapshot) bool { return s.ShowFile != "" })
}

// play starts a show, which gives way when a slot begins or ends. It returns the state once the show has begun, or nil.
func (l *Light) play(ctx context.Context, show string) *player.Snapshot {
	if !l.do(ctx, command.PlayForNow, show) {
		return nil
	}
	return l.await(ctx, func(s *player.Snapshot) bool { return s.ShowFile == show })
}
