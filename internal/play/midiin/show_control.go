package midiin

import (
	"fmt"
	"slices"
	"time"

	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/device"
	"github.com/ledseq/ledseq/internal/play/playback"
	"github.com/ledseq/ledseq/internal/protocol/midi"
)

// handleShowControl obeys a message of Show Control, if that is meant for this device.
func (i *input) handleShowControl(s *settings, m midi.ShowControl, at time.Time) {
	if reason := whyIgnored(s.ShowControl, m); reason != "" {
		i.hint(reason, at)
		return
	}
	switch m.Command {
	case midi.ShowGo, midi.ShowTimedGo:
		i.noteList(m.List, at)
		i.submitGo(m)
	case midi.ShowStop:
		i.submitPause(m.Cue, "on")
	case midi.ShowResume:
		i.submitPause(m.Cue, "off")
	case midi.ShowLoad:
		i.submit("standby-number", m.Cue)
	case midi.ShowStandbyNext:
		i.submit("standby-step", "+1")
	case midi.ShowStandbyBack:
		i.submit("standby-step", "-1")
	case midi.ShowAllOff:
		i.submit("blackout", "on")
	case midi.ShowRestore:
		i.submit("blackout", "off")
	case midi.ShowReset:
		i.submit("reset", "")
	case midi.ShowSet:
		i.handleSet(s, m, at)
	case midi.ShowFire:
		if s.hasMacros {
			i.handleEvent(s, event{address: midi.Address{Control: midi.Macro, Number: m.Number}, value: m.Number, isOn: true}, at)
		} else {
			i.submitNumber("trigger", m.Number)
		}
	default:
		i.hint(fmt.Sprintf("the command %02X of Show Control does nothing here", byte(m.Command)), at)
	}
}

// whyIgnored says why a message is not meant for this device, or is "".
func whyIgnored(wanted *wiring.ShowControl, m midi.ShowControl) string {
	switch {
	case wanted == nil:
		return fmt.Sprintf("Show Control is off; to obey it, add show_control = %s to the rig's midi", describeID(m.ID))
	case m.ID != midi.AllCall && wanted.IDs != nil && !slices.Contains(wanted.IDs, m.ID):
		return fmt.Sprintf("Show Control for another device is ignored; to obey it, set show_control = %s", describeID(m.ID))
	case m.Format != midi.Lighting && m.Format != midi.AllFormats:
		return fmt.Sprintf("Show Control of the format %02X is ignored; have the sender use Lighting (General), which is 01", m.Format)
	case m.List != "" && wanted.List != "" && playback.PlainNumber(m.List) != wanted.List:
		return fmt.Sprintf("Show Control for the cue list %.10s is ignored, since the rig's is %s", m.List, wanted.List)
	}
	return ""
}

// describeID returns the value of show_control that obeys an id.
func describeID(id int) string {
	switch {
	case id == midi.AllCall:
		return "true"
	case id >= midi.FirstGroup:
		return fmt.Sprintf("{ group = %d }", id-midi.FirstGroup+1)
	}
	return fmt.Sprint(id)
}

// hint logs a line that has not been logged yet.
func (i *input) hint(line string, at time.Time) {
	if i.hints.isDue(topic{about: line}, at) {
		i.hints.log(line)
	}
}

// noteList warns of cues from more than one list. A desk sends those of all its lists, and their numbers overlap.
func (i *input) noteList(list string, at time.Time) {
	if list == "" {
		return
	}
	list = playback.PlainNumber(list)
	if i.lastList != "" && i.lastList != list && i.hints.isDue(topic{about: "lists"}, at) {
		i.hints.log(fmt.Sprintf("the cues of both list %.10s and list %.10s are fired; to keep to one, give show_control a list", i.lastList, list))
	}
	i.lastList = list
}

func (i *input) submitGo(m midi.ShowControl) {
	switch {
	case m.Command == midi.ShowTimedGo:
		i.submit("cue-number", m.Cue+","+device.NumberWord(m.Fade))
	case m.Cue == "":
		i.submit("go", "")
	default:
		i.submit("cue-number", m.Cue)
	}
}

// submitPause stops or resumes a cue. No cue means whichever is running, and so does 0, which a grandMA2 sends for that.
func (i *input) submitPause(cue, position string) {
	if playback.PlainNumber(cue) == "0" {
		i.submit("pause", position)
	} else {
		i.submit("pause-number", cue+","+position)
	}
}

// handleSet moves a fader. The grand master is the level, unless the rig says otherwise.
func (i *input) handleSet(s *settings, m midi.ShowControl, at time.Time) {
	position := float64(m.Value) / midi.MaxWide
	e := event{address: midi.Address{Control: midi.Fader, Number: m.Number}, value: m.Value, position: position, isOn: position >= 0.5, isStream: true}
	if _, isMapped := s.controls[e.address]; m.Number == midi.GrandMaster && !isMapped {
		i.handleFader(wiring.Control{Words: []string{"level"}}, e)
	} else {
		i.handleEvent(s, e, at)
	}
}
