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
	Prefix   string // of the addresses that every command has, as docs/triggers.md lists them; "" for none
	Controls []Control
}

// Control is what an OSC address does. Without Words it acts as a button does, through its Switch.
type Control struct {
	Address string
	Switch
	Words []string    // a command to which the message's value is added, such as "level"
	Range *[2]float64 // what the values 0 and 1 stand for; nil for no scaling
}
