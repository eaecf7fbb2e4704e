// Package syncpacket reads and writes the packets of Falcon Player's MultiSync.
//
// The protocol's own sync packet gives a file's name and a float32 time. That cannot say that a show is
// paused, and is coarser than a frame after two days. So ledseq adds a [Bulletin], which travels as a plugin's
// packet that other players ignore. docs/sync.md has its layout.
package syncpacket

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"net/netip"
)

// Port is the protocol's UDP port.
const Port = 32320

// Group is where packets for every system are sent.
var Group = netip.AddrPortFrom(netip.MustParseAddr("239.70.80.80"), Port)

const (
	magic        = "FPPD"
	headerBytes  = 7 // the magic, the type, and the body's length in two bytes
	maxNameBytes = 1024
	maxSeconds   = 1e9 // the largest time that a packet may hold: 31 years
)

// The types of packet.
const (
	typeSync   = 1
	typeBlank  = 3
	typePing   = 4
	typePlugin = 5
)

// Action is what a [Sync] packet asks of a follower.
type Action uint8

// The actions, by their numbers in the protocol.
const (
	ActionStart Action = iota
	ActionStop
	ActionSync
	ActionOpen
)

// The kinds of file that a sync packet can be about.
const (
	kindSequence = 0
	kindMedia    = 1
)

// ErrMalformed is the error for bytes that are not a valid packet.
var ErrMalformed = errors.New("malformed")

// Sync is a sync packet about a sequence.
type Sync struct {
	Action  Action
	Frame   uint32
	Seconds float32
	Name    string // the file; a stop may leave it out
}

// syncFields is the start of a sync packet's body, in wire order. The file's name follows it.
type syncFields struct {
	Action  Action
	Kind    uint8
	Frame   uint32
	Seconds float32
}

// Message is a packet that has been read. At most one field is set. A valid packet that says nothing of a show,
// such as a sync for media or a ping, is the zero Message. [DecodePing] reads pings.
type Message struct {
	Sync     *Sync
	Bulletin *Bulletin
	Blank    bool
}

// Blank returns the packet that tells followers to go dark.
func Blank() []byte { return withHeader(typeBlank, nil) }

// Encode returns the packet's bytes.
func (s Sync) Encode() []byte {
	fields := syncFields{Action: s.Action, Kind: kindSequence, Frame: s.Frame, Seconds: s.Seconds}
	return withHeader(typeSync, appendNamed(nil, fields, s.Name))
}

// Time returns the show's time in seconds. As in Falcon Player, a packet's seconds override its frame number.
func (s Sync) Time(fps float64) float64 {
	if s.Seconds > 0.0001 {
		return float64(s.Seconds)
	}
	return min(float64(s.Frame)/fps, maxSeconds)
}

// Decode reads one packet.
func Decode(data []byte) (Message, error) {
	packetType, body, ok := cutHeader(data)
	if !ok || packetType == typePing && len(body) < minPingBytes {
		return Message{}, ErrMalformed
	}
	switch packetType {
	case typeBlank:
		return Message{Blank: true}, nil
	case typeSync:
		return decodeSync(body)
	case typePlugin:
		if rest, ours := bytes.CutPrefix(body, []byte(bulletinStart)); ours {
			return decodeBulletin(rest)
		}
	}
	return Message{}, nil
}

func decodeSync(body []byte) (Message, error) {
	var fields syncFields
	name, _, ok := cutNamed(body, &fields)
	known := fields.Action <= ActionOpen && fields.Kind <= kindMedia
	inRange := math.Abs(float64(fields.Seconds)) <= maxSeconds // false for NaN
	named := name != "" || fields.Action == ActionStop
	if !ok || !known || !inRange || !named {
		return Message{}, ErrMalformed
	}
	if fields.Kind == kindMedia {
		return Message{}, nil
	}
	return Message{Sync: &Sync{Action: fields.Action, Frame: fields.Frame, Seconds: fields.Seconds, Name: name}}, nil
}

// cutHeader reads what withHeader wrote.
func cutHeader(data []byte) (packetType byte, body []byte, ok bool) {
	if len(data) < headerBytes || string(data[:len(magic)]) != magic {
		return 0, nil, false
	}
	body = data[headerBytes:]
	return data[4], body, int(binary.LittleEndian.Uint16(data[5:])) == len(body)
}

// withHeader returns a whole packet.
func withHeader(packetType byte, body []byte) []byte {
	packet := append([]byte(magic), packetType)
	packet = binary.LittleEndian.AppendUint16(packet, uint16(len(body)))
	return append(packet, body...)
}

// appendNamed appends fields, and then a name that ends in a zero byte.
func appendNamed[T syncFields | ActFields | LookFields](body []byte, fields T, name string) []byte {
	body, _ = binary.Append(body, binary.LittleEndian, fields) // it cannot fail, as the fields have a fixed size
	body = append(body, name[:min(len(name), maxNameBytes)]...)
	return append(body, 0)
}

// cutNamed reads what appendNamed wrote, and returns the bytes that follow it.
func cutNamed[T syncFields | ActFields | LookFields](body []byte, fields *T) (name string, rest []byte, ok bool) {
	size, err := binary.Decode(body, binary.LittleEndian, fields)
	text, rest, ended := bytes.Cut(body[size:], []byte{0})
	return string(text), rest, err == nil && ended && len(text) <= maxNameBytes
}
