package midiport

import (
	"cmp"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/internal/text/fault"
)

const (
	cardsFolder = "proc/asound"

	// virtualName is that of the devices of snd-virmidi. Each has 16 ports, which all give the same messages, so one is read.
	virtualName = "Virtual Raw MIDI"
)

// ownerPattern finds the process that has an input open, in Linux's description of a device.
var ownerPattern = regexp.MustCompile(`\nInput \d+\n.*\n +Owner PID *: ([1-9]\d*)`)

// Input is a device that MIDI can be read from.
type Input struct {
	Name  string // as its maker gave it; empty if only its path is known
	Path  string
	Ports int    // at least 1
	Owner string // the program that reads it, in words, if one is known to

	id           string // of its sound card, which tells two of one model apart
	card, number int
}

func (i Input) String() string {
	if i.Name == "" {
		return i.Path
	}
	return fmt.Sprintf("%q (%s)", i.Name, i.Path)
}

// List returns the raw MIDI inputs of the system that has root as its "/", in the order of their cards. It opens no device.
func List(root fs.FS) (inputs []Input) {
	files, _ := fs.Glob(root, cardsFolder+"/card*/midi*") // the pattern is valid
	for _, file := range files {
		var input Input
		if _, err := fmt.Sscanf(file, cardsFolder+"/card%d/midi%d", &input.card, &input.number); err != nil {
			continue
		}
		description := readText(root, file)
		name, rest, _ := strings.Cut(description, "\n")
		input.Ports = strings.Count(rest, "\nInput ")
		if input.Ports == 0 || strings.Contains(rest, "\nType: UMP\n") { // those give MIDI 2.0's packets, and not bytes
			continue
		}
		input.Name = fault.Printable(strings.TrimSpace(name))
		input.Path = fmt.Sprintf("/dev/snd/midiC%dD%d", input.card, input.number)
		input.id = fault.Printable(readText(root, path.Dir(file)+"/id"))
		if input.Name == virtualName {
			input.Ports = 1
		} else if match := ownerPattern.FindStringSubmatch(description); match != nil {
			program := fault.Printable(readText(root, "proc/"+match[1]+"/comm"))
			input.Owner = fmt.Sprintf("%s (process %s)", cmp.Or(program, "a program"), match[1])
		}
		inputs = append(inputs, input)
	}
	slices.SortFunc(inputs, func(a, b Input) int { return cmp.Or(a.card-b.card, a.number-b.number) })
	return inputs
}

// readText returns the text of a regular file, or nothing, since a card may be unplugged at any time.
func readText(root fs.FS, name string) string {
	if info, err := fs.Stat(root, name); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	text, _ := fs.ReadFile(root, name)
	return strings.TrimRight(string(text), "\n")
}
