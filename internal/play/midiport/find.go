package midiport

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/internal/text/fault"
)

// devicePattern matches the paths of MIDI devices and serial ports.
var devicePattern = regexp.MustCompile(`^/dev/(snd/midiC|(a|dm)?midi|tty|pts/|rfcomm)`)

// IsPath reports whether a rig gives a device by its path, and not by its name.
func IsPath(name string) bool { return strings.HasPrefix(name, "/") }

// MayCarryMIDI reports whether a file is a FIFO, a MIDI device or a serial port. No other is opened, since that alone can
// start a device, as it does a watchdog, and its bytes would fire cues.
func MayCarryMIDI(path string, mode fs.FileMode) bool {
	return mode&fs.ModeNamedPipe != 0 || mode&fs.ModeCharDevice != 0 && devicePattern.MatchString(path)
}

// UsualGroup returns the group to which Debian gives the device at a path.
func UsualGroup(path string) string {
	if strings.Contains(path, "midi") || strings.HasPrefix(path, "/dev/snd/") {
		return "audio"
	}
	return "dialout"
}

// Find returns the input of this machine that a rig names, as [Receive] describes. An error says what there is instead.
func Find(name string) (Input, error) {
	inputs := List(os.DirFS("/"))
	if IsPath(name) {
		return findPath(inputs, name)
	}
	input, problem := Choose(inputs, name)
	if problem != nil {
		return Input{}, problem
	}
	return input, nil
}

// Choose returns the one input that a name means, or the first if the name is empty.
func Choose(inputs []Input, name string) (Input, *fault.Error) {
	found := matching(inputs, name)
	switch {
	case len(inputs) == 0:
		return Input{}, fault.New(fault.Pos{}, "there is no MIDI input", "plug the device in")
	case name == "":
		return inputs[0], nil
	case len(found) == 0:
		return Input{}, fault.New(fault.Pos{}, fmt.Sprintf("no MIDI input has %q in its name", name), "plug it in, or choose from "+choices(inputs, inputs))
	case len(found) > 1:
		return Input{}, fault.New(fault.Pos{}, fmt.Sprintf("several MIDI inputs have %q in their names", name), "choose from "+choices(found, inputs))
	}
	return found[0], nil
}

// matching returns the inputs that best fit a name, in any case: by their card's id or by ALSA's numbers, else by their
// whole name, else by a part.
func matching(inputs []Input, name string) []Input {
	for _, fits := range []func(Input) bool{
		func(i Input) bool { return strings.EqualFold(i.id, name) },
		func(i Input) bool { return strings.HasPrefix(name+",", fmt.Sprintf("hw:%d,%d,", i.card, i.number)) },
		func(i Input) bool { return strings.EqualFold(i.Name, name) },
		func(i Input) bool { return strings.Contains(strings.ToLower(i.Name), strings.ToLower(name)) },
	} {
		if found := slices.DeleteFunc(slices.Clone(inputs), func(i Input) bool { return !fits(i) }); len(found) > 0 {
			return found
		}
	}
	return nil
}

// findPath returns the input at a path, after any links, so that one device has one path.
func findPath(inputs []Input, name string) (Input, error) {
	path, err := filepath.EvalSymlinks(name)
	if errors.Is(err, fs.ErrNotExist) {
		return Input{}, fmt.Errorf("there is no MIDI device at %s; plug it in, or correct the path", name)
	}
	if err != nil {
		return Input{}, fmt.Errorf("the MIDI device cannot be reached: %w", err)
	}
	for _, input := range inputs {
		// The links in /dev/snd/by-id and by-path lead to a card's control device.
		if path == input.Path || path == fmt.Sprintf("/dev/snd/controlC%d", input.card) {
			return input, nil
		}
	}
	return Input{Path: path, Ports: 1}, nil
}

// Choice returns what a rig can write to mean this input, and no other of a list.
func (i Input) Choice(among []Input) string {
	for _, name := range []string{i.Name, i.id} {
		if found := matching(among, name); name != "" && len(found) == 1 && found[0] == i {
			return name
		}
	}
	return i.Path
}

func choices(inputs, among []Input) string {
	var names []string
	for _, input := range inputs {
		names = append(names, fmt.Sprintf("%q", input.Choice(among)))
	}
	return strings.Join(names, ", ")
}
