// Package packet lays out the bytes of the network protocols: E1.31 (sACN), Art-Net, DDP and Open Pixel
// Control. Each function appends one packet. It knows nothing of sockets or time.
package packet

import (
	"encoding/binary"
	"net/netip"
)

// The most channels in one packet.
const (
	UniverseChannels = 512
	DDPChannels      = 1440 // whole pixels of three or four
	OPCChannels      = 65535
)

var be = binary.BigEndian

// Source is an sACN sender.
type Source struct {
	CID      [16]byte
	Name     string // at most 63 bytes
	Priority byte
	Sync     int // the universe of its sync packets; 0 for none
}

// layer starts a part of an sACN packet that has some bytes from here to its end.
func layer(to []byte, length int) []byte { return be.AppendUint16(to, uint16(0x7000|length)) }

func (s *Source) root(to []byte, size int, vector uint32) []byte {
	to = append(to, "\x00\x10\x00\x00ASC-E1.17\x00\x00\x00"...)
	return append(be.AppendUint32(layer(to, size-16), vector), s.CID[:]...)
}

// Data appends a universe. With last, it says that the stream is ending.
func (s *Source) Data(to []byte, universe int, sequence byte, last bool, channels []byte) []byte {
	const rootData, framingData, terminated = 4, 2, 0x40
	var name [64]byte
	copy(name[:63], s.Name)
	size := 126 + len(channels)
	options := byte(0)
	if last {
		options = terminated
	}
	to = append(be.AppendUint32(layer(s.root(to, size, rootData), size-38), framingData), name[:]...)
	to = append(be.AppendUint16(append(to, s.Priority), uint16(s.Sync)), sequence, options)
	to = append(layer(be.AppendUint16(to, uint16(universe)), size-115), 0x02, 0xa1, 0, 0, 0, 1)
	return append(append(be.AppendUint16(to, uint16(len(channels)+1)), 0), channels...)
}

// Synchronise appends the packet that shows the universes sent so far.
func (s *Source) Synchronise(to []byte, sequence byte) []byte {
	const size, rootExtended, framingSync = 49, 8, 1
	to = append(be.AppendUint32(layer(s.root(to, size, rootExtended), size-38), framingSync), sequence)
	return append(be.AppendUint16(to, uint16(s.Sync)), 0, 0)
}

// Group returns a universe's multicast address.
func Group(universe int) netip.Addr {
	return netip.AddrFrom4([4]byte{239, 255, byte(universe >> 8), byte(universe)})
}

// ArtDmx appends a universe, padded to an even length.
func ArtDmx(to []byte, universe int, sequence byte, channels []byte) []byte {
	to = binary.LittleEndian.AppendUint16(append(append(to, "Art-Net\x00\x00\x50\x00\x0e"...), sequence, 0), uint16(universe))
	to = append(be.AppendUint16(to, uint16(len(channels)+len(channels)%2)), channels...)
	if len(channels)%2 == 1 {
		to = append(to, 0)
	}
	return to
}

// ArtSync appends the packet that shows the universes sent so far.
func ArtSync(to []byte) []byte { return append(to, "Art-Net\x00\x00\x52\x00\x0e\x00\x00"...) }

// DDP appends channels from an offset, for the display. With push, it shows all that were sent so far.
func DDP(to []byte, offset int, sequence byte, white, push bool, channels []byte) []byte {
	flags, kind := byte(0x40), byte(0x0b)
	if push {
		flags |= 1
	}
	if white {
		kind = 0x1b
	}
	return append(be.AppendUint16(be.AppendUint32(append(to, flags, sequence, kind, 1), uint32(offset)), uint16(len(channels))), channels...)
}

// OPC appends a message that sets the pixels of one of a server's channels.
func OPC(to []byte, channel int, rgb []byte) []byte {
	return append(be.AppendUint16(append(to, byte(channel), 0), uint16(len(rgb))), rgb...)
}
