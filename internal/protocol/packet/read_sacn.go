package packet

import (
	"encoding/binary"
	"errors"
)

var (
	errNotSACN   = errors.New("it is not sACN")
	errCutShort  = errors.New("it is cut short")
	errSACNField = errors.New("its universe, priority or count of channels is out of range")
)

// ReadSACN reads a packet of E1.31. Data that is meant only for previews, or has an unknown start code, is of the kind Other.
func ReadSACN(packet []byte) (Message, error) {
	const syncBytes = 49
	if len(packet) < syncBytes || string(packet[:rootLayer]) != sacnStart {
		return Message{}, errNotSACN
	}
	m := Message{CID: [16]byte(packet[22:])}
	root := binary.BigEndian.Uint32(packet[rootLayer+2:])
	framing := binary.BigEndian.Uint32(packet[framingLayer+2:])
	switch {
	case root == rootData && framing == framingData:
		return readSACNData(m, packet)
	case root == rootExtended && framing == framingSync:
		m.Kind = Sync
		m.Sequence = packet[44]
		m.SyncUniverse = uint16At(packet, 45)
	case root != rootExtended:
		return Message{}, errNotSACN
	}
	return m, nil
}

// readSACNData reads the framing and DMP layers of a data packet. It goes by the count of channels, and not by
// the layers' lengths, which say the same again.
func readSACNData(m Message, packet []byte) (Message, error) {
	const (
		maxUniverse    = 63999
		maxPriority    = 200
		preview        = 0x80
		prioritiesCode = 0xdd
	)
	if len(packet) < sacnHeaderBytes {
		return Message{}, errCutShort
	}
	m.Name = untilZero(packet[44:108])
	m.Priority = packet[108]
	m.SyncUniverse = uint16At(packet, 109)
	m.Sequence = packet[111]
	m.Universe = uint16At(packet, 113)
	count := uint16At(packet, 123) - 1 // the start code is counted too
	switch {
	case string(packet[dmpLayer+2:][:len(dmpProperties)]) != dmpProperties:
		return Message{}, errNotSACN
	case m.Universe < 1 || max(m.Universe, m.SyncUniverse) > maxUniverse || m.Priority > maxPriority || count < 0 || count > UniverseChannels:
		return Message{}, errSACNField
	case len(packet) < sacnHeaderBytes+count:
		return Message{}, errCutShort
	}
	m.Channels = packet[sacnHeaderBytes:][:count]
	switch options, startCode := packet[112], packet[125]; {
	case options&preview != 0:
	case options&terminated != 0:
		m.Kind = Terminated
	case startCode == 0:
		m.Kind = Levels
	case startCode == prioritiesCode:
		m.Kind = Priorities
	}
	return m, nil
}
