package midiport

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"
)

func TestOnePortOfAVirtualDeviceIsRead(t *testing.T) {
	text := "Virtual Raw MIDI\n\nInput 0\n  Rx bytes     : 0\nInput 1\n  Rx bytes     : 0\n"
	if got := List(fstest.MapFS{"proc/asound/card1/midi0": {Data: []byte(text)}}); len(got) != 1 || got[0].Ports != 1 {
		t.Errorf("got %#v, want one port", got)
	}
}

func TestChoose(t *testing.T) {
	const out, in = "Output 0\n  Tx bytes     : 0\n", "Input 0\n  Rx bytes     : 0\n"
	root := fstest.MapFS{"proc/77/comm": {Data: []byte("jackd\n")}}
	for name, text := range map[string]string{
		"card0/id": "Synth\n", "card0/midi0": "Synth\n\n" + out,
		"card2/id": "nanoKONTROL2\n", "card2/midi0": "nanoKONTROL2\n\n" + out + "  Owner PID    : 5\n" + in,
		"card3/id": "nanoKONTROL2_1\n", "card3/midi0": "nanoKONTROL2\n\n" + out + in,
		"card4/id": "New\n", "card4/midi0": "New\n\nType: UMP\nEP Name: New\n" + in, "card4/midi1": "New (MIDI 1.0)\n\nType: Legacy\n" + in,
		"card10/id": "X\n", "card10/midi0": "Launchpad X\x1b\n\nType: Legacy\n" + in + "Input 1\n  Rx bytes     : 9\n  Owner PID    : 77\n",
	} {
		root["proc/asound/"+name] = &fstest.MapFile{Data: []byte(text)}
	}
	for name, want := range map[string]string{
		"":               "/dev/snd/midiC2D0 1 <nil>",
		"launchPAD":      "/dev/snd/midiC10D0 2 jackd (process 77)<nil>",
		"nanoKONTROL2":   "/dev/snd/midiC2D0",
		"nanoKONTROL2_1": "/dev/snd/midiC3D0",
		"hw:3,0,0":       "/dev/snd/midiC3D0",
		"new":            "/dev/snd/midiC4D1",
		"nano":           `several MIDI inputs have "nano" in their names; choose from "nanoKONTROL2", "nanoKONTROL2_1"`,
		"Synth":          `choose from "nanoKONTROL2", "nanoKONTROL2_1", "New (MIDI 1.0)", "Launchpad X\\x1b"`,
	} {
		input, problem := Choose(List(root), name)
		if got := fmt.Sprintf("%s %d %s%v", input.Path, input.Ports, input.Owner, problem); !strings.Contains(got, want) {
			t.Errorf("%q gives %s, want %s", name, got, want)
		}
	}
}
