package luasrc

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/yuin/gopher-lua/parse"
)

// scanned is a file after one pass over its tokens.
type scanned struct {
	text           string // with numbers and strings as gopher-lua reads them rightly
	localFunctions []bool // for each "local", whether "function" follows
	nesting
	lines int
}

// foreign is what other languages have and Lua lacks, the longest first.
var foreign = []struct{ text, cure string }{
	{"!=", "write ~="}, {"&&", "write 'and'"}, {"||", "write 'or'"}, {"**", "write ^"}, {"++", "write x = x + 1"},
	{"+=", "write x = x + y"}, {"-=", "write x = x - y"}, {"*=", "write x = x * y"}, {"/=", "write x = x / y"},
	{"//", "write math.floor(a / b), or -- for a comment"}, {"/*", "start a comment with --"},
	{"<<", "write bit.lshift(x, n), or multiply by 2 ^ n"}, {">>", "write bit.rshift(x, n), or math.floor(x / 2 ^ n)"}, {"<const>", "leave it out"},
	{"&", "write bit.band(a, b) for bits, or 'and' for tests"}, {"|", "write bit.bor(a, b) for bits, or 'or' for tests"}, {"!", "write 'not'"},
	{"?", "write test and a or b"}, {"“", `use straight quotes: "`}, {"”", `use straight quotes: "`},
	{"‘", "use straight quotes: '"}, {"’", "use straight quotes: '"}, {"–", "use a plain minus: -"}, {"−", "use a plain minus: -"},
}

// QuoteColour is the cure for #ff8800, which Lua takes for the length of a name.
const QuoteColour = `put a colour in quotes, as in "#ff8800"`

// IsColour reports whether a word is three or six hexadecimal digits.
func IsColour(word string) bool {
	return (len(word) == 3 || len(word) == 6) && strings.Trim(word, "0123456789abcdefABCDEF") == ""
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }
func isWord(c byte) bool  { return isDigit(c) || c == '_' || c|0x20 >= 'a' && c|0x20 <= 'z' }

func scan(text string) *scanned {
	s := &scanned{}
	line := 1
	last := ""
	var out strings.Builder
	for rest := text; rest != ""; {
		size, written := nextToken(rest, line)
		word := rest[:size]
		out.WriteString(written)
		if written != "" && !strings.ContainsAny(written[:1], " \t\n") {
			s.note(word, last, line)
			last, s.lines = word, line
		} else {
			s.space(word)
		}
		line += strings.Count(word, "\n")
		rest = rest[size:]
	}
	if line > lineMask {
		refuse(0, "it has over a million lines", "split it into files, and require them")
	}
	s.text = out.String()
	return s
}

// nextToken returns the length of the token, space or comment that text starts with, and how to write it.
func nextToken(text string, line int) (int, string) {
	newlines := func(size int) (int, string) {
		return size, " " + strings.Repeat("\n", strings.Count(text[:size], "\n"))
	}
	switch c := text[0]; {
	case strings.HasPrefix(text, "--"):
		if size := longBracket(text[2:], line, "comment"); size > 0 {
			return newlines(2 + size)
		}
		comment, _, _ := strings.Cut(text, "\n")
		return newlines(len(comment))
	case c == '"' || c == '\'':
		return quoted(text, line)
	case isDigit(c) || c == '.' && len(text) > 1 && isDigit(text[1]):
		return numeral(text, line)
	case isWord(c):
		size := 1
		for size < len(text) && isWord(text[size]) {
			size++
		}
		return size, text[:size]
	case c == '#' && len(text) > 1 && isDigit(text[1]):
		if digits := text[1 : len(text)-len(strings.TrimLeft(text[1:], "0123456789abcdefABCDEF"))]; IsColour(digits) {
			refuse(line, "#"+digits+" is not in quotes", QuoteColour)
		}
	case strings.HasPrefix(text, ".."):
		return 2, ".."
	case strings.HasPrefix(text, "\u00a0"): // pasted from a web page
		return 2, " "
	case c == '\f' || c == '\v':
		return 1, " "
	case c == ' ' || c == '\n' || c == '\t' || c == ',':
		return 1, text[:1]
	}
	if size := longBracket(text, line, "string"); size > 0 {
		return size, text[:size]
	}
	for _, f := range foreign {
		if strings.HasPrefix(text, f.text) {
			refuse(line, fmt.Sprintf("Lua has no '%s'", f.text), f.cure)
		}
	}
	if r, _ := utf8.DecodeRuneInString(text); r > '~' || r < ' ' {
		refuse(line, fmt.Sprintf("%q cannot stand outside a string or comment", r), "delete it, or put the text in quotes")
	}
	return 1, text[:1]
}

// longBracket returns the length of the [[...]] that text starts with, or 0.
func longBracket(text string, line int, what string) int {
	if !strings.HasPrefix(text, "[") {
		return 0
	}
	after := strings.TrimLeft(text[1:], "=")
	if !strings.HasPrefix(after, "[") {
		return 0
	}
	closer := "]" + text[1:len(text)-len(after)] + "]"
	end := strings.Index(after, closer)
	if end < 0 {
		refuse(line, "this "+what+" is never closed", "end it with "+closer)
	}
	return len(text) - len(after) + end + len(closer)
}

