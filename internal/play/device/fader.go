package device

import (
	"slices"
	"strconv"

	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/model/wiring"
)

// Scale returns the value of a fader at a position, which is held to 0..1, given its values at those two ends.
func Scale(ends [2]float64, position float64) float64 {
	share := min(max(position, 0), 1)
	value := (1-share)*ends[0] + share*ends[1]
	return min(max(value, min(ends[0], ends[1])), max(ends[0], ends[1])) // rounding must not pass an end
}

// NumberWord writes a number as a word of a command.
func NumberWord(n float64) string {
	if n == 0 {
		n = 0 // turns -0 into 0, since a command reads a value with a sign as a relative change
	}
	return strconv.FormatFloat(n, 'f', -1, 64)
}

// FaderAt returns the command of a control whose Words take a fader, when that is at a position from 0 to 1. The fader spans
// the control's Range. With no Range it spans a param's own range, and gives any other command the position itself.
func FaderAt(control wiring.Control, position float64) ([]Command, error) {
	word := NumberWord(position)
	if control.Range != nil {
		word = NumberWord(Scale(*control.Range, position))
	} else if control.Words[0] == "set" {
		word = NumberWord(100*position) + "%"
	}
	c, problem := command.Read(append(slices.Clone(control.Words), word))
	if problem != nil {
		return nil, problem
	}
	return []Command{{c, true}}, nil
}
