package player

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/ledseq/ledseq/internal/play/playback"
	"github.com/ledseq/ledseq/internal/text/fault"
)

// doShowControl carries out a command that may name a cue by a desk's number.
func (p *player) doShowControl(verb, value string, elapsed float64, state playback.State) error {
	t := p.playback
	number, rest, _ := strings.Cut(value, ",")
	name, err := p.cueByNumber(number, state)
	if err != nil {
		return err
	}
	switch verb {
	case "reset":
		t.Reset(elapsed)
	case "standby-number":
		return t.Standby(name)
	case "pause-number":
		if name != state.Cue {
			return fmt.Errorf("cue %s is not running, so it is neither stopped nor resumed", number)
		}
		t.Pause(elapsed, rest == "on")
	case "cue-number":
		fade, err := strconv.ParseFloat(rest, 64)
		switch {
		case name == "":
			return errors.New("there is no next cue")
		case err != nil: // it has no fade of its own
			return t.GoTo(elapsed, name)
		}
		return t.FadeTo(elapsed, name, fade)
	}
	return nil
}

// cueByNumber returns the name of the cue that a number means. With no number, that is the next.
func (p *player) cueByNumber(number string, state playback.State) (string, error) {
	if number == "" {
		return state.Next, nil
	}
	return p.findNumber("cue", playback.CueNames(p.Show.Timeline), number)
}

// fireNumber fires the trigger that a number means.
func (p *player) fireNumber(number string, elapsed float64) error {
	name, err := p.findNumber("trigger", playback.Triggers(p.Show.Timeline), number)
	if err != nil {
		return err
	}
	return p.playback.Fire(elapsed, name)
}

// findNumber is [playback.FindNumber]. If the name is not the number itself, it logs its choice, once for each version of the show.
func (p *player) findNumber(kind string, names []string, number string) (string, error) {
	name, err := playback.FindNumber(kind, names, number)
	if err != nil || name == number {
		return name, err
	}
	line := fault.Printable(fmt.Sprintf("%s %s is taken to be %.60q", kind, playback.PlainNumber(number), name))
	if !p.toldNumbers[line] {
		if p.toldNumbers == nil {
			p.toldNumbers = map[string]bool{}
		}
		p.toldNumbers[line] = true
		p.Display.Log(line)
	}
	return name, nil
}
