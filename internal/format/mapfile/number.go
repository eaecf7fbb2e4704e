package mapfile

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// number reads a decimal number. One too large to hold is infinite, so that it meets a limit.
func number(text string) (float64, bool) {
	for i := range len(text) { // ParseFloat also takes "NaN", "Inf" and hexadecimal
		if c := text[i]; (c < '0' || c > '9') && strings.IndexByte("+-.eE", c) < 0 {
			return 0, false
		}
	}
	if text == "" {
		return 0, false
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil || errors.Is(err, strconv.ErrRange)
}

// whole reads a whole number, which may be spelt "3.0". A huge one is cut to a size that is past
// every limit but still fits a 32-bit int.
func whole(text string) (int, bool) {
	value, ok := number(strings.TrimSpace(text))
	return int(max(-1e9, min(value, 1e9))), ok && value == math.Trunc(value)
}

// coordinate reads text as a coordinate, or says what is wrong with it.
func coordinate(text string) (value float64, problem, cure string) {
	value, ok := number(text)
	switch {
	case !ok:
		return 0, "is not a number", "write one such as -12.5, with no unit or thousands separator"
	case math.Abs(value) > mostCoordinate:
		return 0, "is over the limit of 1e9", "use a larger unit"
	}
	return value, "", ""
}
