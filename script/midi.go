package script

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ledseq/ledseq/internal/lua/options"
	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/protocol/midi"
	"github.com/ledseq/ledseq/internal/text/fault"
	lua "github.com/yuin/gopher-lua"
)

const maxMIDIDevices = 8

// midiWord implements midi { ... }, which declares a device that sends MIDI. A key such as "note 60" is a control, and its
// value says what that does.
func (l *rigLoader) midiWord(L *lua.LState) int {
	table, _ := L.Get(1).(*lua.LTable)
	keys := l.extractKeys(table, isMIDIAddressKey)
	given := options.Read(l.VM, "midi", "device", "channel", "show_control", "clock")
	input := wiring.MIDI{Pos: given.Pos, Device: readMIDIDevice(given), ShowControl: readShowControl(given), Clock: given.Bool("clock", false)}
	channel := int(given.Number("channel", 0, wholeRange(1, 16)))
	for _, other := range l.patch.MIDI {
		if other.Device == input.Device {
			given.Fail("device", fmt.Sprintf("this device has a midi already, on line %d", other.Pos.Line), "put all its controls in that one, or name another device")
		}
	}
	if len(l.patch.MIDI) == maxMIDIDevices || len(keys) > maxControls {
		given.Fail("", "the rig is over the limit of 8 MIDI devices, with 1000 controls each", "keep fewer")
	}
	taken := map[midi.Address]bool{}
	for _, key := range keys {
		at := l.findQuotedText(given.Pos, key.String(), maxControls)
		address, cure := midi.ParseAddress(key.String())
		if address.Channel == 0 && !address.IsShowControl() {
			address.Channel = channel
		}
		switch {
		case cure != "":
			l.Raise(at, fmt.Sprintf("%.60q is not a MIDI control", key.String()), cure)
		case taken[address]:
			l.Raise(at, fmt.Sprintf("%v is given twice", address), "keep one, with a list of commands")
		case address.IsShowControl() && input.ShowControl == nil:
			l.Raise(at, fmt.Sprintf("%v comes by Show Control, which is off", address), "add show_control = 1, with the id that the sender uses")
		}
		taken[address] = true
		input.Controls = append(input.Controls, l.readMIDIControl(at, address, table.RawGet(key)))
	}
	l.patch.MIDI = append(l.patch.MIDI, input)
	return 0
}

// readMIDIDevice reads the key device. A relative path is refused, since it would be taken for a part of a name.
func readMIDIDevice(given options.Table) string {
	device := given.Text("device", "")
	if strings.HasPrefix(device, "./") || strings.HasPrefix(device, "../") || fault.Printable(device) != device {
		given.Wrong("device", `give a part of its name, or its whole path, as in "/dev/snd/midiC1D0"`)
	}
	return device
}

// isMIDIAddressKey reports whether a key of midi is meant as a control.
func isMIDIAddressKey(key lua.LValue) bool {
	text, isText := key.(lua.LString)
	if !isText {
		return key != lua.LNumber(1) // that is an item with no key, which options.Read has a better cure for
	}
	name := strings.ToLower(string(text))
	return strings.ContainsAny(name, " 0123456789") || slices.Contains([]string{midi.Note, midi.Controller, midi.Program, midi.Bend}, name)
}

// readMIDIControl reads what a control does, and checks that its messages have what that needs.
func (l *rigLoader) readMIDIControl(at fault.Pos, address midi.Address, given lua.LValue) wiring.Control {
	control := l.readControl(at, address.String(), given)
	onlyPresses := address.Control == midi.Program || address.Control == midi.Macro
	if control.Words == nil {
		if onlyPresses && control.Release != nil {
			l.Raise(at, fmt.Sprintf("%v is never released", address), "give it only a press")
		}
		return control
	}
	verb := control.Words[0]
	hasPosition := !onlyPresses || address.Number == midi.AnyNumber
	hasNumber := address.Control == midi.Controller || address.Number == midi.AnyNumber && address.Control != midi.Bend
	switch {
	case command.IsSwitch(verb):
		control.Words = nil
		control.Press = []command.Command{{Verb: verb, Value: "on"}}
		control.Release = []command.Command{{Verb: verb, Value: "off"}}
	case verb == "seek" && control.Range == nil && hasPosition:
		l.Raise(at, fmt.Sprintf("%v would seek within the first second", address), `give its seconds, as in { fader = "seek", max = 180 }`)
	case command.TakesFader(verb) && hasPosition:
	case slices.Contains([]string{"cue", "standby", "trigger", "preset"}, verb) && hasNumber:
	default:
		l.Raise(at, fmt.Sprintf("%v has no value to give to %s", address, verb), fmt.Sprintf("write the whole command, as in '%s %s'", verb, command.Forms[verb].Example))
	}
	return control
}

// readShowControl reads the key show_control, which is a boolean, a device's id, or a table of id, group and list.
func readShowControl(given options.Table) *wiring.ShowControl {
	const key = "show_control"
	ids := wholeRange(0, midi.FirstGroup-1)
	switch value := given.Get(key); {
	case value == lua.LNil || value == lua.LFalse:
		return nil
	case value == lua.LTrue:
		return &wiring.ShowControl{}
	case ids.Holds(value):
		return &wiring.ShowControl{IDs: []int{int(given.Required(key, ids))}}
	}
	table, isTable := given.Get(key).(*lua.LTable)
	if !isTable || table.MaxN() > 0 {
		given.Wrong(key, "give this device's id from 0 to 111, or true for any id, or a table such as { id = 1, group = 2, list = 1 }")
	}
	form := given.Nested(key, table)
	form.CheckKeys("id", "group", "list")
	showControl := &wiring.ShowControl{}
	if form.Has("id") {
		showControl.IDs = append(showControl.IDs, int(form.Required("id", ids)))
	}
	if form.Has("group") {
		showControl.IDs = append(showControl.IDs, midi.FirstGroup-1+int(form.Required("group", wholeRange(1, 15))))
	}
	if form.Has("list") {
		list := form.Required("list", anyNumber)
		if list < 0 {
			form.Wrong("list", "give the number of the sender's cue list, such as 1")
		}
		showControl.List = strconv.FormatFloat(list, 'f', -1, 64)
	}
	return showControl
}
