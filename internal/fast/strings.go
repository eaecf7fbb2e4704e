package fast

import (
	"strconv"

	"github.com/ledseq/ledseq/internal/object"
	lua "github.com/yuin/gopher-lua"
)

// shortString is the bytes up to which the work on a string is not worth charging for.
const shortString = 64

// concat joins short strings and numbers, and calls __concat. gopher-lua sees to the limits and the errors.
func (m *Machine) concat(first, count int) (int, bool) {
	a, b := m.argument(first, count, 0), m.argument(first, count, 1)
	if joined := m.joinShort(a, b); joined != object.Nil {
		return m.give(first, joined)
	}
	return m.concatHandler(first, a, b)
}

// joinShort returns a .. b, or nil if either is not a number or a short string.
func (m *Machine) joinShort(a, b object.Value) object.Value {
	var room [2 * shortString]byte
	joined, ok := m.appendShort(room[:0], a)
	if ok {
		joined, ok = m.appendShort(joined, b)
	}
	if !ok {
		return object.Nil
	}
	return m.NewStringOf(joined)
}

// appendShort appends a value, if it is a number or a short string.
func (m *Machine) appendShort(to []byte, v object.Value) (_ []byte, ok bool) {
	switch s, whole := v.Str(), int32(v.Number()); {
	case s != nil && len(s.Text) <= shortString:
		return append(to, s.Text...), true
	case float64(whole) == v.Number():
		return strconv.AppendInt(to, int64(whole), 10), true
	case v.IsNumber():
		return append(to, m.vm.ToString(lua.LNumber(v.Number()))...), true
	}
	return to, false
}

func (m *Machine) concatHandler(first int, a, b object.Value) (int, bool) {
	handler := m.handler(a, m.events.concat)
	if handler == object.Nil {
		handler = m.handler(b, m.events.concat)
	}
	if handler == object.Nil {
		return 0, false
	}
	return m.give(first, m.callValue(handler, a, b))
}

// byteAt is string.byte for one byte within its string.
func (m *Machine) byteAt(first, count int) (int, bool) {
	s := m.argument(first, count, 0).Str()
	index, ok := m.argument(first, count, 1).Index()
	if count != 2 || s == nil || !ok || index < 1 || index > len(s.Text) {
		return 0, false
	}
	return m.give(first, object.Whole(int(s.Text[index-1])))
}

// substring is string.sub for a few bytes, counted from the start and within the string.
func (m *Machine) substring(first, count int) (int, bool) {
	s := m.argument(first, count, 0).Str()
	from, fromOK := m.argument(first, count, 1).Index()
	to, toOK := m.argument(first, count, 2).Index()
	if s == nil || !fromOK || !toOK || from < 1 || to < from || to > len(s.Text) || to-from >= shortString {
		return 0, false
	}
	var room [shortString]byte
	return m.give(first, m.NewStringOf(append(room[:0], s.Text[from-1:to]...)))
}

// numberOf is tonumber with no base.
func (m *Machine) numberOf(first, count int) (int, bool) {
	if count != 1 {
		return 0, false
	}
	if n, ok := m.toNumber(m.stack[first]); ok {
		return m.give(first, object.Number(n))
	}
	return m.give(first, object.Nil)
}

// joinList is table.concat for a short result. Without it, gopher-lua would be given a copy of the whole
// list for each few items.
func (m *Machine) joinList(first, count int) (int, bool) {
	const longest = 1 << 16 // bytes
	t, separator := m.argument(first, count, 0).Table(), m.argument(first, count, 1)
	if t == nil || separator != object.Nil && separator.Str() == nil {
		return 0, false
	}
	from, fromOK := m.whole(m.argument(first, count, 2), 1)
	to, ok := m.whole(m.argument(first, count, 3), t.Len())
	var joined []byte
	for key := from; key <= to && ok && fromOK; key++ {
		joined, ok = m.appendShort(joined, t.Get(object.Whole(key)))
		if ok && key < to && separator != object.Nil {
			joined, ok = m.appendShort(joined, separator)
		}
		ok = ok && len(joined) <= longest
	}
	if !ok || !fromOK {
		return 0, false
	}
	m.spend(max(to-from, 0) + len(joined)/8)
	made := m.NewStringOf(joined)
	m.noteString(made)
	return m.give(first, made)
}
