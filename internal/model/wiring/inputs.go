package wiring

import (
	"net/netip"
	"time"

	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/text/fault"
)

// Switch is what happens as something is pressed and let go.
type Switch struct{ Press, Release []command.Command }

// Button is a switch on a GPIO pin.
type Button struct {
	Pos fault.Pos
	Contact
	Switch
}

// Contact is how a button is wired and read.
type Contact struct {
	Pin        int    // its GPIO number
	Pull       string // "up", "down" or "none"
	ActiveHigh bool
	Debounce   time.Duration // above 0
}

// OSC is a UDP port that takes Open Sound Control.
type OSC struct {
	Pos      fault.Pos
	Listen   netip.AddrPort
	Prefix   string // of the ready-made addresses; "" for none
	Controls []Control
}

// Control is what an OSC address does. It is a switch unless it has words.
type Control struct {
	Address string
	Switch
	Words []string    // of a command that the message's value completes
	Range *[2]float64 // what the values 0 and 1 stand for; nil for no scaling
}
