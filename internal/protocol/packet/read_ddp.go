package packet

import (
	"encoding/binary"
	"errors"
)

var (
	errNotDDP  = errors.New("it is not DDP of version 1")
	errDDPType = errors.New("its pixels are not RGB or RGBW of 8 bits")
)

// ReadDDP reads a packet of DDP. It passes over the sequence number, which some senders step for each packet and
// others for each frame. A push with no channels is of the kind Sync.
func ReadDDP(packet []byte) (Message, error) {
	const (
		controlID = 246
		configID  = 250
		transitID = 254 // DMX for the receiver to pass on
	)
	header := 10 // in bytes
	if len(packet) < header || packet[0]&versionBits != version1 {
		return Message{}, errNotDDP
	}
	flags := packet[0]
	switch id := packet[3]; {
	case flags&(queryFlag|replyFlag) == queryFlag && id == statusID:
		return Message{Kind: Query}, nil
	case flags&(queryFlag|replyFlag|storageFlag) != 0, id == controlID, id == configID, id == statusID, id == transitID:
		return Message{}, nil
	case flags&timecodeFlag != 0:
		header += 4
	}
	count := uint16At(packet, 8)
	hasWhite, isKnown := readDDPType(packet[2])
	switch {
	case len(packet) < header+count:
		return Message{}, errCutShort
	case count == 0 && flags&pushFlag != 0:
		return Message{Kind: Sync}, nil
	case count == 0:
		return Message{}, nil
	case !isKnown:
		return Message{}, errDDPType
	}
	offset := int64(binary.BigEndian.Uint32(packet[4:]))
	return Message{Kind: Levels, Offset: offset, Channels: packet[header:][:count], IsPush: flags&pushFlag != 0, HasWhite: hasWhite}, nil
}

// readDDPType reads the data type. Senders write 8 bits a channel with any depth from 0 to 3, and many give no kind of colour.
func readDDPType(dataType byte) (hasWhite, isKnown bool) {
	const (
		custom    = 0x80
		undefined = 0
		rgb       = 1
		rgbw      = 3
		depth8    = 3
	)
	colour := dataType >> 3 & 7
	if dataType&custom != 0 || colour == undefined {
		return false, true
	}
	return colour == rgbw, (colour == rgb || colour == rgbw) && dataType&7 <= depth8
}
