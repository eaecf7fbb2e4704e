package wiring

import (
	"net/netip"

	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/model/smpte"
)

// Timecode is the timecode that a rig's shows chase.
type Timecode struct {
	TimecodeInput
	Start     smpte.Label // the frame at which a show's time is 0
	Offset    float64     // seconds by which the lights are delayed
	Freewheel float64     // seconds for which a show runs on once timecode has stopped coming; may be +Inf
	// Found runs when timecode begins to run. Lost runs at the start, and once timecode has not run for the freewheel time.
	Found, Lost []command.Command
}

// TimecodeInput is where timecode comes from, and how it is read.
type TimecodeInput struct {
	From     string         // "mtc", "ltc" or "artnet"
	Device   string         // for MTC: part of a MIDI device's name, or its path; "" for the first
	Channel  int            // for LTC: 1 for left, 2 for right, or 0 for whichever has it
	Listen   netip.AddrPort // for Art-Net
	Stream   uint8          // for Art-Net
	Pulldown bool           // 24 and 30 frames a second stand for 23.976 and 29.97
}
