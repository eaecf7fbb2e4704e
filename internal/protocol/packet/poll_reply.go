package packet

import (
	"encoding/binary"
	"fmt"
)

// ArtNetPort is the UDP port of Art-Net. Nodes reply to it, wherever a poll came from.
const ArtNetPort = 6454

// ArtNode is a receiver, as it describes itself to a controller.
type ArtNode struct {
	Address             [4]byte
	MAC                 [6]byte
	ShortName, LongName string // cut to 17 and 63 bytes
	Replies             int    // how many polls it has answered
	IsReceiving         bool
}

// PollReply appends an ArtPollReply for 1 to 4 universes, which may differ only in their low 4 bits. A node with more
// sends several, whose bind indexes count from 1.
func (n *ArtNode) PollReply(to []byte, bindIndex byte, universes []int) []byte {
	const (
		normalAndSetLocally = 0xd0 // of its indicators, and of its universes
		takesDMX            = 0x80
		isFlowing           = 0x80
		has15BitUniverses   = 0x08
	)
	var reply [239]byte
	copy(reply[:], "Art-Net\x00\x00\x21")
	copy(reply[10:], n.Address[:])
	binary.LittleEndian.PutUint16(reply[14:], ArtNetPort)
	reply[18] = byte(universes[0] >> 8)
	reply[19] = byte(universes[0] >> 4 & 0x0f)
	reply[21] = 0xff // the OEM code of an unknown product
	reply[23] = normalAndSetLocally
	copy(reply[26:43], n.ShortName)
	copy(reply[44:107], n.LongName)
	copy(reply[108:], fmt.Sprintf("#0001 [%04d] OK", n.Replies%10000))
	reply[173] = byte(len(universes))
	for port, universe := range universes {
		reply[174+port] = takesDMX
		if n.IsReceiving {
			reply[182+port] = isFlowing
		}
		reply[190+port] = byte(universe & 0x0f)
	}
	copy(reply[201:], n.MAC[:])
	copy(reply[207:], n.Address[:])
	reply[211] = bindIndex
	reply[212] = has15BitUniverses
	return append(to, reply[:]...)
}
