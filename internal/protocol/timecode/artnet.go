package timecode

import (
	"bytes"

	"github.com/ledseq/ledseq/internal/model/smpte"
)

// artHeader is Art-Net's name, and then the opcode 0x9700 with its low byte first.
const artHeader = "Art-Net\x00\x00\x97"

// The offsets of an ArtTimeCode packet's fields, each of which is one byte.
const (
	artStream = 13 + iota
	artFrames
	artSeconds
	artMinutes
	artHours
	artRate
	artLength
)

// IsArtTimeCode reports whether a packet has the header of an ArtTimeCode.
func IsArtTimeCode(packet []byte) bool { return bytes.HasPrefix(packet, []byte(artHeader)) }

// ReadArtTimeCode reads an ArtTimeCode packet. stream tells apart several timecodes on one network, and 0 is the main one.
func ReadArtTimeCode(packet []byte) (reading Reading, stream uint8, err error) {
	if !IsArtTimeCode(packet) || len(packet) < artLength {
		return Reading{}, 0, ErrMalformed
	}
	label := smpte.Label{Hours: packet[artHours], Minutes: packet[artMinutes], Seconds: packet[artSeconds], Frames: packet[artFrames]}
	rate := smpte.Rate(packet[artRate])
	if rate > smpte.Rate30 || !rate.Has(label) {
		return Reading{}, 0, ErrMalformed
	}
	return Reading{Label: label, Rate: rate, Kind: Stated}, packet[artStream], nil
}
