// Package multisync keeps several players in step by Falcon Player's MultiSync, as leader or follower.
//
// The protocol's own packets give a file's name and a float32 time, which cannot say that a show is paused,
// and is coarser than a frame after two days. So a leader also sends a bulletin, as a plugin's packet, which
// other players pass over. A follower that gets bulletins heeds nothing else. docs/sync.md has its layout.
package multisync

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
)

const (
	magic       = "FPPD"
	headerBytes = 7
	longestName = 1024 // bytes
	mostSeconds = 1e9  // that any time may be; 31 years
)

// The types of packet.
const (
	typeSync   = 1
	typeBlank  = 3
	typePlugin = 5
)

// The actions of a sync packet.
const (
	actionStart = iota
	actionStop
	actionSync
	actionOpen
)

const kindSequence, kindMedia = 0, 1

var errMalformed = errors.New("malformed")

// syncFields start the body of a sync packet, and the file's name follows.
type syncFields struct {
	Action, Kind uint8
	Frame        uint32
	Seconds      float32
}

type syncPacket struct {
	syncFields
	name string
}

// message is a packet that has been read. One of no concern here, such as a ping, is the zero message.
type message struct {
	sync     *syncPacket
	bulletin *bulletin
	blank    bool
}

func wrap(packetType byte, body []byte) []byte {
	return append(binary.LittleEndian.AppendUint16(append([]byte(magic), packetType), uint16(len(body))), body...)
}

// appendNamed appends fields, and then a name that ends in a zero.
func appendNamed[T syncFields | actFields](body []byte, fields T, name string) []byte {
	body, _ = binary.Append(body, binary.LittleEndian, fields) // they have a fixed size
	return append(append(body, name[:min(len(name), longestName)]...), 0)
}

func cutNamed[T syncFields | actFields](body []byte, fields *T) (name string, rest []byte, ok bool) {
	size, err := binary.Decode(body, binary.LittleEndian, fields)
	text, rest, ended := bytes.Cut(body[size:], []byte{0})
	return string(text), rest, err == nil && ended && len(text) <= longestName
}

func (s syncPacket) encode() []byte { return wrap(typeSync, appendNamed(nil, s.syncFields, s.name)) }

func decode(data []byte) (m message, err error) {
	if len(data) < headerBytes || string(data[:4]) != magic || int(binary.LittleEndian.Uint16(data[5:])) != len(data)-headerBytes {
		return m, errMalformed
	}
	switch body := data[headerBytes:]; data[4] {
	case typeBlank:
		m.blank = true
	case typePlugin:
		if rest, ours := bytes.CutPrefix(body, []byte(bulletinStart)); ours {
			m.bulletin, err = decodeBulletin(rest)
		}
	case typeSync:
		var s syncPacket
		var ok bool
		s.name, _, ok = cutNamed(body, &s.syncFields)
		if !ok || s.Action > actionOpen || s.Kind > kindMedia || !(math.Abs(float64(s.Seconds)) <= mostSeconds) || s.name == "" && s.Action != actionStop {
			return m, errMalformed
		} else if s.Kind == kindSequence {
			m.sync = &s
		}
	}
	return m, err
}

// time returns the show time in seconds. A packet's seconds override its frame number, as in Falcon Player.
func (s syncFields) time(fps float64) float64 {
	if s.Seconds > 0.0001 {
		return float64(s.Seconds)
	}
	return min(float64(s.Frame)/fps, mostSeconds)
}
