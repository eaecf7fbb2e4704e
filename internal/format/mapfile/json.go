package mapfile

import (
	"encoding/json"
	"errors"
	"iter"
	"strings"
)

// skipComments returns the offset of the first byte of text that is in no comment or space.
func skipComments(text string) int {
	at := 0
	for at < len(text) {
		switch rest := text[at:]; {
		case isSpace(rest[0]):
			at++
		case strings.HasPrefix(rest, "\u00a0"): // as pasted from a web page
			at += len("\u00a0")
		case strings.HasPrefix(rest, "//"):
			comment, _, _ := strings.Cut(rest, "\n")
			at += len(comment)
		case strings.HasPrefix(rest, "/*"):
			end := strings.Index(rest[2:], "*/")
			if end < 0 {
				return at
			}
			at += end + len("/**/")
		default:
			return at
		}
	}
	return at
}

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' }

// stringEnd returns the offset just past the string that opens at offset at.
func stringEnd(text string, at int) int {
	for at++; at < len(text) && text[at] != '"'; at++ {
		if text[at] == '\\' {
			at++
		}
	}
	return min(at+1, len(text))
}

// cleanJSON blanks comments and trailing commas, which keeps every line's number, and checks the
// syntax of the rest.
func (r *reader) cleanJSON(text string) (value, error) {
	clean := []byte(text)
	last := 0 // offset of the latest byte that counts
	for at := 0; ; {
		for end := at + skipComments(text[at:]); at < end; at++ {
			if clean[at] != '\n' {
				clean[at] = ' '
			}
		}
		if at == len(text) || strings.HasPrefix(text[at:], "/*") { // a comment that never ends
			break
		}
		if c := text[at]; (c == ']' || c == '}') && clean[last] == ',' {
			clean[last] = ' '
		}
		last = at
		at++
		if text[last] == '"' {
			at = stringEnd(text, last)
		}
	}
	var syntax *json.SyntaxError
	if !json.Valid(clean) && errors.As(json.Unmarshal(clean, &struct{}{}), &syntax) {
		at := max(0, min(int(syntax.Offset), len(text))-1)
		return value{}, r.fail(lineAt(text, at), "mend the JSON there, or export the layout again",
			"it is not valid JSON: %v", syntax)
	}
	return valueAt(string(clean), skipComments(text)), nil
}

// value is a stretch of valid JSON. Walking it builds no tree, so that a list can be counted, and
// refused, before any memory is spent on it.
type value struct {
	file       string
	start, end int
}

func valueAt(file string, start int) value {
	at := start
	if c := file[at]; c != '[' && c != '{' && c != '"' {
		for at < len(file) && !isSpace(file[at]) && file[at] != ',' && file[at] != ']' && file[at] != '}' {
			at++
		}
		return value{file, start, at}
	}
	for depth := 0; at == start || depth > 0; at++ {
		switch file[at] {
		case '"':
			at = stringEnd(file, at) - 1
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		}
	}
	return value{file, start, at}
}

func (v value) exists() bool      { return v.end > 0 }
func (v value) opens(c byte) bool { return v.exists() && v.file[v.start] == c }
func (v value) null() bool        { return v.opens('n') }
func (v value) line() int         { return lineAt(v.file, v.start) }

// text returns the value as written, a string without its quotes.
func (v value) text() string {
	if v.opens('"') {
		return v.file[v.start+1 : v.end-1]
	}
	return v.file[v.start:v.end]
}

// items gives the elements of an array, or an object's keys and values by turns.
func (v value) items() iter.Seq2[int, value] {
	return func(yield func(int, value) bool) {
		for i, at := 0, v.start+1; at < v.end-1; {
			if c := v.file[at]; isSpace(c) || c == ',' || c == ':' {
				at++
				continue
			}
			item := valueAt(v.file, at)
			if !yield(i, item) {
				return
			}
			i++
			at = item.end
		}
	}
}

// member returns the value of key in an object. It does not exist if the key is absent or null.
func (r *reader) member(object value, key string) (value, error) {
	var found, name value
	for i, item := range object.items() {
		switch {
		case i%2 == 0:
			name = item
		case item.null() || !strings.EqualFold(name.text(), key):
		case found.exists():
			return value{}, r.fail(name.line(), "keep one of them", "%q is given twice", key)
		default:
			found = item
		}
	}
	return found, nil
}
