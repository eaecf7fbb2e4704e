package inspect

import (
	"cmp"
	"fmt"
	"math"
	"net"
	"strings"

	"github.com/ledseq/ledseq/internal/model/smpte"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/protocol/midi"
	"github.com/ledseq/ledseq/internal/text/spell"
)

// firstDevice stands for the MIDI device of a word that names none.
const firstDevice = "the first device"

// describeMIDI says what is taken from a MIDI device.
func describeMIDI(device wiring.MIDI) string {
	parts := []string{spell.Count(len(device.Controls), "control")}
	if device.ShowControl != nil {
		parts = append(parts, describeShowControl(device.ShowControl))
	}
	if device.Clock {
		parts = append(parts, "its clock gives the tempo")
	}
	return cmp.Or(device.Device, firstDevice) + ": " + strings.Join(parts, "; ")
}

func describeShowControl(showControl *wiring.ShowControl) string {
	var parts []string
	for _, id := range showControl.IDs {
		if id >= midi.FirstGroup {
			parts = append(parts, fmt.Sprint("group ", id-midi.FirstGroup+1))
		} else {
			parts = append(parts, fmt.Sprint("id ", id))
		}
	}
	text := "Show Control for " + cmp.Or(strings.Join(parts, " and "), "any id")
	if showControl.List != "" {
		text += ", cue list " + showControl.List
	}
	return text
}

// describeControl gives the commands of a fader or a button.
func describeControl(control wiring.Control) string {
	switch {
	case control.Range != nil:
		return fmt.Sprintf("%s, from %g to %g", strings.Join(control.Words, " "), control.Range[0], control.Range[1])
	case control.Words != nil:
		return strings.Join(control.Words, " ") + ", by its value"
	}
	text := cmp.Or(commandsText(control.Press), "nothing")
	if control.Release != nil {
		text += "; on release: " + commandsText(control.Release)
	}
	return text
}

// describeTimecode says where timecode comes from, and how the show keeps to it.
func describeTimecode(t *wiring.Timecode) string {
	text := t.From
	switch t.From {
	case "mtc":
		text += " from " + cmp.Or(t.Device, firstDevice)
	case "ltc":
		text += " on " + [...]string{"either", "the left", "the right"}[t.Channel] + " channel"
	case "artnet":
		text += fmt.Sprintf(" %v stream %d", t.Listen, t.Stream)
	}
	if t.Pulldown {
		text += ", pulled down"
	}
	text += ": the show starts at " + smpte.Rate30.Format(t.Start)
	if t.Offset != 0 {
		text += fmt.Sprintf(", offset by %g s", t.Offset)
	}
	if math.IsInf(t.Freewheel, 1) {
		text += "; freewheels for good"
	} else {
		text += fmt.Sprintf("; freewheels for %g s", t.Freewheel)
	}
	if t.Found != nil {
		text += "; found: " + commandsText(t.Found)
	}
	if t.Lost != nil {
		text += "; lost: " + commandsText(t.Lost)
	}
	return text
}

// describeMQTT gives the broker, and the start of the topics.
func describeMQTT(broker *wiring.MQTT) string {
	text := net.JoinHostPort(broker.Host, fmt.Sprint(broker.Port))
	if broker.TLS {
		text += " by TLS"
	}
	if broker.User != "" {
		text += " as " + broker.User
	}
	text += ": topics under ledseq/" + broker.Name
	if broker.Discovery != "" {
		text += "; discovery under " + broker.Discovery
	}
	if len(broker.Commands) == 0 {
		text += "; takes no commands"
	}
	return text
}
