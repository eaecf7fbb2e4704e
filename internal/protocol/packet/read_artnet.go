package packet

import (
	"encoding/binary"
	"errors"
)

var (
	errNotArtNet   = errors.New("it is not Art-Net")
	errArtNetField = errors.New("its universe or count of channels is out of range")
)

// ReadArtNet reads an ArtDmx, ArtSync or ArtPoll. Any other opcode is of the kind Other.
func ReadArtNet(packet []byte) (Message, error) {
	const (
		opPoll      = 0x2000
		opDmx       = 0x5000
		opSync      = 0x5200
		maxUniverse = 0x7fff
		targeted    = 0x20
		dmxHeader   = 18 // in bytes
	)
	if len(packet) < 10 || string(packet[:8]) != "Art-Net\x00" {
		return Message{}, errNotArtNet
	}
	switch opcode := binary.LittleEndian.Uint16(packet[8:]); {
	case opcode != opPoll && opcode != opDmx && opcode != opSync:
		return Message{}, nil
	case len(packet) < 14 || opcode == opDmx && len(packet) < dmxHeader:
		return Message{}, errCutShort
	case opcode == opSync:
		return Message{Kind: Sync}, nil
	case opcode == opPoll && packet[12]&targeted != 0 && len(packet) >= 18:
		return Message{Kind: Query, Universe: uint16At(packet, 16), LastUniverse: uint16At(packet, 14)}, nil
	case opcode == opPoll:
		return Message{Kind: Query, LastUniverse: maxUniverse}, nil
	}
	universe := int(binary.LittleEndian.Uint16(packet[14:]))
	count := uint16At(packet, 16) // it should be even, but Falcon Player does not pad
	if universe > maxUniverse || count > UniverseChannels {
		return Message{}, errArtNetField
	} else if len(packet) < dmxHeader+count {
		return Message{}, errCutShort
	}
	return Message{Kind: Levels, Universe: universe, Sequence: packet[12], Channels: packet[dmxHeader:][:count]}, nil
}
