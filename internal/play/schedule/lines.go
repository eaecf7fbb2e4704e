package schedule

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/internal/text/fault"
)

var quoted = regexp.MustCompile(`--.*|"(?:\\.|[^"])*"|'(?:\\.|[^'])*'`) // or a comment

// literal is where a text is written in quotes: its line, and its number among that line's.
type literal struct{ line, number int }

func (a literal) compare(b literal) int { return cmp.Or(a.line-b.line, a.number-b.number) }

// lineFinder says where the texts of a list are written. Lua keeps no lines for values.
type lineFinder struct {
	literals map[string][]literal
	key      fault.Pos // of the list's key
	from     literal   // just after the last text that was found
}

func (l *loader) linesFrom(key fault.Pos) *lineFinder {
	if l.literals[key.File] == nil {
		literals := map[string][]literal{}
		for i, line := range l.Lines(key.File) {
			for number, found := range quoted.FindAllString(line, -1) {
				if found[0] != '-' {
					text := strings.ReplaceAll(found[1:len(found)-1], `\\`, `\`)
					literals[text] = append(literals[text], literal{i + 1, number})
				}
			}
		}
		l.literals[key.File] = literals
	}
	return &lineFinder{l.literals[key.File], key, literal{line: key.Line}}
}

// next returns the line of the list's next text: the first from here on that has it, or else the last
// before, or for a text that was computed that of the key.
func (f *lineFinder) next(text string) fault.Pos {
	places := f.literals[text]
	if len(places) == 0 {
		return f.key
	}
	at, _ := slices.BinarySearchFunc(places, f.from, literal.compare)
	f.from = places[min(at, len(places)-1)]
	f.from.number++
	return fault.Pos{File: f.key.File, Line: f.from.line}
}
