package preview

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// cells returns the columns that a character takes.
func cells(r rune) int {
	switch kind := width.LookupRune(r).Kind(); {
	case r == '\ufe0f': // it turns the narrow symbol before it into a wide emoji, which takes one more column
		return 1
	case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		return 0
	case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
		return 2
	}
	return 1
}

// cut splits off as much text as fits in some columns, and at least one character.
func cut(text string, columns int) (part, rest string, used int) {
	for at, r := range text {
		if used+cells(r) > columns && at > 0 {
			return text[:at], text[at:], used
		}
		used += cells(r)
	}
	return text, "", used
}

// pad cuts or fills a line to some columns.
func pad(text string, columns int) string {
	part, _, used := cut(text, columns)
	return part + strings.Repeat(" ", max(columns-used, 0))
}

// lastLines wraps the latest messages. The very last may take up to mostLines.
func lastLines(messages []message, columns, mostLines int) (lines []string) {
	for at, m := range slices.Backward(messages) {
		colour := "\x1b[2m"
		if m.fault && at == len(messages)-1 {
			colour = "\x1b[91m"
		}
		var wrapped []string
		for rest := m.text; rest != "" && len(wrapped) <= max(mostLines, logRows); {
			var part string
			part, rest, _ = cut(rest, columns)
			wrapped = append(wrapped, colour+part+plain)
		}
		if len(lines) > 0 && len(lines)+len(wrapped) > logRows {
			break
		}
		lines = append(wrapped, lines...)
	}
	return lines[:min(len(lines), mostLines)]
}
