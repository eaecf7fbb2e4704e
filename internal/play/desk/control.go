package desk

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/model/param"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/device"
	"github.com/ledseq/ledseq/internal/text/fault"
)

const (
	// OnLevel is the value from which a switch is on, and a button pressed.
	OnLevel = 128
	// ReleaseLevel is the highest at which a button is released. It is lower, so that a fader that wavers at the half presses once.
	ReleaseLevel = 119

	unknown = -1 // in place of a value
)

// frame is a universe's levels at one time.
type frame struct {
	at          time.Time
	levels      []byte
	isDriven    []bool // nil if all are
	isHandover  bool   // other sources give them than before, so a change is not an operator's
	readsFaders bool
}

// value returns some channels as one number with the first as its highest byte, or unknown unless all are driven.
func (f *frame) value(number, width int) int {
	value := 0
	for at := number - 1; at < number-1+width; at++ {
		if at >= len(f.levels) || f.isDriven != nil && !f.isDriven[at] {
			return unknown
		}
		value = value<<8 | int(f.levels[at])
	}
	return value
}

// control is one channel of a dmx_in at work. It sends a command only when its value changes.
type control struct {
	wiring.DMXInChannel
	owner *universe
	verb  string // of its Words, if it has any

	last    int  // the value that was last acted on, or unknown
	isFirst bool // the next value to be acted on is where the desk stood as it came, and no move of an operator's

	isPressed bool // a button's press has been sent, and its release has not
	chooser   chooser
}

func newControl(owner *universe, channel wiring.DMXInChannel) *control {
	c := &control{DMXInChannel: channel, owner: owner, last: unknown, isFirst: true, chooser: chooser{value: unknown}}
	if channel.Control.Words != nil {
		c.verb = channel.Control.Words[0]
	}
	return c
}

func (c *control) isBlackout() bool { return c.verb == "blackout" }

func (c *control) chooses() bool { return c.Kind == wiring.DMXInNumber || c.Kind == wiring.DMXInChoice }

// turn says when in a frame the control acts. The switch for chase is first, since a show that chases refuses a pause, a speed
// or a cue. Buttons are last, so that a press finds the rest of its frame done.
func (c *control) turn() int {
	switch {
	case c.verb == "chase":
		return 0
	case c.Kind == wiring.DMXInButton:
		return 2
	}
	return 1
}

// update acts on the control's value in a frame.
func (c *control) update(f *frame) {
	value := f.value(c.Number, c.Kind.Width())
	switch {
	case c.Kind == wiring.DMXInButton: // a channel that nobody drives is at 0, since some senders stop at the last that they have used
		c.updateButton(max(value, 0), c.isFirst || f.isHandover)
	case c.chooses():
		c.updateChoice(max(value, 0), f)
	case value == unknown:
		c.forget()
	case c.verb == "seek" && (c.isFirst || f.isHandover): // only a move seeks
		c.last = value
		c.isFirst = false
	case c.Kind == wiring.DMXInSwitch:
		c.updateFader(value / OnLevel)
	case f.readsFaders:
		c.updateFader(value)
	}
}

// forget makes the next value count as a desk's first, and be sent whatever it is.
func (c *control) forget() {
	c.isFirst = true
	c.chooser.value = unknown
	c.last = unknown
}

// expectDesk is called as a desk comes. With keepsLast set, a value that has not changed since the last desk is not sent again.
func (c *control) expectDesk(keepsLast bool) {
	last := c.last
	c.forget()
	if keepsLast {
		c.last = last
	}
}

// isUndoneBy reports whether a command may undo what a control that chooses has chosen. A blackout or a level leaves the show
// in its cue, and to choose that again would restart it or go back to it.
func (c *control) isUndoneBy(given command.Command) bool {
	return c.verb == "" || !slices.Contains([]string{"blackout", "level", "volume", "dim", "set", "preset", "lock", "trigger"}, given.Verb)
}

