package mapfile

import "strings"

const mostColumns = 1000

// rows splits text into rows of cells. Unlike encoding/csv, it takes runs of spaces as a separator,
// allocates nothing for a row, and bounds a row's cells.
type rows struct {
	text      string // what is left
	separator byte
	nextLine  int

	line     int      // on which the current row starts
	cells    []string // trimmed and unquoted, without the empty ones at the end
	unclosed bool     // a quote in the current row never ends
}

// next moves to the next row that holds anything, and reports whether there is one.
func (t *rows) next() bool {
	for t.text != "" {
		t.line = t.nextLine
		t.cells = t.cells[:0]
		t.unclosed = false
		for more := true; more; {
			var cell string
			cell, more = t.cell()
			if len(t.cells) < mostColumns {
				t.cells = append(t.cells, cell)
			}
		}
		t.nextLine++
		for len(t.cells) > 0 && t.cells[len(t.cells)-1] == "" {
			t.cells = t.cells[:len(t.cells)-1]
		}
		if len(t.cells) > 0 {
			return true
		}
	}
	return false
}

// nextData is next, past comments.
func (t *rows) nextData() bool {
	for t.next() {
		if !t.isComment() {
			return true
		}
	}
	return false
}

// isComment tells "# note" and "#1,2" from a row that opens with a spreadsheet's "#N/A".
func (t *rows) isComment() bool {
	first := t.cells[0]
	if strings.HasPrefix(first, "//") || first == "#" || strings.HasPrefix(first, "# ") {
		return true
	}
	_, commentedOut := decimal(strings.TrimPrefix(first, "#"))
	return strings.HasPrefix(first, "#") && (len(t.cells) == 1 || commentedOut)
}

// cell takes one cell, and reports whether the row has more.
func (t *rows) cell() (cell string, more bool) {
	text := t.text
	for text != "" && (text[0] == ' ' || text[0] == '\t' && t.separator != '\t') {
		text = text[1:]
	}
	end := 0
	if strings.HasPrefix(text, `"`) {
		for end = 1; end < len(text) && (text[end] != '"' || strings.HasPrefix(text[end:], `""`)); end++ {
			if text[end] == '"' {
				end++
			}
		}
		t.unclosed = end == len(text)
		t.nextLine += strings.Count(text[:end], "\n")
	}
	for end < len(text) && text[end] != t.separator && text[end] != '\n' && (t.separator != ' ' || text[end] != '\t') {
		end++
	}
	cell = strings.TrimSpace(text[:end])
	if last := len(cell) - 1; last > 0 && cell[0] == cell[last] && (cell[0] == '"' || cell[0] == '\'') {
		cell = strings.TrimSpace(cell[1:last])
	}
	t.text = text[min(end+1, len(text)):]
	return cell, end < len(text) && text[end] != '\n'
}
