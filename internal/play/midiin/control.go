package midiin

import (
	"fmt"
	"strconv"
	"time"

	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/device"
	"github.com/ledseq/ledseq/internal/protocol/midi"
)

const (
	maxValue   = 127
	minOnValue = 64   // from which MIDI takes a controller's switch to be on
	bendMiddle = 8192 // where the wheel rests
	minSpeed   = 0.1  // that the player takes

	// minRepeatGap is how soon a switch that sends no release can be pressed again.
	minRepeatGap = 200 * time.Millisecond
)

// event is what one message says of one control.
type event struct {
	address  midi.Address
	value    int     // as it was sent
	position float64 // as a fader, 0 to 1
	isOn     bool    // as a switch
	// isStream says that the control sends each value that it passes, so that only a crossing is a press or a release.
	isStream bool
}

// button is what is known of a control that streams its values, and is used as a switch.
type button struct {
	last      event
	at        time.Time
	hasVaried bool // it has sent more than one value
}

// channelEvent returns the event of a message on a channel. Pressure gives none.
func channelEvent(m midi.Message) (e event, ok bool) {
	e.address = midi.Address{Number: int(m.Data[0]), Channel: m.Channel}
	switch m.Kind {
	case midi.NoteOff:
		e.address.Control = midi.Note
	case midi.NoteOn:
		e.address.Control = midi.Note
		e.value = int(m.Data[1])
		e.isOn = e.value > 0
	case midi.ControlChange:
		e.address.Control = midi.Controller
		e.value = int(m.Data[1])
		e.isOn = e.value >= minOnValue
		e.isStream = true
	case midi.ProgramChange:
		e.address.Control = midi.Program
		e.value = int(m.Data[0])
		e.isOn = true
	case midi.PitchBend:
		return bendEvent(m), true
	default:
		return event{}, false
	}
	e.position = float64(e.value) / maxValue
	return e, true
}

// bendEvent puts a wheel that rests at exactly a half, though it has one step fewer above that than below. As a switch, it
// is on from half way up.
func bendEvent(m midi.Message) event {
	position := float64(m.Wide()) / (2 * bendMiddle)
	if m.Wide() > bendMiddle {
		position = 0.5 + 0.5*float64(m.Wide()-bendMiddle)/(midi.MaxWide-bendMiddle)
	}
	address := midi.Address{Control: midi.Bend, Number: midi.AnyNumber, Channel: m.Channel}
	return event{address: address, value: m.Wide(), position: position, isOn: position >= 0.75, isStream: true}
}

// controlAt returns the rig's control that fits an address most closely.
func (s *settings) controlAt(address midi.Address) (wiring.Control, bool) {
	for _, number := range [...]int{address.Number, midi.AnyNumber} {
		for _, channel := range [...]int{address.Channel, 0} {
			if control, ok := s.controls[midi.Address{Control: address.Control, Number: number, Channel: channel}]; ok {
				return control, true
			}
		}
	}
	return wiring.Control{}, false
}

func (i *input) handleChannel(s *settings, m midi.Message, at time.Time) {
	if e, ok := channelEvent(m); ok {
		i.handleEvent(s, e, at)
	}
}

// handleEvent submits the commands of an event's control.
func (i *input) handleEvent(s *settings, e event, at time.Time) {
	control, ok := s.controlAt(e.address)
	switch {
	case !ok:
		if i.hints.isDue(topic{address: e.address}, at) {
			i.hints.log(fmt.Sprintf("nothing is at %q, which sent %d; give it a command in the rig's midi", e.address, e.value))
		}
	case control.Words == nil:
		i.handleSwitch(control, e, at)
	case command.TakesFader(control.Words[0]):
		i.handleFader(control, e)
	case e.address.Control == midi.Controller:
		if e.value > 0 { // a button that sends a number sends 0 when it is let go
			i.submitNumber(control.Words[0], e.value)
		}
	case e.isOn:
		i.submitNumber(control.Words[0], e.address.Number)
	}
}

func (i *input) handleSwitch(control wiring.Control, e event, at time.Time) {
	switch {
	case e.isStream && !i.noteCrossing(e, at):
	case e.isOn:
		i.Submit(device.Presses(control.Press))
	default:
		i.Submit(device.Presses(control.Release))
	}
}

// noteCrossing records a streaming control's event, and reports whether that is a press or a release. Many foot switches
// send the same value at each press and nothing else, so each is a press until the control has sent some other value.
func (i *input) noteCrossing(e event, at time.Time) bool {
	before, isKnown := i.buttons[e.address]
	now := button{last: e, at: at, hasVaried: isKnown && (before.hasVaried || before.last.value != e.value)}
	i.buttons[e.address] = now
	isRepeat := e.isOn && !now.hasVaried && at.Sub(before.at) >= minRepeatGap
	return !isKnown || before.last.isOn != e.isOn || isRepeat
}

func (i *input) handleFader(control wiring.Control, e event) {
	position := e.position
	if control.Words[0] == "speed" && control.Range == nil {
		position = max(position, minSpeed)
	}
	commands, err := device.FaderAt(control, position)
	if err != nil {
		i.LogProblem(control.Address, fmt.Sprintf("%s: %v", control.Address, err))
		return
	}
	i.Submit(commands)
}

// submitNumber gives a number to a verb that takes a name.
func (i *input) submitNumber(verb string, number int) {
	numbered := map[string]string{"cue": "cue-number", "standby": "standby-number", "trigger": "macro", "preset": "preset"}
	i.submit(numbered[verb], strconv.Itoa(number))
}

func (i *input) submit(verb, value string) {
	i.Submit([]device.Command{{Command: command.Command{Verb: verb, Value: value}}})
}
