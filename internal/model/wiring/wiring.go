// Package wiring is what a rig file says about wiring, as plain data. Package script fills it in.
// Package output checks and drives its outputs, and the player's companions open what it listens to.
package wiring

import (
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/parts"
)

// Patch lists a rig's fixtures in rig order, which is also their order along a shared output.
type Patch struct {
	Fixtures []Fixture
	Display  *Display // nil unless the rig imports one

	// The rest is what the rig listens to. Package output has no use for it.
	Buttons  []Button
	OSC      []OSC
	DMXIn    []DMXIn
	MIDI     []MIDI
	Timecode *Timecode // nil unless the rig chases any
	MQTT     *MQTT     // nil unless the rig has a broker
}

// Fixture is the wiring of one run of LEDs of one part. Package script checks each value's type and range. Package
// output checks whatever depends on the part or on other fixtures.
type Fixture struct {
	Pos          fault.Pos
	Keys         map[string]fault.Pos // where each key is written that package output may report a fault at
	Name         string
	First, Count int         // its pixels in the picture, from 0
	Part         *parts.Part // nil only where Output and Supply are nil
	Output       *SPI        // fixtures on one bus share the pointer
	Network      *Network    // in place of Output; with neither, the fixture is virtual

	// Universe and StartChannel give the fixture its own address on a network output. Without them it takes the
	// next free channels.
	Universe     *int
	StartChannel int // from 1; 0 if not given
	Runs         int // how many of the controller's ports it is spread over; 0 means 1

	SequenceChannel int    // its first in a sequence, from 1; 0 if not given
	Model           *Model // nil unless it is imported. With no output of its own, it goes to its display's controllers.

	Order      string   // as written; "" is the part's own
	Gain       *int     // 0..31; nil is the part's default
	Gamma      float64  // 0.1..5
	Brightness float64  // 0..1, a share of the light, applied after gamma
	SleepAfter *float64 // seconds of black before an LED sleeps; +Inf is never, nil the default
	EndFrame   string   // "ones" or "zeros"; "" is the part's own
	HD         *bool    // nil is the part's default
	Dither     bool
	WhitePoint *[3]float64 // the colour that white is shown as; nil for no change
	WhiteLED   *[3]float64 // the colour of an RGBW part's white die; nil for pure white
	NoWhite    bool        // the white die is never used
	Supply     *Supply     // nil for no limit; fixtures on one supply share the pointer
}

// Supply is one power supply.
type Supply struct {
	Pos  fault.Pos
	Name string
	Amps float64
}

// SPI is one bus.
type SPI struct {
	Pos          fault.Pos
	Port         string  // as written
	Hz           float64 // above 0 and finite; 0 lets the parts choose
	LevelShifter bool    // the rig says that it has one
}

// DefaultGamma makes equal steps in a show look equal on LEDs, as they do on a screen.
const DefaultGamma = 2.2

// At returns where one of the fixture's keys is written, or if that is not known where the fixture is.
func (f Fixture) At(key string) fault.Pos {
	if pos, ok := f.Keys[key]; ok {
		return pos
	}
	return f.Pos
}
