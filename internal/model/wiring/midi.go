package wiring

import "github.com/ledseq/ledseq/internal/text/fault"

// MIDI is a device that sends MIDI.
type MIDI struct {
	Pos         fault.Pos
	Device      string       // part of its name, or its path, or "" for the first input
	Controls    []Control    // with addresses such as "cc 7 channel 2"
	ShowControl *ShowControl // nil if that is ignored
	Clock       bool         // its clock gives the tempo
}

// ShowControl says which messages of MIDI Show Control are obeyed.
type ShowControl struct {
	IDs  []int  // of the device and its groups, as they are sent, apart from the all-call; nil for any
	List string // the number of the one cue list that counts; "" for any
}
