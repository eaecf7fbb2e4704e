package homeassistant

import (
	"context"
	"fmt"
	"slices"

	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/play/player"
)

// effectsOf returns the names of the effects that can be chosen now, and of the one that is running.
func effectsOf(s *player.Snapshot) (names []string, running string) {
	if isScheduled(s) {
		return showsOf(s), s.ShowFile
	}
	return cueNames(s), s.Cue
}

// findEffect returns the name of the effect with a label.
func findEffect(s *player.Snapshot, label string) (string, error) {
	names, _ := effectsOf(s)
	at := slices.Index(labelsOf(names), label)
	if at < 0 {
		return "", fmt.Errorf("the light has no effect %.80q", label)
	}
	return names[at], nil
}

// checkEffect refuses an unknown effect before the rest of its command has changed anything. The cues of a show that is
// stopped are not known until it plays.
func (l *Light) checkEffect(ctx context.Context, asked lightCommand) error {
	if asked.Effect == nil || asked.isOff() {
		return nil
	}
	now, err := l.player.Poll(ctx)
	if err != nil || now.ShowFile == "" && !isScheduled(now) {
		return err
	}
	_, err = findEffect(now, *asked.Effect)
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
	name, err := findEffect(now, *label)
	// A scene names the effect again with each brightness, which must not start it afresh.
	switch {
	case err != nil:
		return err
	case choosesShow:
		if isHeld := now.Programme.Override == "play" && now.Programme.Show == name; !isHeld {
			l.play(ctx, name)
		}
	case name != now.Cue || isStopping:
		l.do(ctx, "cue", name)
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
