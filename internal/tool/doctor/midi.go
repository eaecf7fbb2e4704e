package doctor

import (
	"fmt"
	"io/fs"
	"path"
	"strings"

	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/midiport"
)

// addMIDI checks each of a rig's MIDI devices. If it has none, it lists any inputs, by the names that a rig would give them.
func (r *Report) addMIDI(s *system, rig *loader.Stage) {
	inputs := midiport.List(s.root)
	if rig != nil && len(rig.Rig.Patch.MIDI) > 0 {
		for _, wanted := range rig.Rig.Patch.MIDI {
			r.add("midi", "", s.checkMIDI(inputs, wanted.Device))
		}
		return
	}
	var names []string
	for _, input := range inputs {
		names = append(names, fmt.Sprintf("%q (%s)", input.Choice(inputs), input.Path))
	}
	if names != nil {
		r.add("midi", "", Passed.finding("there is %s", strings.Join(names, ", ")))
	}
}

// checkMIDI checks that the device of a name is there, and that this user may use it.
func (s *system) checkMIDI(inputs []midiport.Input, name string) verdict {
	input := midiport.Input{Path: name}
	if !midiport.IsPath(name) {
		chosen, problem := midiport.Choose(inputs, name)
		if problem != nil {
			return Failed.finding("%s", problem.Problem).withCure("%s", problem.Cure)
		}
		input = chosen
	}
	info, err := s.stat(input.Path)
	if err != nil {
		return Failed.finding("there is no MIDI device at %s", input.Path).withCure("plug it in, or correct the path")
	}
	_, notLink := fs.ReadLink(s.root, path.Clean(input.Path)[1:])
	isLinkToDevice := notLink == nil && info.Mode()&fs.ModeCharDevice != 0
	if !isLinkToDevice && !midiport.MayCarryMIDI(input.Path, info.Mode()) {
		return Failed.finding("%s is not a MIDI device, a serial port or a FIFO", input.Path).withCure("correct the path")
	}
	if v := s.checkMIDIAccess(input.Path); v.status == Failed && info.Mode()&fs.ModeCharDevice != 0 {
		v.finding = input.String() + ": " + v.finding
		return v
	}
	if input.Owner != "" && !strings.HasPrefix(input.Owner, "ledseq ") {
		return Warned.finding("%v is in use by %s", input, input.Owner).withCure("stop that, or disconnect the device in it, since an input has only one reader")
	}
	return Passed.finding("there is %v", input)
}

func (s *system) checkMIDIAccess(device string) verdict {
	group := midiport.UsualGroup(device)
	return s.checkDeviceAccess(device, map[string]string{"audio": "sound", "dialout": "tty"}[group], group)
}
