package timecode

import (
	"github.com/ledseq/ledseq/internal/model/smpte"
	"github.com/ledseq/ledseq/internal/protocol/midi"
)

// A label takes eight quarter frames to send, and each of those pieces has four bits of it. Piece 0 is sent as the frame
// that it names begins, also in reverse, when the pieces come from 7 down.
const (
	mtcPieces        = 8
	quartersPerFrame = 4
)

// MTC puts MIDI Time Code together from messages. Its zero value is ready.
type MTC struct {
	fields  [4]uint8 // frames, seconds, minutes, and hours with the rate
	piece   int      // the last that came
	step    int      // 1 if the pieces of the label under way are rising, -1 if they are falling, and 0 if none is under way
	located *Reading // the last full frame, until a quarter frame follows it
}

// Add takes any message, and reports whether that completes a reading.
func (d *MTC) Add(message midi.Message) (reading Reading, complete bool, err error) {
	switch {
	case message.Kind == midi.QuarterFrame:
		return d.addPiece(int(message.Data[0]>>4&7), message.Data[0]&0xF)
	case message.Kind == midi.SystemExclusive && isFullFrame(message.SysEx):
		return d.addFullFrame(message.SysEx[4:])
	}
	return Reading{}, false, nil
}

// isFullFrame reports whether a system exclusive message begins as a full frame does. Its second byte names a device, and
// senders do not all keep to the 7F that means every one.
func isFullFrame(body []byte) bool {
	return len(body) >= 4 && body[0] == 0x7F && body[2] == 1 && body[3] == 1
}

func (d *MTC) addFullFrame(fields []byte) (reading Reading, complete bool, err error) {
	if len(fields) != len(d.fields) {
		return Reading{}, false, ErrMalformed
	}
	reading, err = readFields([4]uint8{fields[3], fields[2], fields[1], fields[0]})
	if err != nil {
		return Reading{}, false, err
	}
	reading.Kind = Located
	d.located = new(reading)
	d.step = 0
	return reading, true, nil
}

func (d *MTC) addPiece(piece int, value uint8) (reading Reading, complete bool, err error) {
	shift := 4 * (piece % 2)
	d.fields[piece/2] = d.fields[piece/2]&^(0xF<<shift) | value<<shift
	follows := d.step != 0 && piece == d.piece+d.step
	d.piece = piece
	isLast := follows && (piece == 0 || piece == mtcPieces-1)
	switch {
	case isLast:
		d.step = 0
		reading, err = readFields(d.fields)
		reading.Past = float64(piece) / quartersPerFrame
		return reading, err == nil, err
	case follows:
	case piece == 0:
		d.step = 1
	case piece == mtcPieces-1:
		d.step = -1
	default: // a piece has been lost, and with it the label
		d.step = 0
	}
	if d.located == nil {
		return Reading{}, false, nil
	}
	reading = *d.located
	reading.Kind = Started
	d.located = nil
	return reading, true, nil
}

// readFields reads frames, seconds, minutes and hours. It ignores the bits that MTC keeps in reserve.
func readFields(fields [4]uint8) (Reading, error) {
	label := smpte.Label{Frames: fields[0] & 0x1F, Seconds: fields[1] & 0x3F, Minutes: fields[2] & 0x3F, Hours: fields[3] & 0x1F}
	rate := smpte.Rate(fields[3] >> 5 & 3)
	if !rate.Has(label) {
		return Reading{}, ErrMalformed
	}
	return Reading{Label: label, Rate: rate}, nil
}
