package packet

import (
	"bytes"
	"encoding/binary"
)

// Kind is what a packet asks of a receiver.
type Kind int

// The kinds.
const (
	Other      Kind = iota // valid, but of no concern to a receiver of channels
	Levels                 // channels
	Priorities             // sACN's priority for each channel
	Terminated             // an sACN source has left the universe
	Sync                   // show what has been sent so far
	Query                  // an ArtPoll, or DDP's request for the status
)

// Message is a packet that has been read. Its slices are parts of the packet. A field that its protocol or kind lacks is zero.
type Message struct {
	Kind     Kind
	Universe int
	Sequence byte
	Channels []byte

	// These are sACN's.
	CID          [16]byte
	Name         []byte // of the source, which may be any bytes
	Priority     byte   // 0..200
	SyncUniverse int    // of a Sync, or of the one that Levels wait for

	// LastUniverse is the highest that an ArtPoll asks about. Universe is the lowest.
	LastUniverse int

	// These are DDP's.
	Offset   int64 // of the first channel, from 0
	IsPush   bool  // the frame ends with these Levels
	HasWhite bool  // the sender says that a pixel has four channels
}

// uint16At reads a number with its high byte first.
func uint16At(packet []byte, at int) int { return int(binary.BigEndian.Uint16(packet[at:])) }

// untilZero returns a field of text less its padding.
func untilZero(field []byte) []byte {
	text, _, _ := bytes.Cut(field, []byte{0})
	return text
}
