// Package font turns text into columns of dots, in a proportional font for LED matrices.
package font

import (
	"cmp"
	_ "embed"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Height is the number of rows: seven for capitals, and one for descenders.
const Height = 8

// drawing is blocks with an empty line between them. A block is a line of characters, and then
// Height lines that draw each below its name, with # for a lit dot.
//
//go:embed glyphs.txt
var drawing string

var glyphs = sync.OnceValue(func() map[rune][]byte {
	all := map[rune][]byte{}
	for lines := range strings.SplitSeq(strings.ReplaceAll(drawing, "\r", ""), "\n\n") {
		block := strings.Split(lines, "\n")
		for at, name := range strings.Fields(block[0]) {
			columns := make([]byte, len(strings.Fields(block[1])[at]))
			for row := range Height {
				for column, dot := range strings.Fields(block[1+row])[at] {
					if dot == '#' {
						columns[column] |= 1 << row
					}
				}
			}
			if name == "space" {
				name = " "
			}
			all[[]rune(name)[0]] = columns
		}
	}
	return all
})

// standIns is for the characters that Unicode does not take apart into a plain one and marks.
var standIns = map[rune]string{
	'‘': "'", '’': "'", '‚': ",", '‛': "'", '′': "'", '´': "'", 'ʼ': "'",
	'“': `"`, '”': `"`, '„': `"`, '‟': `"`, '″': `"`, '«': `"`, '»': `"`,
	'−': "-", '…': "...", '×': "x", '\t': " ", '❤': "♥", '⭐': "★",
	'Ø': "O", 'Ł': "L", 'ł': "l", 'Đ': "D", 'đ': "d", 'Ħ': "H", 'ħ': "h", 'Ŧ': "T", 'ŧ': "t", 'ı': "i",
	'Æ': "AE", 'æ': "ae", 'Œ': "OE", 'œ': "oe", 'ẞ': "SS",
}

// Columns draws text: a byte a column, with bit 0 the top row. There is one blank column between
// letters, and none at the ends. Characters with no glyph are left out, and missing is the first
// of them, or 0.
func Columns(text string) (columns []byte, missing rune) {
	for _, r := range norm.NFC.String(text) {
		plain, ok := spell(r)
		if !ok {
			missing = cmp.Or(missing, r, '␀') // a NUL cannot stand for itself
		}
		for _, letter := range plain {
			if len(columns) > 0 {
				columns = append(columns, 0)
			}
			columns = append(columns, glyphs()[letter]...)
		}
	}
	return columns, missing
}

// spell returns r in characters that have glyphs.
func spell(r rune) (plain string, ok bool) {
	switch {
	case glyphs()[r] != nil:
		return string(r), true
	case standIns[r] != "":
		return standIns[r], true
	case unicode.Is(unicode.Pd, r):
		return "-", true
	case unicode.Is(unicode.Zs, r):
		return " ", true
	case unicode.In(r, unicode.Mn, unicode.Cf): // loose accents, emoji selectors, soft hyphens
		return "", true
	}
	if parts := []rune(norm.NFD.String(string(r))); len(parts) > 1 && unicode.Is(unicode.Latin, r) {
		return spell(parts[0])
	}
	return "", false
}
