package midi

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// The kinds of control that an [Address] can name. The last two belong to Show Control.
const (
	Note       = "note"
	Controller = "cc"
	Program    = "program"
	Bend       = "bend"
	Macro      = "macro"
	Fader      = "fader"
)

// AnyNumber is the number of an address that has none.
const AnyNumber = -1

const addressCure = `write it as "note 60", "cc 7", "program 3" or "bend", and then perhaps "channel 2"`

var addressPattern = regexp.MustCompile(`^(note|cc|program|bend|macro|fader)(?: ?(\d{1,9}))?(?: (?:channel|ch) ?(\d{1,9}))?$`)

// Address names a control, as a rig writes it: "cc 7", or "note 60 channel 2".
type Address struct {
	Control string
	Number  int // or AnyNumber
	Channel int // 1 to 16, or 0 for any
}

// ParseAddress reads an address. If that is wrong, cure says what to write.
func ParseAddress(text string) (a Address, cure string) {
	match := addressPattern.FindStringSubmatch(strings.Join(strings.Fields(strings.ToLower(text)), " "))
	if match == nil {
		return Address{}, addressCure
	}
	a = Address{Control: match[1], Number: AnyNumber}
	if match[2] != "" {
		a.Number, _ = strconv.Atoi(match[2]) // the pattern allows only what fits
	}
	a.Channel, _ = strconv.Atoi(match[3]) // none gives 0
	maxNumber := 127
	if a.Control == Fader {
		maxNumber = MaxWide
	}
	switch {
	case a.Control == Bend && a.Number != AnyNumber:
		return Address{}, `pitch bend has no number; write "bend", or "bend channel 2"`
	case a.Number > maxNumber, a.Number == AnyNumber && (a.Control == Controller || a.IsShowControl()):
		return Address{}, fmt.Sprintf("give %s a number from 0 to %d", a.Control, maxNumber)
	case match[3] != "" && a.IsShowControl():
		return Address{}, "leave the channel out, since Show Control has none"
	case match[3] != "" && (a.Channel < 1 || a.Channel > 16):
		return Address{}, "give a channel from 1 to 16"
	}
	return a, ""
}

// IsShowControl reports whether the address is reached by Show Control, and not on a channel.
func (a Address) IsShowControl() bool { return a.Control == Macro || a.Control == Fader }

func (a Address) String() string {
	text := a.Control
	if a.Number != AnyNumber {
		text += " " + strconv.Itoa(a.Number)
	}
	if a.Channel != 0 {
		text += " channel " + strconv.Itoa(a.Channel)
	}
	return text
}
