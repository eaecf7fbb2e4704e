package desk

import (
	"github.com/ledseq/ledseq/internal/model/param"
	"github.com/ledseq/ledseq/internal/play/playback"
	"github.com/ledseq/ledseq/internal/play/player"
)

// show is what channels need to know of the show that plays. It is never changed, so any goroutine may read it.
type show struct {
	file           string // "" unless a director has chosen it
	cues, triggers []string
	params         map[string]param.Kind
	runningCue     string
}

func describe(act player.Act, runningCue string) *show {
	s := &show{file: act.Name, params: map[string]param.Kind{}, runningCue: runningCue}
	if act.Stage.Show == nil {
		return s
	}
	s.cues = playback.CueNames(act.Stage.Show.Timeline)
	s.triggers = playback.Triggers(act.Stage.Show.Timeline)
	for _, each := range act.Stage.Show.Params {
		s.params[each.Name] = each.Kind
	}
	return s
}
