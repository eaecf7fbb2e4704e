package doctor

import (
	"io/fs"
	"testing"
)

func TestMIDI(t *testing.T) {
	const list, device = "proc/asound/card1/midi0", "dev/snd/midiC1D0"
	const pad = "APC MINI\n\nInput 0\n  Rx bytes     : 0\n"
	rig := func(name string) string { return `fixture { layout = strip(1) } midi { device = "` + name + `" }` }
	for _, c := range []struct {
		changes   files
		lua, want string
	}{
		{files{list: pad}, "", `ok +midi +there is "APC MINI" \(/dev/snd/midiC1D0\)`},
		{files{list: pad}, rig("apc"), `ok +midi +there is "APC MINI"`},
		{files{}, rig("apc"), `fail +midi +there is no MIDI input`},
		{files{list: pad}, rig("nano"), `fail +midi .*choose from "APC MINI"`},
		{files{list: pad, status: noGroups, "etc/group": "audio:x:999:"}, rig("apc"), `fail +midi .*usermod -aG audio ada`},
		{files{list: pad + "  Owner PID    : 7\n", "proc/7/comm": "jackd"}, rig("apc"), `warn +midi .*in use by jackd`},
		{files{list: pad + "  Owner PID    : 7\n", "proc/7/comm": "ledseq"}, rig("apc"), `ok +midi`},
		{files{}, rig("/dev/ttyAMA0"), `fail +midi +there is no MIDI device at /dev/ttyAMA0`},
		{files{}, rig("/etc/passwd"), `fail +midi .*is not a MIDI device`},
	} {
		c.changes[device] = "-"
		root := fakeRoot(c.changes)
		root[device].Mode |= fs.ModeDevice | fs.ModeCharDevice
		expect(t, root, c.lua, c.want)
	}
}
