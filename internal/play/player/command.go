package player

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ledseq/ledseq/internal/model/param"
	"github.com/ledseq/ledseq/internal/play/playback"
	"github.com/ledseq/ledseq/internal/text/timefmt"
)

// Command is something that an operator does, in the words of whatever they do it with.
//
//	go, next, back             cue NAME          trigger NAME, trigger-number N
//	seek TIME, +TIME or -TIME  set NAME=VALUE    level N, +N or -N
//	speed N, +N or -N          loop FROM,TO or off
//	pause, blackout: on, off or toggle           mute, solo: LAYER,LAYER... or none
type Command struct {
	Verb, Value string
	Done        chan<- error // gets the outcome, and needs room for it; with nil, a refusal is logged
}

// obey reports whether the command was carried out.
func (p *player) obey(c Command, elapsed float64) bool {
	err := p.do(c.Verb, c.Value, elapsed)
	if c.Done != nil {
		c.Done <- err
	} else if err != nil {
		p.Display.Log(err.Error())
	}
	return err == nil
}

func (p *player) do(verb, value string, elapsed float64) (err error) {
	t, state := p.transport, p.transport.State(elapsed)
	if t.Following() && slices.Contains([]string{"go", "next", "back", "cue", "seek", "speed", "loop", "pause"}, verb) {
		return fmt.Errorf("this machine keeps a leader's time; give %s to the leader", verb)
	}
	switch verb {
	case "go":
		return t.Go(elapsed)
	case "next":
		if state.Next == "" {
			return errors.New("there is no next cue")
		}
		return t.Jump(elapsed, state.Next)
	case "back":
		return t.Back(elapsed)
	case "cue":
		return t.Jump(elapsed, value)
	case "trigger":
		return t.Fire(elapsed, value)
	case "trigger-number":
		events := playback.Triggers(p.Show.Timeline)
		if n, _ := strconv.Atoi(value); n >= 1 && n <= len(events) {
			return t.Fire(elapsed, events[n-1])
		}
		return fmt.Errorf("the show has no trigger %s", value)
	case "seek":
		time, ok := relative(value, state.Time, timefmt.Parse)
		if !ok {
			return fmt.Errorf("seek is given %.40q; give a time such as 90 or 1:30, or +5 or -5", value)
		}
		t.Seek(elapsed, time)
	case "level":
		level, ok := within(value, p.level, 0, 1)
		if !ok {
			return fmt.Errorf("level is given %.40q; give a number from 0 to 1, or +0.1 or -0.1", value)
		}
		if p.level = level; p.Director != nil {
			p.Director.NoteLevel(level)
		}
	case "speed":
		speed, ok := within(value, t.Speed(), 0.1, 4)
		if !ok {
			return fmt.Errorf("speed is given %.40q; give a number from 0.1 to 4, or +0.1 or -0.1", value)
		}
		t.SetSpeed(elapsed, speed)
	case "loop":
		span, err := readRange(value)
		if err != nil {
			return err
		}
		return t.Repeat(elapsed, span)
	case "mute":
		return p.mix.choose(&p.mix.muted, value, p.Show.Timeline.Layers)
	case "solo":
		return p.mix.choose(&p.mix.soloed, value, p.Show.Timeline.Layers)
	case "pause":
		if state.Paused, err = switched(verb, value, state.Paused); err == nil {
			t.Pause(elapsed, state.Paused)
		}
	case "blackout":
		p.blackout, err = switched(verb, value, p.blackout)
	case "set":
		return p.set(value)
	default:
		return fmt.Errorf("there is no command %.40q", verb)
	}
	return err
}

// relative reads a number that, with a sign, is a change to the present one.
func relative(text string, now float64, parse func(string) (float64, bool)) (float64, bool) {
	if rest, ok := strings.CutPrefix(text, "+"); ok {
		change, ok := parse(rest)
		return now + change, ok
	} else if rest, ok := strings.CutPrefix(text, "-"); ok {
		change, ok := parse(rest)
		return now - change, ok
	}
	return parse(text)
}

// within reads a number in a range, or a change, which stops at the range's ends.
func within(text string, now, low, high float64) (float64, bool) {
	n, ok := relative(text, now, func(digits string) (float64, bool) {
		n, err := strconv.ParseFloat(digits, 64)
		return n, err == nil && n >= 0 && n <= high && (n >= low || digits != text)
	})
	return max(min(math.Round(n*1e9)/1e9, high), low), ok // rounded, so that steps lead back to exactly 1
}

func readRange(value string) (*playback.Range, error) {
	if value == "off" || value == "false" {
		return nil, nil
	}
	first, second, _ := strings.Cut(value, ",")
	from, fromOK := timefmt.Parse(first)
	to, toOK := timefmt.Parse(second)
	if !fromOK || !toOK {
		return nil, fmt.Errorf("loop is given %.40q; give two times, such as 10 and 1:30, or off", value)
	}
	return &playback.Range{From: from, To: to}, nil
}

func switched(verb, value string, now bool) (bool, error) {
	switch value {
	case "on", "true", "":
		return true, nil
	case "off", "false":
		return false, nil
	case "toggle":
		return !now, nil
	}
	return now, fmt.Errorf("%s is given %.40q; give on, off or toggle", verb, value)
}

// set changes a param, and remembers that for later versions of the show.
func (p *player) set(setting string) error {
	name, value, _ := strings.Cut(setting, "=")
	found, err := param.Find(p.Show.Params, name)
	if err == nil {
		err = found.Set(value)
	}
	if err != nil {
		return err
	}
	settings := map[string]string{}
	maps.Copy(settings, *p.settings.Load())
	settings[name] = value
	if p.settings.Store(&settings); p.Director != nil {
		p.Director.NoteParam(p.entrance.Name, *found)
	}
	return nil
}
