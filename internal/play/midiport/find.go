package midiport

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/internal/text/fault"
)

// Input is a device that MIDI can be read from.
type Input struct {
	Name  string // as its maker gave it; empty if only its path is known
	ID    string // of its sound card, which tells two of one model apart
	Path  string
	Ports int // at least 1

	card, number int
}

func (i Input) String() string {
	if i.Name == "" {
		return i.Path
	}
	return fmt.Sprintf("%q (%s)", i.Name, i.Path)
}

// List returns the raw MIDI inputs in the order of their cards. root is the folder that holds proc and dev.
func List(root string) (inputs []Input) {
	cards, _ := os.ReadDir(filepath.Join(root, "proc/asound")) // a system with no sound cards has no such folder
	for _, card := range cards {
		var input Input
		if _, err := fmt.Sscanf(card.Name(), "card%d", &input.card); err != nil || !card.IsDir() {
			continue
		}
		folder := filepath.Join(root, "proc/asound", card.Name())
		id, _ := os.ReadFile(filepath.Join(folder, "id")) // the name will do without it
		input.ID = fault.Printable(strings.TrimSpace(string(id)))
		files, _ := os.ReadDir(folder) // a card may be unplugged at any time
		for _, file := range files {
			if _, err := fmt.Sscanf(file.Name(), "midi%d", &input.number); err != nil {
				continue
			}
			text, _ := os.ReadFile(filepath.Join(folder, file.Name()))
			input.Name, input.Ports = readDescription(string(text))
			input.Path = filepath.Join(root, fmt.Sprintf("dev/snd/midiC%dD%d", input.card, input.number))
			if input.Ports > 0 {
				inputs = append(inputs, input)
			}
		}
	}
	slices.SortFunc(inputs, func(a, b Input) int { return cmp.Or(a.card-b.card, a.number-b.number) })
	return inputs
}

// readDescription returns the name of a device and how many inputs it has, from the text that Linux gives of it. A device
// of MIDI 2.0's packets counts as having none, since Linux lists it again as one of bytes.
func readDescription(text string) (name string, ports int) {
	name, rest, _ := strings.Cut(text, "\n")
	if !strings.Contains(rest, "\nType: UMP\n") {
		ports = strings.Count(rest, "\nInput ")
	}
	return fault.Printable(strings.TrimSpace(name)), ports
}

// Find returns the input that a rig names, as [Receive] describes. An error says what there is instead.
func Find(root, name string) (Input, error) {
	inputs := List(root)
	if strings.HasPrefix(name, "/") {
		return findPath(root, name, inputs)
	}
	if len(inputs) == 0 {
		return Input{}, errors.New("there is no MIDI input; plug the device in")
	}
	if name == "" {
		return inputs[0], nil
	}
	found := matching(inputs, name)
	switch len(found) {
	case 0:
		return Input{}, fmt.Errorf("no MIDI input has %q in its name; plug it in, or choose from %s", name, choices(inputs))
	case 1:
		return found[0], nil
	}
	return Input{}, fmt.Errorf("several MIDI inputs have %q in their names; choose from %s", name, choices(found))
}

// matching returns the inputs that best fit a name, in any case: by their card's id, else by their whole name, else by a part.
func matching(inputs []Input, name string) []Input {
	for _, fits := range []func(Input) bool{
		func(i Input) bool { return strings.EqualFold(i.ID, name) },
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
func findPath(root, name string, inputs []Input) (Input, error) {
	path, err := filepath.EvalSymlinks(filepath.Join(root, name))
	if errors.Is(err, os.ErrNotExist) {
		return Input{}, fmt.Errorf("there is no MIDI device at %s; plug it in, or correct the path", name)
	}
	if err != nil {
		return Input{}, fmt.Errorf("cannot reach the MIDI device: %w", err)
	}
	for _, input := range inputs {
		// The links in /dev/snd/by-id and by-path lead to a card's control device.
		if path == input.Path || path == filepath.Join(root, fmt.Sprintf("dev/snd/controlC%d", input.card)) {
			return input, nil
		}
	}
	return Input{Path: path, Ports: 1}, nil
}

// Choice returns what a rig can write to mean this input and no other of a list.
func (i Input) Choice(among []Input) string {
	for _, name := range []string{i.Name, i.ID} {
		if found := matching(among, name); len(found) == 1 && found[0] == i {
			return name
		}
	}
	return i.Path
}

func choices(inputs []Input) string {
	var names []string
	for _, input := range inputs {
		names = append(names, fmt.Sprintf("%q", input.Choice(inputs)))
	}
	return strings.Join(names, ", ")
}
