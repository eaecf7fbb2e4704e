package packet

import (
	"encoding/binary"
	"net/netip"
)

// The offsets, in bytes, at which the layers of an sACN packet start.
const (
	rootLayer    = 16
	framingLayer = 38
	dmpLayer     = 115
)

// The fixed values of an sACN packet.
const (
	sacnStart       = "\x00\x10\x00\x00ASC-E1.17\x00\x00\x00"
	sacnHeaderBytes = 126                        // of a data packet, up to its first channel
	dmpProperties   = "\x02\xa1\x00\x00\x00\x01" // set properties of one byte each, from address 0, in steps of 1
	terminated      = 0x40                       // among the options

	// These are the vectors, which say what a layer holds.
	rootData     = 4
	rootExtended = 8
	framingData  = 2
	framingSync  = 1
)

// Source is an sACN sender.
type Source struct {
	CID      [16]byte
	Name     string // at most 63 bytes
	Priority byte
	Sync     int // the universe of its sync packets; 0 for none
}

// appendLayerLength appends the field that starts a layer: its flags, and the bytes from there to the packet's end.
func appendLayerLength(to []byte, length int) []byte { return appendUint16(to, 0x7000|length) }

// appendStart appends the root layer of a packet of some size, and the framing layer as far as its vector.
func (s *Source) appendStart(to []byte, size int, rootVector, framingVector uint32) []byte {
	to = append(to, sacnStart...)
	to = appendLayerLength(to, size-rootLayer)
	to = binary.BigEndian.AppendUint32(to, rootVector)
	to = append(to, s.CID[:]...)
	to = appendLayerLength(to, size-framingLayer)
	return binary.BigEndian.AppendUint32(to, framingVector)
}

// Data appends a universe. With last, it says that the stream is ending.
func (s *Source) Data(to []byte, universe int, sequence byte, last bool, channels []byte) []byte {
	var name [64]byte
	copy(name[:63], s.Name)
	size := sacnHeaderBytes + len(channels)
	options := byte(0)
	if last {
		options = terminated
	}
	to = s.appendStart(to, size, rootData, framingData)
	to = append(to, name[:]...)
	to = append(to, s.Priority)
	to = appendUint16(to, s.Sync)
	to = append(to, sequence, options)
	to = appendUint16(to, universe)
	to = appendLayerLength(to, size-dmpLayer)
	to = append(to, dmpProperties...)
	to = appendUint16(to, len(channels)+1)
	to = append(to, 0) // the DMX start code
	return append(to, channels...)
}

// Synchronise appends the packet that shows the universes sent so far.
func (s *Source) Synchronise(to []byte, sequence byte) []byte {
	const size = 49
	to = s.appendStart(to, size, rootExtended, framingSync)
	to = append(to, sequence)
	to = appendUint16(to, s.Sync)
	return append(to, 0, 0) // reserved
}

// Group returns a universe's multicast address.
func Group(universe int) netip.Addr {
	return netip.AddrFrom4([4]byte{239, 255, byte(universe >> 8), byte(universe)})
}
