// Package smpte is the arithmetic of SMPTE timecode: its four rates, and the labels that it gives to frames.
package smpte

import (
	"fmt"
	"regexp"
	"strconv"
)

// Rate says how frames are counted. Its values are the codes that MIDI Time Code and Art-Net both use.
type Rate uint8

// The four rates.
const (
	Rate24 Rate = iota
	Rate25
	RateDrop // 29.97 frames a second, labelled as 30 with some labels left out
	Rate30
)

// Pulldown is how much longer a frame is at 29.97 than at 30, and at 23.976 than at 24.
const Pulldown = 1.001

// droppedLabels is how many labels drop frame leaves out at the start of each minute that is not a multiple of ten.
const droppedLabels = 2

// Labels returns how many labels a second has.
func (r Rate) Labels() int { return [...]int{24, 25, 30, 30}[r] }

// FPS returns the frames in a second of real time.
func (r Rate) FPS() float64 {
	if r == RateDrop {
		return 30 / Pulldown
	}
	return float64(r.Labels())
}

// FramesInDay returns how many frames pass before the labels start again.
func (r Rate) FramesInDay() int { return r.Count(Label{Hours: 24}) }

// Label names a frame.
type Label struct{ Hours, Minutes, Seconds, Frames uint8 }

// Has reports whether a frame can have a label at this rate.
func (r Rate) Has(l Label) bool {
	return l.Hours < 24 && l.Minutes < 60 && l.Seconds < 60 && int(l.Frames) < r.Labels() && !r.drops(l)
}

func (r Rate) drops(l Label) bool {
	return r == RateDrop && l.Minutes%10 != 0 && l.Seconds == 0 && l.Frames < droppedLabels
}

// Count returns how many frames come between midnight and a label. One that drop frame leaves out counts as the next that it has.
func (r Rate) Count(l Label) int {
	if r.drops(l) {
		l.Frames = droppedLabels
	}
	minutes := 60*int(l.Hours) + int(l.Minutes)
	count := (60*minutes+int(l.Seconds))*r.Labels() + int(l.Frames)
	if r == RateDrop {
		count -= droppedLabels * (minutes - minutes/10)
	}
	return count
}

// Label returns that of the frame that comes some frames after midnight, or before it if the count is negative.
func (r Rate) Label(count int) Label {
	day := r.FramesInDay()
	count = (count%day + day) % day
	if r == RateDrop {
		const inShortMinute = 60*30 - droppedLabels
		const inTenMinutes = 10*inShortMinute + droppedLabels
		shortMinutes := 9*(count/inTenMinutes) + max(count%inTenMinutes-droppedLabels, 0)/inShortMinute
		count += droppedLabels * shortMinutes
	}
	seconds := count / r.Labels()
	return Label{uint8(seconds / 3600), uint8(seconds / 60 % 60), uint8(seconds % 60), uint8(count % r.Labels())}
}

// Format writes a label as in 01:00:00:00. Drop frame has a semicolon before the frames, as is the custom.
func (r Rate) Format(l Label) string {
	separator := ':'
	if r == RateDrop {
		separator = ';'
	}
	return fmt.Sprintf("%02d:%02d:%02d%c%02d", l.Hours, l.Minutes, l.Seconds, separator, l.Frames)
}

var labelPattern = regexp.MustCompile(`^(\d\d?)[:;](\d\d)[:;](\d\d)[:;.](\d\d)$`)

// ParseLabel reads hours, minutes, seconds and frames, and reports whether any rate has that label.
func ParseLabel(text string) (Label, bool) {
	found := labelPattern.FindStringSubmatch(text)
	if found == nil {
		return Label{}, false
	}
	field := func(index int) uint8 {
		n, _ := strconv.Atoi(found[index]) // the pattern has made sure of it
		return uint8(n)
	}
	label := Label{field(1), field(2), field(3), field(4)}
	return label, Rate30.Has(label)
}
