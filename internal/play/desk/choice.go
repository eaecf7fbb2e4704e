package desk

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/play/device"
	"github.com/ledseq/ledseq/internal/text/spell"
)

// togetherTime is how long after a cue was chosen a new show may start, for the two to count as one move of the desk.
const togetherTime = 2 * time.Second

// chooser tells when a channel has come to rest, so that a fader or a fade does not choose all that it passes.
type chooser struct {
	value   int // or unknown
	movedAt time.Time
	wait    time.Duration // for which it must then stay
	way     int           // 1 if it rose to its value, -1 if it fell, and 0 if it began there
}

// isAtRest takes the channel's value at a time. A value must stay for settle. But if the one before stayed under three times that,
// and the channel keeps its direction, it is on its way somewhere. The value must then stay twice as long as that one did.
func (c *chooser) isAtRest(value int, now time.Time, settle time.Duration) bool {
	if value != c.value {
		way := 0
		if c.value != unknown {
			way = cmp.Compare(value, c.value)
		}
		c.wait = settle
		if stayed := now.Sub(c.movedAt); way != 0 && way == c.way && stayed < 3*settle {
			c.wait = max(settle, 2*stayed)
		}
		c.way = way
		c.value = value
		c.movedAt = now
	}
	return now.Sub(c.movedAt) >= c.wait
}

// updateChoice runs what a value stands for, once the channel rests there. 0 stands for nothing.
func (c *control) updateChoice(value int, f *frame) {
	if value != c.chooser.value && c.chooser.value != unknown {
		c.isFirst = f.isHandover
	}
	isAtRest := c.chooser.isAtRest(value, f.at, c.owner.settings.Settle)
	// A standby changes nothing on the stage, and must be there for a GO in the same frame. A trigger is ready again once it has been at 0.
	isAtOnce := c.verb == "standby" || c.verb == "trigger" && value == 0
	if value == c.last || !isAtRest && !isAtOnce {
		return
	}
	c.last = value
	if value == 0 {
		return
	}
	commands, err := c.chosen(value)
	if c.isFirst {
		commands = slices.DeleteFunc(slices.Clone(commands), c.wouldDisturb)
	} else if err != nil {
		c.owner.LogProblem(c.Control.Address, fmt.Sprintf("%s is at %d, but %v", c.Control.Address, value, err))
	}
	c.owner.Submit(device.Presses(commands))
}

// chosen returns the commands of a value from 1.
func (c *control) chosen(value int) ([]command.Command, error) {
	names := c.owner.show.cues
	noun := "cue"
	switch {
	case c.verb == "" && value > len(c.Choices):
		return nil, fmt.Errorf("it has %s", spell.Count(len(c.Choices), "choice"))
	case c.verb == "":
		return c.Choices[value-1], nil
	case c.verb == "trigger":
		names = c.owner.show.triggers
		noun = c.verb
	}
	if value > len(names) {
		return nil, fmt.Errorf("the show has %s; a value is a place in the list that 'ledseq check' prints, out of 255 and not a percentage", spell.Count(len(names), noun))
	}
	return []command.Command{{Verb: c.verb, Value: names[value-1]}}, nil
}

// wouldDisturb reports whether a command is to be left out when a desk comes with its value already set. Those are the ones that
// make something happen and do not set a state, and any that would restart what is running.
func (c *control) wouldDisturb(each command.Command) bool {
	switch each.Verb {
	case "go", "next", "back", "trigger", "skip", "previous", "seek", "tap", "save-preset", "delete-preset":
		return true
	case "cue":
		return each.Value == c.owner.show.runningCue
	case "play":
		return each.Value == c.owner.show.file
	}
	return each.IsChange() || strings.HasPrefix(each.Value, "toggle") && command.IsSwitch(each.Verb)
}
