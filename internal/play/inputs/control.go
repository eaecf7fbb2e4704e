package inputs

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/device"
	"github.com/ledseq/ledseq/internal/protocol/osc"
	"github.com/ledseq/ledseq/internal/text/timefmt"
)

// controlsFor returns the rig's controls that match an OSC address or pattern. If none does, an address under
// the port's prefix is read as a command, with slashes between its words, and a control is made for that.
func controlsFor(port *wiring.OSC, address string) (found []wiring.Control, err error) {
	matches := osc.Matcher(address)
	for _, control := range port.Controls {
		if matches(control.Address) {
			found = append(found, control)
		}
	}
	rest, prefixed := strings.CutPrefix(address, port.Prefix+"/")
	if found != nil {
		return found, nil
	} else if !prefixed || port.Prefix == "" {
		return nil, fmt.Errorf("nothing is at %.80q; give it a command in the rig's osc", address)
	}
	words := addressWords(rest)
	if command.LacksValue(words) || command.TakesName(rest) {
		return []wiring.Control{{Words: words}}, nil
	}
	c, problem := command.Read(words)
	if problem != nil {
		return nil, fmt.Errorf("%.80s: %w", address, problem)
	}
	return []wiring.Control{{Switch: wiring.Switch{Press: []command.Command{c}}}}, nil
}

// addressWords splits a ready-made address, less its prefix, into the words of a command. The file to play and the
// target of a test keep their own slashes.
func addressWords(path string) []string {
	if verb, _, _ := strings.Cut(path, "/"); verb == "play" || verb == "test" {
		return strings.SplitN(path, "/", 1+command.Forms[verb].Most)
	}
	return strings.Split(path, "/")
}

// commandsFor returns the commands that a message's arguments make a control send. A control with no Words is a
// switch, which is pressed or released. Any other has an incomplete command, which the arguments complete.
func commandsFor(control wiring.Control, arguments []osc.Argument) ([]device.Command, error) {
	if control.Words == nil {
		if len(arguments) > 0 && isOff(arguments[0]) {
			return device.Presses(control.Release), nil
		}
		return device.Presses(control.Press), nil
	}
	words := slices.Clone(control.Words)
	verb := words[0]
	room := command.Forms[words[0]].Most + 1 - len(words) // how many more words the command can take
	for _, argument := range arguments[:min(room, len(arguments))] {
		if verb == "blackout" && len(words) == 2 {
			words = append(words, fadeWords(argument)...)
			break
		}
		word, err := argumentWord(control, argument)
		if err != nil {
			return nil, err
		} else if argument.IsNumber || argument.IsText {
			words = append(words, word)
		}
	}
	c, problem := command.Read(words)
	if problem != nil {
		return nil, problem
	} else if c.IsChange() {
		return nil, fmt.Errorf("%s is sent %.40s, which has a sign; for a change, give an address the command '%.80s'", verb, words[len(words)-1], strings.Join(words, " "))
	}
	return []device.Command{{Command: c, IsFader: command.TakesFader(verb)}}, nil
}

// fadeWords returns a blackout's second argument as the seconds of its fade, or nothing if it is not a time.
func fadeWords(argument osc.Argument) []string {
	text := argument.Text
	if argument.IsNumber {
		text = strconv.FormatFloat(argument.Number, 'f', -1, 64)
	}
	if _, isTime := timefmt.Parse(text); !isTime {
		return nil
	}
	return []string{text}
}

// isOff reports whether an argument means that a button was released. Some senders give every value as text.
func isOff(argument osc.Argument) bool {
	if n, err := strconv.ParseFloat(argument.Text, 64); err == nil {
		return n == 0
	}
	return argument.IsNumber && argument.Number == 0 || argument.Text == "false" || argument.Text == "off"
}

// argumentWord converts an argument to a word of a control's command. If the control has a Range, a number in
// 0..1 is scaled to that range.
func argumentWord(control wiring.Control, argument osc.Argument) (string, error) {
	verb := control.Words[0]
	if n, err := strconv.ParseFloat(argument.Text, 64); err == nil && (control.Range != nil || command.IsSwitch(verb)) {
		argument = osc.Argument{IsNumber: true, Number: n} // some senders give numbers as text
	}
	n := argument.Number
	switch {
	case !argument.IsNumber && control.Range != nil:
		return "", errors.New("a fader is sent no number; send it a float from 0 to 1")
	case !argument.IsNumber:
		return argument.Text, nil
	case math.IsNaN(n) || math.IsInf(n, 0):
		return "", fmt.Errorf("it is sent %g; send a finite number", n)
	case command.IsSwitch(verb):
		return strconv.FormatBool(n != 0), nil
	case control.Range != nil:
		n = device.Scale(*control.Range, n)
	}
	return device.NumberWord(n), nil
}
