package midi

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
)

// The numbers of MIDI Show Control 1.1.1.
const (
	FirstGroup  = 0x70 // the id of group 1, of 15; lower ids are of single devices
	AllCall     = 0x7F // the id that every device obeys
	Lighting    = 0x01 // the format of lighting in general
	AllFormats  = 0x7F
	GrandMaster = 510 // as the control of a SET

	realTimeID    = 0x7F
	showControlID = 0x02
	timeBytes     = 5
)

// ShowCommand is what a message of Show Control asks for.
type ShowCommand byte

// The commands whose data is read.
const (
	ShowGo          ShowCommand = 0x01
	ShowStop        ShowCommand = 0x02
	ShowResume      ShowCommand = 0x03
	ShowTimedGo     ShowCommand = 0x04
	ShowLoad        ShowCommand = 0x05
	ShowSet         ShowCommand = 0x06
	ShowFire        ShowCommand = 0x07
	ShowAllOff      ShowCommand = 0x08
	ShowRestore     ShowCommand = 0x09
	ShowReset       ShowCommand = 0x0A
	ShowStandbyNext ShowCommand = 0x11
	ShowStandbyBack ShowCommand = 0x12
)

// ShowControl is a message of MIDI Show Control. Its command says which of the later fields it has.
type ShowControl struct {
	ID, Format int
	Command    ShowCommand

	Cue, List string  // digits and dots; empty if not given
	Fade      float64 // seconds, of a TIMED_GO
	Number    int     // the macro of a FIRE, or the control of a SET
	Value     int     // of a SET, 0 to 16383
}

var errShort = errors.New("it is too short")

// IsShowControl reports whether a message is meant as Show Control.
func (m Message) IsShowControl() bool {
	return len(m.SysEx) >= 3 && m.SysEx[0] == realTimeID && m.SysEx[2] == showControlID
}

// ShowControl reads a message for which [Message.IsShowControl] is true.
func (m Message) ShowControl() (s ShowControl, err error) {
	const headBytes = 5
	if len(m.SysEx) < headBytes {
		return s, errShort
	}
	s = ShowControl{ID: int(m.SysEx[1]), Format: int(m.SysEx[3]), Command: ShowCommand(m.SysEx[4])}
	if s.Format == 0 { // an extended format, which is longer, and is not lighting
		s.Command = 0
	}
	err = s.readData(m.SysEx[headBytes:])
	return s, err
}

func (s *ShowControl) readData(data []byte) error {
	if len(data) < map[ShowCommand]int{ShowTimedGo: timeBytes, ShowSet: 4, ShowFire: 1}[s.Command] {
		return errShort
	}
	switch s.Command {
	case ShowTimedGo:
		s.Fade = readSeconds(data)
		return s.readCue(data[timeBytes:])
	case ShowGo, ShowStop, ShowResume:
		return s.readCue(data)
	case ShowLoad:
		if len(data) == 0 || data[0] == 0 {
			return errors.New("it is a LOAD with no cue")
		}
		return s.readCue(data)
	case ShowStandbyNext, ShowStandbyBack:
		return s.readCue(append([]byte{0}, data...)) // these have only a list
	case ShowSet:
		s.Number = wide(data[0], data[1])
		s.Value = wide(data[2], data[3])
	case ShowFire:
		s.Number = int(data[0])
	}
	return nil
}

// readCue reads a cue's number and its list, each ended by a zero. It skips the path that may follow.
func (s *ShowControl) readCue(data []byte) error {
	cue, rest, _ := bytes.Cut(data, []byte{0})
	list, _, _ := bytes.Cut(rest, []byte{0})
	s.Cue = string(cue)
	s.List = string(list)
	for _, number := range []string{s.Cue, s.List} {
		if strings.Trim(number, "0123456789.") != "" || number != "" && strings.Trim(number, ".") == "" {
			return fmt.Errorf("its cue or list %.20q is not a number of digits and dots", number)
		}
	}
	return nil
}

// readSeconds reads hours, minutes, seconds, frames and hundredths of a frame, whose high bits are flags. A negative time gives 0.
func readSeconds(data []byte) float64 {
	const isNegative, hasStatus = 0x40, 0x20 // flags of the frames; a status takes the place of the hundredths
	if data[3]&isNegative != 0 {
		return 0
	}
	frames := float64(data[3] & 0x1F)
	if data[3]&hasStatus == 0 {
		frames += float64(data[4]) / 100
	}
	rate := [...]float64{24, 25, 30, 30}[data[0]>>5&3]
	return float64(3600*int(data[0]&0x1F)+60*int(data[1]&0x3F)+int(data[2]&0x3F)) + frames/rate
}
