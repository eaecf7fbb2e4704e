package playback

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// leadingNumber matches a name that starts with its number, such as "12.5", "12.5 storm" or "LX 12: storm".
var leadingNumber = regexp.MustCompile(`(?i)^(?:(?:q|lx|cue) ?)?(\d+(?:\.\d+)*)\.?(?:$|[\s:)_-])`)

// numberPattern matches a cue's number by itself, such as "12.5".
var numberPattern = regexp.MustCompile(`^\d+(\.\d+)*$`)

// PlainNumber writes a desk's number with no zeros or dots that add nothing, so that "012.500" is "12.5". A number
// with several dots keeps its later parts as they are.
func PlainNumber(number string) string {
	whole, fraction, _ := strings.Cut(number, ".")
	whole = strings.TrimLeft(whole, "0")
	if whole == "" {
		whole = "0"
	}
	if !strings.Contains(fraction, ".") {
		fraction = strings.TrimRight(fraction, "0")
	}
	return strings.TrimRight(whole+"."+fraction, ".")
}

// FindNumber returns which of the names of a kind of thing, such as "cue", a desk means by a number. That is the one which
// starts with the number as it is written, or else with an equal number. Failing those it is the one at that place in the
// list, unless some name's number differs from its place.
func FindNumber(kind string, names []string, number string) (string, error) {
	var same, equal []string
	goesByPlace := true
	for index, name := range names {
		match := leadingNumber.FindStringSubmatch(name)
		switch {
		case name == number:
			return name, nil
		case match == nil:
			continue
		case match[1] == number:
			same = append(same, name)
		case PlainNumber(match[1]) == PlainNumber(number):
			equal = append(equal, name)
		}
		goesByPlace = goesByPlace && PlainNumber(match[1]) == strconv.Itoa(index+1)
	}
	found := same
	if found == nil {
		found = equal
	}
	place, _ := strconv.Atoi(PlainNumber(number)) // a number that is not whole gives 0
	switch {
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return "", fmt.Errorf("%s %s could be %.40q or %.40q, so it is neither; give each its own number", kind, number, found[0], found[1])
	case goesByPlace && place >= 1 && place <= len(names):
		return names[place-1], nil
	}
	return "", fmt.Errorf("the show has no %s numbered %.40s; if one is meant, start its name with that number", kind, number)
}
