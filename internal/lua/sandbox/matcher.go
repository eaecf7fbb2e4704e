package sandbox

import "strings"

const (
	noMatch    = -1
	isPosition = -1 // as a capture's end
)

// matcher tries a pattern on a text, by backtracking, and charges for each try.
type matcher struct {
	*pattern
	vm    *VM
	text  string
	found [mostCaptures]struct{ start, end int }
}

// search returns the first match that starts at or after an offset. Its end is noMatch if there is none.
func (m *matcher) search(from int) (start, end int) {
	for start = from; start <= len(m.text); start++ {
		end = m.match(m.pieces, start)
		if end != noMatch || m.anchored {
			return start, end
		}
	}
	return from, noMatch
}

// match returns where some pieces end, if they match from an offset.
func (m *matcher) match(pieces []piece, at int) int {
	for ; len(pieces) > 0 && at != noMatch; pieces = pieces[1:] {
		m.vm.Spend(1)
		switch p := &pieces[0]; p.kind {
		case pieceGreedy:
			return m.greedy(p, pieces[1:], at)
		case pieceLazy:
			for ; ; at++ {
				if end := m.match(pieces[1:], at); end != noMatch || !m.has(p, at) {
					return end
				}
			}
		default:
			at = m.pass(p, at)
		}
	}
	return at
}

func (m *matcher) has(p *piece, at int) bool { return at < len(m.text) && p.set.has(m.text[at]) }

func (m *matcher) greedy(p *piece, after []piece, at int) int {
	count := 0
	for count < p.most && m.has(p, at+count) {
		count++
	}
	for m.vm.Spend(count / bytesVisited); count >= p.least; count-- {
		if end := m.match(after, at+count); end != noMatch {
			return end
		}
	}
	return noMatch
}

// pass returns the end of a piece that can match in only one way.
func (m *matcher) pass(p *piece, at int) int {
	capture := &m.found[p.capture]
	ok := true
	length := 0
	switch p.kind {
	case pieceOne:
		ok = m.has(p, at)
		length = 1
	case pieceOpen, piecePosition:
		capture.start, capture.end = at, isPosition
	case pieceClose:
		capture.end = at
	case pieceEnd:
		ok = at == len(m.text)
	case pieceAgain:
		length = max(capture.end-capture.start, 0)
		m.vm.Spend(length / bytesCopied)
		ok = capture.end != isPosition && strings.HasPrefix(m.text[at:], m.text[capture.start:capture.end])
	case pieceFrontier:
		ok = !p.set.has(m.byteAt(at-1)) && p.set.has(m.byteAt(at))
	case pieceBalanced:
		length, ok = balanced(m.text[at:], p.open, p.close)
		m.vm.Spend(length / bytesVisited)
	}
	if !ok {
		return noMatch
	}
	return at + length
}

// byteAt is 0 outside the text.
func (m *matcher) byteAt(at int) byte {
	if at < 0 || at >= len(m.text) {
		return 0
	}
	return m.text[at]
}

// balanced returns the length of the bracket that a text starts with, or else how far it has looked.
func balanced(text string, opener, closer byte) (length int, ok bool) {
	if text == "" || text[0] != opener {
		return 0, false
	}
	for at, depth := 1, 1; at < len(text); at++ {
		switch text[at] {
		case closer:
			depth--
			if depth == 0 {
				return at + 1, true
			}
		case opener:
			depth++
		}
	}
	return len(text), false
}