// changeShow sees that a new show, or a new version of one, gets what the desk has for it.
func (c *control) changeShow(before *show, now time.Time) {
	next := c.owner.show
	switch c.verb {
	case "set":
		name := c.Control.Words[1]
		if next.file != before.file || next.params[name] != before.params[name] {
			c.forget()
		}
	case "cue", "standby":
		if next.file == before.file {
			c.noteMovedCues(before.cues, next.cues)
		}
		// A number is for the show that played when it was chosen, unless that had no cues or the desk chose the show along with it.
		isForNext := next.file != before.file && now.Sub(c.chooser.movedAt) < togetherTime
		if isForNext || len(before.cues) == 0 && len(next.cues) > 0 {
			c.last = unknown
			c.isFirst = true
		}
	}
}

// noteMovedCues logs the first cue to which an edit has given another value.
func (c *control) noteMovedCues(before, after []string) {
	for index, name := range before[:min(len(before), math.MaxUint8)] {
		if now := slices.Index(after, name); now >= 0 && now != index {
			c.owner.LogProblem("moved", fmt.Sprintf("on %s, cue %.40q has moved from %d to %d; give the desk the new list from 'ledseq check'", c.Control.Address, name, index+1, now+1))
			return
		}
	}
}

// updateButton presses or releases a button. One whose channel is high as a desk comes must be low before it can be pressed.
func (c *control) updateButton(value int, isFirst bool) {
	isHigh := value >= OnLevel || c.last == 1 && value > ReleaseLevel
	switch {
	case isHigh && c.last == 0 && !isFirst:
		c.isPressed = true
		c.owner.Submit(device.Presses(c.Control.Press))
	case !isHigh && c.isPressed:
		c.isPressed = false
		c.owner.Submit(device.Presses(c.Control.Release))
	}
	c.isFirst = false
	c.last = 0
	if isHigh {
		c.last = 1
	}
}

// updateFader sends the value of a fader, colour or switch. If the queue is full, the next frame tries again.
func (c *control) updateFader(value int) {
	if value == c.last {
		return
	}
	commands, err := c.faderCommands(value)
	if err != nil {
		c.owner.LogProblem(c.Control.Address, fmt.Sprintf("%s: %v", c.Control.Address, err))
	}
	if c.owner.Offer(commands) {
		c.last = value
		c.isFirst = false
	}
}

// faderCommands returns what to send for the value of a fader, colour or switch, which may be nothing.
func (c *control) faderCommands(value int) ([]device.Command, error) {
	var kind param.Kind
	if c.verb == "set" {
		kind = c.owner.show.params[c.Control.Words[1]]
	}
	switch {
	case c.isFirst && c.verb == "set" && kind == "": // a rig may serve shows that lack the param
		return nil, nil
	case kind != "" && Misfit(c.DMXInChannel, kind) != nil:
		return nil, Misfit(c.DMXInChannel, kind)
	case c.Kind == wiring.DMXInSwitch:
		return []device.Command{{Command: command.Command{Verb: c.verb, Value: strconv.FormatBool(value != 0)}, IsFader: true}}, nil
	case c.Kind == wiring.DMXInColour:
		return []device.Command{{Command: command.Command{Verb: c.verb, Value: fmt.Sprintf("%s=#%06x", c.Control.Words[1], value)}, IsFader: true}}, nil
	}
	full := 1<<(8*c.Kind.Width()) - 1
	return device.FaderAt(c.Control, float64(value)/float64(full))
}

// Misfit returns why a channel cannot set its param, which is of some kind, or nil if it can. The fault has no position.
func Misfit(channel wiring.DMXInChannel, kind param.Kind) *fault.Error {
	name := channel.Control.Words[1]
	switch isColour := channel.Kind == wiring.DMXInColour; {
	case kind == param.Colour && !isColour:
		return fault.New(fault.Pos{}, name+" is a colour, which takes three channels", fmt.Sprintf(`write { colour = "set %s" }`, name))
	case kind != param.Colour && isColour:
		return fault.New(fault.Pos{}, name+" is not a colour", fmt.Sprintf(`write "set %s"`, name))
	}
	return nil
}
