package capture

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/internal/format/audio"
	"github.com/ledseq/ledseq/internal/play/child"
	"github.com/ledseq/ledseq/internal/text/fault"
)

// failure is why one command gives no sound. The error reads on from the program's name.
type failure struct {
	command Command
	err     error
}

func (f failure) isMissing() bool { return errors.Is(f.err, child.ErrMissing) }

// NoMicrophone is the [Options.Otherwise] of a microphone.
const NoMicrophone = "for no microphone, give none"

// packages has the Debian package of each known program.
var packages = map[string]string{"pw-record": "pipewire-bin", "arecord": "alsa-utils", "ffmpeg": "ffmpeg"}

// ExplainMissing says that the programs of some commands are not installed, and how to get one. nil stands for the usual ones.
// otherwise is as in [Options].
func ExplainMissing(commands []Command, otherwise string) (problem, cure string) {
	if commands == nil {
		return "none of pw-record, arecord and ffmpeg is installed", "run sudo apt install " + packages["arecord"]
	}
	problem = fmt.Sprintf("%s %v", commands[0][0], child.ErrMissing)
	if name, known := packages[commands[0].Name()]; known {
		return problem, "run sudo apt install " + name
	}
	if audio.HasExtension(commands[0][0]) {
		return commands[0][0] + " is a song, and no program", fmt.Sprintf(`to hear it, give "ffmpeg -re -i %s"`, commands[0][0])
	}
	return problem, "install it, or give its whole path; " + otherwise
}

// explain words the failures of all the commands that were tried as one problem, with its cure. Of the programs that are
// installed it tells of the first two, since the rest only repeat them.
func (c *Capture) explain(failures []failure) string {
	const maxTold = 2
	installed := slices.DeleteFunc(slices.Clone(failures), failure.isMissing)
	if len(installed) == 0 {
		problem, cure := ExplainMissing(c.options.Commands, c.options.Otherwise)
		return fault.Printable(problem + "; " + cure)
	}
	var parts []string
	for _, f := range installed[:min(len(installed), maxTold)] {
		parts = append(parts, fmt.Sprintf("%s %v", f.command.Name(), f.err))
	}
	return fault.Printable(strings.Join(append(parts, c.cure(installed[0])), "; "))
}

func (c *Capture) cure(f failure) string {
	_, known := packages[f.command.Name()]
	switch {
	case f.command.readsFile() && errors.Is(f.err, errTooFast):
		return "to play a file, put -re before -i"
	case known && errors.Is(f.err, errTooSlow): // its format is right, so it is losing sound
		return "look for other work on this machine, or give the program a longer period or latency"
	case f.command.readsFile():
		return "check the file's name and that it has sound; if it has only ended, -stream_loop -1 before -i repeats it"
	case !known || errors.Is(f.err, errTooFast):
		return "it must keep writing signed 16-bit little-endian stereo at 48,000 Hz to its standard output, as it is heard"
	}
	devices := c.devices()
	if len(devices) == 0 {
		return fmt.Sprintf("no capture device is found, so plug one in, or name one that 'arecord -L' lists, as in %splughw:1", c.options.Setting)
	}
	return fmt.Sprintf("see that no other program has the device and that 'ledseq doctor' passes it, or name one, as in %s%s for %s",
		c.options.Setting, devices[0].ALSAName(), devices[0].Title)
}
