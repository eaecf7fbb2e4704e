// Package timecode reads SMPTE timecode in the three forms in which it travels: as sound (LTC), as MIDI messages (MTC), and as
// Art-Net's ArtTimeCode. Each gives a [Reading]. It keeps no time, and leaves it to others to judge whether a reading is true.
package timecode

import (
	"errors"

	"github.com/ledseq/ledseq/internal/model/smpte"
)

// ErrMalformed is for a message that is timecode by its header, and is cut short or names a frame that cannot exist.
var ErrMalformed = errors.New("malformed timecode")

// Kind says what a reading tells, beyond its label.
type Kind uint8

// The kinds of reading.
const (
	// Passing is a frame that went by. It has no checksum, so only its neighbours can show that it is right.
	Passing Kind = iota
	// Stated is a frame that its sender may be passing, or may be standing on.
	Stated
	// Located is a frame that the sender has gone to, and waits at.
	Located
	// Started says that the sender has set off from the frame that it located.
	Started
)

// Reading is where a sender was when a message ended.
type Reading struct {
	Label smpte.Label
	Rate  smpte.Rate
	Past  float64 // how many frames the sender was beyond the start of that one; below 0 if it was before it
	Kind  Kind
}
