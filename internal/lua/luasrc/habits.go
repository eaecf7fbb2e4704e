package luasrc

import (
	"iter"
	"regexp"
	"strings"
	"sync"
)

// habit is a line of C or JavaScript whose tokens are all Lua's too, so that only the parser objects to it.
type habit struct {
	pattern       *regexp.Regexp
	problem, cure string
}

var habits = sync.OnceValue(func() []habit {
	return []habit{
		{regexp.MustCompile(`(^|\bthen|\belse|\))\s*continue\s*(;|\bend\b|$)`), "Lua has no 'continue'", "write goto next, and ::next:: last in the loop"},
		{regexp.MustCompile(`^\s*(if|while)\s*\(.*\)\s*\{`), "Lua has no braces round a block", "write if test then ... end, or while test do ... end"},
		{regexp.MustCompile(`^\s*for\s*\(`), "a for loop has no brackets in Lua", "write for i = 0, count - 1 do ... end"},
		{regexp.MustCompile(`^\s*(var|let|const|int|float|u?int\d+_t)\s+\w+`), "Lua declares a variable with 'local'", "write local name = value"},
		{regexp.MustCompile(`=\s*\[($|[^\[=])`), "a list is in braces in Lua", "write { 1, 2, 3 }"},
	}
})

var elseIf = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\belse\s+if\b`) })

// codeOf yields the lines from one to another, counted from 1, without their comments.
func (s *scanned) codeOf(first, last int) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		line := 0
		for text := range strings.SplitSeq(s.text, "\n") {
			line++
			code, _, _ := strings.Cut(text, "--")
			if line > last || line >= first && !yield(line, code) {
				return
			}
		}
	}
}

// refuseElseIf words the error of a block that is not closed, if an 'else if' within it has taken its 'end'.
func (s *scanned) refuseElseIf(first, last int) {
	for line, code := range s.codeOf(first, last) {
		if elseIf().MatchString(code) {
			refuse(line, "an 'end' is missing, and 'else if' needs one of its own", "write 'elseif'")
		}
	}
}

// refuseHabit words a syntax error at a line, if that line shows a habit.
func (s *scanned) refuseHabit(line int) {
	for _, code := range s.codeOf(line, line) {
		for _, h := range habits() {
			if h.pattern.MatchString(code) {
				refuse(line, h.problem, h.cure)
			}
		}
	}
}
