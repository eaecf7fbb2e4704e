// Package midi reads the byte stream of MIDI 1.0 as messages, and among those MIDI Show Control. It also reads the names
// that a rig gives to notes and controllers.
package midi

// Kind is a message's status byte, without its channel.
type Kind byte

// The kinds of message.
const (
	Malformed Kind = 0 // stands for a message that was cut short, or for a run of data that had no status

	NoteOff         Kind = 0x80 // key and velocity
	NoteOn          Kind = 0x90 // key and velocity; a velocity of 0 means that the note is off
	KeyPressure     Kind = 0xA0 // key and pressure
	ControlChange   Kind = 0xB0 // controller and value
	ProgramChange   Kind = 0xC0 // program
	ChannelPressure Kind = 0xD0 // pressure
	PitchBend       Kind = 0xE0 // 14 bits, of which 8192 is the middle

	SystemExclusive Kind = 0xF0
	QuarterFrame    Kind = 0xF1 // one piece of MIDI Time Code
	SongPosition    Kind = 0xF2 // 14 bits, in sixteenth notes
	SongSelect      Kind = 0xF3 // song
	TuneRequest     Kind = 0xF6

	Clock         Kind = 0xF8 // 24 to a quarter note
	Start         Kind = 0xFA
	Continue      Kind = 0xFB
	Stop          Kind = 0xFC
	ActiveSensing Kind = 0xFE
	SystemReset   Kind = 0xFF
)

// MaxWide is the largest number that two data bytes hold.
const MaxWide = 1<<14 - 1

// Message is one whole message.
type Message struct {
	Kind    Kind
	Channel int     // 1 to 16, or 0 in a system message
	Data    [2]byte // each 0 to 127, and 0 where the kind has fewer
	SysEx   []byte  // what lay between F0 and F7; it is valid only until the parser reads on
}

// Wide returns the two data bytes as one number, from 0 to 16383.
func (m Message) Wide() int { return wide(m.Data[0], m.Data[1]) }

func wide(low, high byte) int { return int(low) | int(high)<<7 }

// dataBytes returns how many data bytes follow the status of any kind but system exclusive.
func (k Kind) dataBytes() int {
	switch k {
	case NoteOff, NoteOn, KeyPressure, ControlChange, PitchBend, SongPosition:
		return 2
	case ProgramChange, ChannelPressure, QuarterFrame, SongSelect:
		return 1
	}
	return 0
}
