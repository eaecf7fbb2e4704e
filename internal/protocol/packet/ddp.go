package packet

import "encoding/binary"

// The flags of a DDP packet.
const (
	versionBits  = 0xc0
	version1     = 0x40
	timecodeFlag = 0x10
	storageFlag  = 0x08
	replyFlag    = 0x04
	queryFlag    = 0x02
	pushFlag     = 0x01
)

// statusID is the destination that stands for a DDP receiver's status.
const statusID = 251

// DDPStatus appends the answer to a query for the status, which is JSON.
func DDPStatus(to, status []byte) []byte {
	to = append(to, version1|replyFlag|pushFlag, 0, 0, statusID, 0, 0, 0, 0)
	to = appendUint16(to, len(status))
	return append(to, status...)
}

// DDP appends channels from an offset. With white, it says that pixels have four channels. With push, the
// receiver shows all that were sent so far.
func DDP(to []byte, offset int, sequence byte, white, push bool, channels []byte) []byte {
	const (
		rgb8    = 0x0b
		rgbw8   = 0x1b
		display = 1 // the ID of a receiver's default output
	)
	flags := byte(version1)
	if push {
		flags |= pushFlag
	}
	dataType := byte(rgb8)
	if white {
		dataType = rgbw8
	}
	to = append(to, flags, sequence, dataType, display)
	to = binary.BigEndian.AppendUint32(to, uint32(offset))
	to = appendUint16(to, len(channels))
	return append(to, channels...)
}
