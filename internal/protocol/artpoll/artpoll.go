// Package artpoll writes Art-Net's ArtPoll, and reads the replies by which nodes describe themselves.
package artpoll

import "bytes"

const (
	pollStart  = "Art-Net\x00\x00\x20"
	replyStart = "Art-Net\x00\x00\x21"
	// minReplyBytes ends with the MAC address. The oldest nodes send no more.
	minReplyBytes = 207
	maxPorts      = 4    // of one reply
	takesDMX      = 0x80 // in a port's type: it puts out what comes from the network
)

// Where a reply's fields start.
const (
	atNet       = 18
	atSubnet    = 19
	atShortName = 26
	atLongName  = 44
	atReport    = 108
	atPortCount = 172 // two bytes, of which the first is 0
	atPortTypes = 174
	atOutputs   = 190
)

// Poll returns a packet of protocol version 14 that asks every node to reply, once, and to send no diagnostics.
func Poll() []byte { return append([]byte(pollStart), 0, 14, 0, 0) }

// Reply is an ArtPollReply. A node with many ports sends several. The texts are as they came from the network.
type Reply struct {
	ShortName string
	LongName  string
	Report    string
	Universes []int // those that it puts out, as they are on the wire
}

// DecodeReply reads a reply. It returns false for any other packet.
func DecodeReply(packet []byte) (Reply, bool) {
	if len(packet) < minReplyBytes || !bytes.HasPrefix(packet, []byte(replyStart)) {
		return Reply{}, false
	}
	r := Reply{
		ShortName: text(packet[atShortName:atLongName]),
		LongName:  text(packet[atLongName:atReport]),
		Report:    text(packet[atReport:atPortCount]),
	}
	first := int(packet[atNet]&0x7F)<<8 | int(packet[atSubnet]&0x0F)<<4
	for port := range min(int(packet[atPortCount+1]), maxPorts) {
		if packet[atPortTypes+port]&takesDMX != 0 {
			r.Universes = append(r.Universes, first|int(packet[atOutputs+port]&0x0F))
		}
	}
	return r, true
}

func text(field []byte) string {
	before, _, _ := bytes.Cut(field, []byte{0})
	return string(before)
}
