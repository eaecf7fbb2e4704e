// Package packet lays out the bytes of the network protocols: E1.31 (sACN), Art-Net, DDP and Open Pixel
// Control. Each function appends one packet, or reads one as a [Message]. It knows nothing of sockets or time.
package packet

import "encoding/binary"

// The most channels in one packet.
const (
	UniverseChannels = 512
	DDPChannels      = 1440 // whole pixels of three or four
	OPCChannels      = 65535
)

// appendUint16 appends a number with its high byte first, as nearly all fields of these protocols have it.
func appendUint16(to []byte, number int) []byte {
	return binary.BigEndian.AppendUint16(to, uint16(number))
}
