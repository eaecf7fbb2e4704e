package luaedit

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Quote returns a text as a Lua string, in the kind of quotes that the file uses first.
func (s *Source) Quote(text string) string {
	return quote(text, cmp.Or(s.firstQuote(0, len(s.tokens)), '"'))
}

// Quote returns a text as a Lua string in double quotes.
func Quote(text string) string { return quote(text, '"') }

// quote leaves every visible character as it is, and writes the bytes of others in decimal, which is the only way that Lua
// 5.1 has.
func quote(text string, mark rune) string {
	var out strings.Builder
	out.WriteRune(mark)
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == mark || r == '\\':
			out.WriteString(`\` + string(r))
		case unicode.IsGraphic(r) && r != utf8.RuneError:
			out.WriteRune(r)
		default:
			for _, b := range []byte(text[:size]) {
				fmt.Fprintf(&out, `\%03d`, b)
			}
		}
		text = text[size:]
	}
	out.WriteRune(mark)
	return out.String()
}
