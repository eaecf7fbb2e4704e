package script

import (
	"fmt"
	"math"
	"slices"

	"github.com/ledseq/ledseq/internal/lua/options"
	"github.com/ledseq/ledseq/internal/model/smpte"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/protocol/packet"
	lua "github.com/yuin/gopher-lua"
)

// defaultFreewheel, in seconds, is as long as a MultiSync follower waits for its leader.
const defaultFreewheel = 3

var (
	timecodeKinds = []string{"mtc", "ltc", "artnet"}
	// timecodeKeys has the keys that only one kind of timecode takes.
	timecodeKeys = map[string][]string{"mtc": {"device"}, "ltc": {"channel"}, "artnet": {"listen", "port", "stream"}}

	timecodeOffsetRange = options.Range{Low: -10, High: 10, Wanted: "seconds from -10 to 10, such as -0.02"}
	freewheelRange      = options.Range{High: 3600, Wanted: "seconds from 0 to 3600, or to true to play on for good"}
)

// timecodeWord implements timecode { ... }, which has the rig's shows chase timecode.
func (l *rigLoader) timecodeWord(*lua.LState) int {
	given := options.Read(l.VM, "timecode",
		"from", "start", "offset", "freewheel", "pulldown", "found", "lost", "device", "channel", "listen", "port", "stream")
	if l.patch.Timecode != nil {
		given.Fail("", "the rig has a timecode already", "keep one")
	}
	l.patch.Timecode = &wiring.Timecode{
		TimecodeInput: readTimecodeInput(given),
		Start:         readLabel(given, "start"),
		Offset:        given.Number("offset", 0, timecodeOffsetRange),
		Freewheel:     readFreewheel(given),
		Found:         l.readCommands(given.At("found"), given.Get("found")),
		Lost:          l.readCommands(given.At("lost"), given.Get("lost")),
	}
	return 0
}

// readLabel reads a key that names a frame of timecode. If it is not given, that is the first of the day.
func readLabel(given options.Table, key string) smpte.Label {
	label, isLabel := smpte.ParseLabel(given.Or(key, lua.LString("00:00:00:00")).Get(key).String())
	if !isLabel {
		given.Wrong(key, `give hours, minutes, seconds and frames, up to "23:59:59:29", as in "01:00:00:00"`)
	}
	return label
}

// defaultTimecodeDevice has MTC come from the rig's first MIDI device, if it names none of its own.
func (l *rigLoader) defaultTimecodeDevice() {
	if t := l.patch.Timecode; t != nil && t.From == "mtc" && t.Device == "" && len(l.patch.MIDI) > 0 {
		t.Device = l.patch.MIDI[0].Device
	}
}

func readFreewheel(given options.Table) float64 {
	switch given.Get("freewheel") {
	case lua.LTrue, lua.LNumber(math.Inf(1)):
		return math.Inf(1)
	case lua.LFalse:
		return 0
	}
	return given.Number("freewheel", defaultFreewheel, freewheelRange)
}

// readTimecodeInput reads where timecode comes from. A rig can name no capture for LTC, since the studio can edit it, and even
// the name of an ALSA device can run a program.
func readTimecodeInput(given options.Table) wiring.TimecodeInput {
	kind := given.Choice("from", timecodeKinds...)
	if kind < 0 {
		given.Wrong("from", `add from = "mtc", "ltc" or "artnet"`)
	}
	input := wiring.TimecodeInput{From: timecodeKinds[kind], Pulldown: given.Bool("pulldown", false)}
	if input.From == "ltc" && given.Has("device") {
		given.Fail("device", "a rig cannot choose what captures LTC", "give the device or command as --ltc, or as LEDSEQ_LTC")
	}
	if given.Get("channel").Type() == lua.LTNumber {
		given.Wrong("channel", `give "left" or "right", or leave it out for whichever has the timecode`)
	}
	input.Channel = given.Choice("channel", "left", "right") + 1
	for _, other := range timecodeKinds {
		if at := slices.IndexFunc(timecodeKeys[other], given.Has); at >= 0 && other != input.From {
			key := timecodeKeys[other][at]
			given.Fail(key, fmt.Sprintf("%s is for timecode from %q, and this is from %q", key, other, input.From), "leave it out")
		}
	}
	input.Device = readMIDIDevice(given)
	if input.From == "artnet" {
		input.Listen = readListen(given, packet.ArtNetPort)
		input.Stream = uint8(given.Number("stream", 0, wholeRange(0, 255)))
	}
	return input
}
