package doctor

import (
	"path"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/internal/play/capture"
)

// Microphone says what --microphone would be given.
type Microphone struct {
	Wanted   bool
	Commands []capture.Command // nil for the usual ones
}

// checkMicrophone checks that there is a program and a device to capture with. If no microphone is wanted, the lack of one is
// no fault.
func (s *system) checkMicrophone(m Microphone) verdict {
	v := s.examineMicrophone(m.Commands)
	if !m.Wanted && v.status != Passed {
		return Skipped.finding("%s, which matters only with --microphone", v.finding)
	}
	return v
}

func (s *system) examineMicrophone(named []capture.Command) verdict {
	commands := named
	if named == nil {
		commands = capture.UsualCommands(nil)
	}
	at := slices.IndexFunc(commands, func(c capture.Command) bool { return s.isInstalled(c[0]) })
	if at < 0 {
		problem, cure := capture.ExplainMissing(named, capture.NoMicrophone)
		return Failed.finding("%s", problem).withCure("%s", cure)
	}
	program := commands[at].Name()
	devices := capture.ParseDevices(s.text(capture.DeviceList))
	if len(devices) == 0 && named != nil && program != "arecord" { // it may take its sound from elsewhere
		return Warned.finding("%s is installed, but no sound card can capture", program).withCure("plug in a USB microphone, if the command needs one")
	} else if len(devices) == 0 {
		return Failed.finding("no sound card can capture").withCure("plug in a USB microphone or sound card; a Pi's own jack is only an output")
	}
	var names []string
	for _, device := range devices {
		if v := s.checkDeviceAccess(device.Path(), "sound", "audio"); v.status == Failed {
			v.finding = device.Path() + ": " + v.finding
			return v
		}
		names = append(names, device.ALSAName()+" ("+device.Title+")")
	}
	return Passed.finding("%s is installed, and there is %s", program, strings.Join(names, ", "))
}

// isInstalled reports whether a program is at its path, or where the service would look for it.
func (s *system) isInstalled(program string) bool {
	if strings.Contains(program, "/") {
		return !path.IsAbs(program) || s.exists(program) // a relative path cannot be followed from the root
	}
	return slices.ContainsFunc([]string{"/usr/local/sbin/", "/usr/local/bin/", "/usr/sbin/", "/usr/bin/", "/bin/"}, func(folder string) bool {
		return s.exists(folder + program)
	})
}