func quoted(text string, line int) (int, string) {
	for at := 1; at < len(text) && text[at] != '\n'; at++ {
		if text[at] == text[0] {
			return at + 1, text[:at+1]
		} else if text[at] == '\\' && at+1 < len(text) {
			at++
			if isDoubtfulEscape(text[at]) {
				r, _ := utf8.DecodeRuneInString(text[at:])
				refuse(line, fmt.Sprintf(`Lua 5.1 has no escape \%c`, r), `write \\ for a backslash, or a byte in decimal, as in \65`)
			} else if digits := text[at:min(at+3, len(text))]; len(digits) == 3 && strings.Trim(digits, "0123456789") == "" && digits > "255" {
				refuse(line, `the escape \`+digits+" is more than a byte", "use 0 to 255")
			}
		}
	}
	refuse(line, "this string is never closed", "end it with "+text[:1]+" on the same line")
	return 0, ""
}

// isDoubtfulEscape reports whether a backslash before a byte is refused. Lua 5.1 drops any that it does not
// know. That is harmless before punctuation, but "\x41" or "art\logo" would not be what was meant.
func isDoubtfulEscape(c byte) bool {
	return c >= utf8.RuneSelf || isWord(c) && !isDigit(c) && !strings.ContainsRune("abfnrtv_", rune(c))
}

func numeral(text string, line int) (int, string) {
	size := 1
	hex := len(text) > 1 && text[1]|0x20 == 'x'
	for size < len(text) && (isWord(text[size]) || text[size] == '.' || !hex && text[size-1]|0x20 == 'e' && (text[size] == '-' || text[size] == '+')) {
		size++
	}
	value, ok := ParseNumber(text[:size])
	if !ok {
		refuse(line, fmt.Sprintf("'%.40s' is not a number", text[:size]), "write one such as 12, 0.5, 4e6 or 0xff, with a space before any '..'")
	} else if math.IsInf(value, 0) {
		return size, "(1/0)"
	}
	return size, strconv.FormatFloat(value, 'g', -1, 64)
}

// ParseNumber reads a number as Lua does: in decimal or hexadecimal, with spaces around it.
func ParseNumber(text string) (float64, bool) {
	text = strings.ToLower(strings.TrimSpace(text))
	if strings.ContainsAny(text, "_n") { // Go's own spellings, "inf" and "nan" among them
		return 0, false
	}
	if strings.HasPrefix(strings.TrimLeft(text, "+-"), "0x") && !strings.Contains(text, "p") {
		text += "p0"
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil || math.IsInf(value, 0)
}

func (s *scanned) note(word, last string, line int) {
	if last == "local" {
		s.localFunctions = append(s.localFunctions, word == "function")
	}
	s.token(word, line)
}

// explain words the parser's error.
func (s *scanned) explain(err *parse.Error) {
	s.refuseHabit(err.Pos.Line)
	s.refuseHabit(err.Pos.Line - 1) // the parser may only object to what follows
	if open := s.leftOpen(); open != nil && (err.Pos.Line == parse.EOF || open.outdent <= err.Pos.Line) {
		s.refuseHabit(open.line)
		s.refuseElseIf(open.line, open.outdent)
		refuse(open.line, fmt.Sprintf("the '%s' on this line is not closed", open.text),
			fmt.Sprintf("add its '%s'; by the indentation, that belongs before line %d", closers[open.text], open.outdent))
	}
	closing := func(t *opener) string {
		return fmt.Sprintf("close the '%s' of line %d with '%s'", t.text, t.line, closers[t.text])
	}
	if err.Pos.Line == parse.EOF {
		if len(s.unclosed) == 0 {
			refuse(s.lines, "the file ends in the middle of a statement", "finish it")
		}
		open := s.unclosed[len(s.unclosed)-1]
		s.refuseHabit(open.line)
		s.refuseElseIf(open.line, s.lines)
		refuse(s.lines, "the file ends too soon", closing(open))
	}
	cure := "look just before it for a missing comma, operator, 'then' or 'do'"
	switch {
	case s.mismatch != nil && s.mismatchLine == err.Pos.Line && slices.Contains([]string{")", "}", "]", "end", "until"}, err.Token):
		cure = "first " + closing(s.mismatch)
	case err.Token == "=":
		cure = "compare with ==, and put a function's options in braces"
	case err.Token == "~":
		refuse(err.Pos.Line, "Lua has no '~'", "write ~= to compare, or 'not'")
	case err.Token == ":":
		cure = `put a time in quotes, as in "1:30", and give a key its value with =`
	case err.Token == "#":
		cure = QuoteColour
	case err.Token == "end":
		cure = "look for an 'end' too many, or an unfinished statement before it"
	}
	refuse(err.Pos.Line, fmt.Sprintf("'%.40s' is not expected here", err.Token), cure)
}
