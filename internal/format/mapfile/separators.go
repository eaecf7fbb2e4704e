package mapfile

import "strings"

// marks records how a CSV file's coordinates use the point and the comma, as either can separate
// thousands instead of decimals.
type marks struct {
	point, comma mark
	bare         bool // some coordinate other than 0 has neither
}

type mark struct {
	first   string // the first cell with it
	line    int
	decimal bool // some cell with it cannot be a count of thousands
}

func (m *marks) note(cell string, line int) {
	at := strings.IndexAny(cell, ".,")
	if at < 0 {
		m.bare = m.bare || cell != "0"
		return
	}
	used := &m.point
	if cell[at] == ',' {
		used = &m.comma
	}
	if used.first == "" {
		used.first, used.line = cell, line
	}
	lead := strings.TrimLeft(cell[:at], "+-\u2212")
	used.decimal = used.decimal || len(cell)-at-1 != 3 || lead == "" || len(lead) > 3 || lead[0] == '0'
}

// checkMarks refuses numbers that could be read two ways, with different shapes as the result.
func (r *reader) checkMarks(m *marks, separator byte) error {
	const cure = "save the numbers with one decimal mark and no thousands separator"
	usual, other := m.point, m.comma
	if separator == ';' {
		usual, other = other, usual
	}
	if usual.first != "" && other.first != "" && (!usual.decimal || !other.decimal) {
		return r.fail(max(usual.line, other.line), cure, "%s and %s use different marks, and one may separate thousands",
			quote(usual.first), quote(other.first))
	}
	if other.first != "" && !other.decimal && m.bare {
		return r.fail(other.line, cure+", or add a fourth decimal", "%s could be a fraction or thousands", quote(other.first))
	}
	return nil
}
