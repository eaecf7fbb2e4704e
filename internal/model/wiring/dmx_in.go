package wiring

import (
	"net/netip"
	"time"

	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/text/fault"
)

// DMXIn is a universe of sACN or Art-Net whose channels give commands.
type DMXIn struct {
	Pos      fault.Pos
	Protocol Protocol
	Listen   netip.AddrPort
	Universe int
	Channels []DMXInChannel // in rising order

	Timeout     time.Duration     // after which a silent desk has gone
	Settle      time.Duration     // for which a channel that chooses must hold its value
	Lost, Found []command.Command // run when the last desk goes, and when the first comes
}

// DMXInChannel is what one channel does, with any that follow it to make up one value.
type DMXInChannel struct {
	Number  int // from 1
	Kind    DMXInKind
	Control Control
	Choices [][]command.Command // of the kind DMXInChoice, those of each value from 1
}

// DMXInKind is how a channel's value is read. The strings appear in JSON output, so they must not change.
type DMXInKind string

// The kinds. All but a button and a choice complete the Words of their Control.
const (
	DMXInFader  DMXInKind = "fader"
	DMXInFine   DMXInKind = "fine"   // a fader of two channels, the coarse one first
	DMXInColour DMXInKind = "colour" // red, green and blue
	DMXInSwitch DMXInKind = "switch" // on from 128 up
	DMXInButton DMXInKind = "button" // pressed from 128 up
	DMXInNumber DMXInKind = "number" // the place of one of the show's cues or triggers, from 1
	DMXInChoice DMXInKind = "choice"
)

// Width returns how many channels a value of the kind takes.
func (k DMXInKind) Width() int {
	switch k {
	case DMXInFine:
		return 2
	case DMXInColour:
		return 3
	}
	return 1
}
