package syncpacket

import (
	"bytes"
	"encoding/binary"
	"net/netip"
)

const (
	pingVersion = 3
	// minPingBytes is the body of version 1, which ends before the channel ranges.
	minPingBytes = 169
)

// System is the type of the machine that a ping is from.
type System uint8

// The systems that ledseq tells apart, by their numbers in the protocol.
const (
	SystemFPP   System = 0x01 // Falcon Player on no particular board
	SystemOther System = 0xC0
	SystemWLED  System = 0xFB

	firstController System = 0x80
)

// IsFPP reports whether a system is Falcon Player, on any board.
func (s System) IsFPP() bool { return s >= SystemFPP && s < firstController }

// ModeRemote is the mode of a system that follows a leader.
const ModeRemote = 0x08

// Ledseq is what a follower gives as its hardware and its version.
const Ledseq = "ledseq"

// Ping is the packet by which a system makes itself known. Its texts are as they came from the network.
type Ping struct {
	Discover bool // it asks every system to answer with a ping of its own
	System   System
	Mode     uint8
	Address  netip.Addr // IPv4; not valid in a question from a program that is not to be listed
	Hostname string
	Version  string
	Hardware string
	Ranges   string // the channels that it puts out, from 0, such as "0-455,512-1024"
}

// pingFields is a ping's body, in wire order. Each text ends in a zero byte.
type pingFields struct {
	PingVersion  uint8
	Discover     bool
	System       System
	Major, Minor uint16
	Mode         uint8
	Address      [4]byte
	Hostname     [65]byte
	Version      [41]byte
	Hardware     [41]byte
	Ranges       [121]byte
	_            [14]byte
}

// Encode returns the packet's bytes. A text that is too long is cut short.
func (p Ping) Encode() []byte {
	fields := pingFields{PingVersion: pingVersion, Discover: p.Discover, System: p.System, Mode: p.Mode}
	if p.Address.Is4() {
		fields.Address = p.Address.As4()
	}
	putText(fields.Hostname[:], p.Hostname)
	putText(fields.Version[:], p.Version)
	putText(fields.Hardware[:], p.Hardware)
	putText(fields.Ranges[:], p.Ranges)
	body, _ := binary.Append(nil, binary.BigEndian, fields) // it cannot fail, as the fields have a fixed size
	return withHeader(typePing, body)
}

// DecodePing reads a ping of any version. It returns false for any other packet.
func DecodePing(data []byte) (Ping, bool) {
	packetType, body, ok := cutHeader(data)
	if !ok || packetType != typePing || len(body) < minPingBytes {
		return Ping{}, false
	}
	var fields pingFields
	padded := make([]byte, binary.Size(fields))
	copy(padded, body)
	_, _ = binary.Decode(padded, binary.BigEndian, &fields) // it cannot fail, as the size is right
	p := Ping{
		Discover: fields.Discover, System: fields.System, Mode: fields.Mode,
		Hostname: text(fields.Hostname[:]), Version: text(fields.Version[:]), Hardware: text(fields.Hardware[:]),
	}
	if len(body) > minPingBytes {
		p.Ranges = text(fields.Ranges[:])
	}
	if fields.Address != [4]byte{} {
		p.Address = netip.AddrFrom4(fields.Address)
	}
	return p, true
}

func putText(field []byte, text string) { copy(field[:len(field)-1], text) }

func text(field []byte) string {
	before, _, _ := bytes.Cut(field[:len(field)-1], []byte{0})
	return string(before)
}
