package player

import (
	"fmt"
	"maps"
	"math"
	"strconv"
	"strings"

	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/model/param"
	"github.com/ledseq/ledseq/internal/play/playback"
	"github.com/ledseq/ledseq/internal/text/timefmt"
)

// Command is something that an operator does, in the words of whatever they do it with.
//
//	go, next, back             cue NAME          trigger NAME, trigger-number N
//	seek TIME, +TIME or -TIME  set NAME=VALUE    level N, +N or -N
//	speed N, +N or -N          loop FROM,TO or off
//	standby NAME, or none      standby-step N    dim TARGET=N
//	pause, lock: on, off or toggle               mute, solo: LAYER,LAYER... or none
//	blackout: the same, then perhaps ,SECONDS
//	volume N, +N or -N         test PATTERN, then perhaps ,TARGET; or off
//	preset NAME, then perhaps ,SECONDS           save-preset NAME, delete-preset NAME
//	play FILE                  skip, previous, stop, resume
//	tap, or tap off            chase: on, off or toggle
//
// Show Control names cues by number, and has verbs that nobody types:
//
//	cue-number N or none, then perhaps ,SECONDS  standby-number N
//	pause-number N,on or N,off                   macro N           reset
type Command struct {
	Verb, Value string
	Done        chan<- error // gets the outcome, and needs room for it; with nil, a refusal is logged
}

func (p *player) handleCommand(c Command) {
	p.carryOut(c.Verb, c.Value, func(err error) {
		if c.Done != nil {
			c.Done <- err
		} else if err != nil {
			p.Display.Log(err.Error())
		}
	})
}

// do carries out a command at an elapsed time, in seconds.
func (p *player) do(verb, value string, elapsed float64) (err error) {
	if err := p.refuseIfLed(verb); err != nil {
		return err
	}
	state := p.playback.State(elapsed)
	switch verb {
	case "level":
		return p.setLevel(value)
	case "blackout":
		return p.setBlackout(value, elapsed)
	case "dim":
		return p.setDim(value)
	case "volume":
		return p.setVolume(value)
	case "test":
		return p.setTest(value)
	case "tap":
		return p.tap(value)
	case "chase":
		return p.setChase(value, elapsed)
	case "lock":
		return p.setLock(value)
	case "mute":
		return p.layers.choose(&p.layers.muted, value, p.Show.Timeline.Layers)
	case "solo":
		return p.layers.choose(&p.layers.soloed, value, p.Show.Timeline.Layers)
	case "set":
		return p.set(value)
	case "macro":
		return p.fireNumber(value, elapsed)
	case "cue-number", "standby-number", "pause-number", "reset":
		return p.doShowControl(verb, value, elapsed, state)
	}
	return p.doPlayback(verb, value, elapsed, state)
}

// doPlayback carries out a command that moves the playhead or fires a trigger.
func (p *player) doPlayback(verb, value string, elapsed float64, state playback.State) error {
	t := p.playback
	switch verb {
	case "go":
		return t.Go(elapsed)
	case "next":
		return t.Next(elapsed)
	case "standby":
		return t.Standby(value)
	case "standby-step":
		places, _ := strconv.Atoi(value) // only keys send this
		return t.StepStandby(elapsed, places)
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
		time, ok := parseRelative(value, state.Time, timefmt.Parse)
		if !ok {
			return fmt.Errorf("seek is given %.40q; give a time such as 90 or 1:30, or +5 or -5", value)
		}
		t.Seek(elapsed, time)
	case "speed":
		speed, ok := parseBounded(value, t.Speed(), 0.1, 4)
		if !ok {
			return fmt.Errorf("speed is given %.40q; give a number from 0.1 to 4, or +0.1 or -0.1", value)
		}
		t.SetSpeed(elapsed, speed)
	case "loop":
		span, err := parseRange(value)
		if err != nil {
			return err
		}
		return t.Repeat(elapsed, span)
	case "pause":
		paused, err := parseSwitch(verb, value, state.Paused)
		if err != nil {
			return err
		}
		t.Pause(elapsed, paused)
	default:
		return fmt.Errorf("there is no command %.40q", verb)
	}
	return nil
}

// parseRelative reads a number that, with a sign, is a change to the present one.
func parseRelative(text string, now float64, parse func(string) (float64, bool)) (float64, bool) {
	if rest, ok := strings.CutPrefix(text, "+"); ok {
		change, ok := parse(rest)
		return now + change, ok
	} else if rest, ok := strings.CutPrefix(text, "-"); ok {
		change, ok := parse(rest)
		return now - change, ok
	}
	return parse(text)
}

// parseBounded reads a number in a range, or a change, which stops at the range's ends.
func parseBounded(text string, now, low, high float64) (float64, bool) {
	n, ok := parseRelative(text, now, func(digits string) (float64, bool) {
		n, err := strconv.ParseFloat(digits, 64)
		return n, err == nil && n >= 0 && n <= high && (n >= low || digits != text)
	})
	return bound(n, low, high), ok
}

// parseLevel reads a number from 0 to 1 or a percentage, or a change, which stops at 0 and 1.
func parseLevel(text string, now float64) (float64, bool) {
	level, ok := parseRelative(text, now, command.ParseLevel)
	return bound(level, 0, 1), ok
}

// bound holds a number to a range. It rounds it too, so that steps lead back to exactly 1.
func bound(n, low, high float64) float64 { return max(min(math.Round(n*1e9)/1e9, high), low) }

func parseRange(value string) (*playback.Range, error) {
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

// setLock holds edits and saves back, or lets the newest of them play.
func (p *player) setLock(value string) error {
	locked, err := parseSwitch("lock", value, p.locked)
	if locked && !p.locked {
		p.Display.Log("the show is locked: edits and saves wait")
		p.coming.drop()
		p.coming = nil
	} else if p.locked && !locked {
		p.Display.Log("the show is unlocked")
	}
	p.locked = locked
	return err
}

func parseSwitch(verb, value string, now bool) (bool, error) {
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
	p.preset.release(found)
	p.rememberParams(*found)
	return nil
}

// rememberParams keeps the values of some params for later versions of the show, and for a restart.
// One that is set to its default follows the default again.
func (p *player) rememberParams(params ...param.Param) {
	settings := map[string]string{}
	maps.Copy(settings, *p.settings.Load())
	if p.unset == nil {
		p.unset = map[string]bool{}
	}
	for _, each := range params {
		settings[each.Name] = each.String()
		p.unset[each.Name] = each.String() == each.Default
		if p.unset[each.Name] {
			delete(settings, each.Name)
		}
		if p.Director != nil {
			p.Director.NoteParam(p.entrance.Name, each)
		}
	}
	p.settings.Store(&settings)
}

// forgetParams leaves the params of later versions as they are loaded.
func (p *player) forgetParams() {
	p.settings.Store(new(map[string]string))
	clear(p.unset)
}
