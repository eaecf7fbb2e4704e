package fast

import (
	"fmt"

	"github.com/ledseq/ledseq/internal/object"
	lua "github.com/yuin/gopher-lua"
)

// events is the names of the metamethods.
type events struct {
	index, newIndex, call, length, concat, equal, less, atMost, toString, protect object.Value
}

func (m *Machine) newEvents() events {
	name := func(text string) object.Value { return m.Keep(m.NewString(text)) }
	return events{
		index: name("__index"), newIndex: name("__newindex"), call: name("__call"), length: name("__len"), concat: name("__concat"),
		equal: name("__eq"), less: name("__lt"), atMost: name("__le"), toString: name("__tostring"), protect: name("__metatable"),
	}
}

// metatable returns that of any value, or nil.
func (m *Machine) metatable(v object.Value) *object.Table {
	switch v.Tag() {
	case object.TableTag:
		return v.Table().Meta
	case object.StringTag:
		return m.stringMeta
	case object.UserDataTag:
		return m.Adopt(v.UserData().Lua.Metatable).Table()
	case object.RecordTag:
		return m.Adopt(m.Records(v).Layout.Lua.Metatable).Table()
	}
	return nil
}

// handler returns a value's metamethod, or nil.
func (m *Machine) handler(v, event object.Value) object.Value {
	if meta := m.metatable(v); meta != nil {
		return meta.Field(event)
	}
	return object.Nil
}

func (m *Machine) refuseIndex(v, key object.Value) {
	shown := m.standIn(key)
	if key.Tag() > object.StringTag && key < object.True || key.Table() != nil || key.Function() != nil {
		shown = lua.LString(key.Type()) // gopher-lua has its address, which differs from run to run
	}
	m.raise(fmt.Sprintf("attempt to index a non-table object(%s) with key '%s'", v.Type(), shown.String()))
}

// index is v[key].
func (m *Machine) index(v, key object.Value) object.Value {
	for range lua.MaxTableGetLoop {
		t := v.Table()
		if t != nil {
			if held := t.Get(key); held != object.Nil {
				return held
			}
		} else if set := m.Records(v); set != nil && set.Layout.Find(key) >= 0 {
			return set.Get(v, set.Layout.Find(key))
		}
		handler := m.handler(v, m.events.index)
		switch {
		case handler.Function() != nil:
			return m.callValue(handler, v, key)
		case handler != object.Nil:
			v = handler
		case t == nil:
			m.refuseIndex(v, key)
		default:
			return object.Nil
		}
	}
	m.raise("too many recursions in gettable")
	return object.Nil
}

// assign is v[key] = held.
func (m *Machine) assign(v, key, held object.Value) {
	for range lua.MaxTableGetLoop {
		t, handler := v.Table(), m.handler(v, m.events.newIndex)
		switch {
		case t != nil && (handler == object.Nil || t.Get(key) != object.Nil):
			m.rawSet(t, key, held)
			return
		case handler.Function() != nil:
			m.callValue(handler, v, key, held)
			return
		case handler == object.Nil:
			m.refuseIndex(v, key)
		}
		v = handler
	}
	m.raise("too many recursions in settable")
}

// rawSet sets a key within the limits, without metamethods.
func (m *Machine) rawSet(t *object.Table, key, held object.Value) {
	length, fields := t.Len(), len(t.Fields)
	index, isItem := key.Index()
	switch {
	case key == object.Nil:
		m.raise("table index is nil")
	case key.IsNumber() && key.Number() != key.Number():
		m.raise("table index is NaN")
	case key == object.Whole(object.MostItems) && length == object.MostItems-1:
		m.vm.RefuseLongList()
	case isItem && index > length+1 && held != object.Nil:
		m.refuel()
		m.vm.ChargeRoom(index-length-1, index)
	}
	m.Set(t, key, held)
	if t.Len() > length || len(t.Fields) > fields {
		m.noteGrowth(t)
	}
}

func (m *Machine) getField(site *object.Site, v, key object.Value) object.Value {
	if set := m.Records(v); set != nil && set.Layout.Find(key) >= 0 {
		if site.Seen&object.SeenRecord == 0 {
			site.Seen |= object.SeenRecord
			m.Note(site, object.Case{Layout: set.Layout})
		}
		return set.Get(v, set.Layout.Find(key))
	}
	if t := v.Table(); t != nil {
		m.noteField(site, t, key)
	} else {
		site.Seen |= object.SeenSlow
	}
	return m.index(v, key)
}

// noteField remembers the kind of table that a field is used on, and where that has the field.
func (m *Machine) noteField(site *object.Site, t *object.Table, key object.Value) {
	seen := object.Case{Shape: t.Shape}
	if place := t.Shape.Find(key); place >= 0 {
		site.Shape = t.Shape
		site.Place = int32(place)
	} else {
		seen.Meta = t.Meta
	}
	if !m.options.Portable {
		m.Note(site, seen)
	}
}

func (m *Machine) setField(site *object.Site, v, key, held object.Value) {
	m.Tidy()
	if t := v.Table(); t != nil {
		m.noteField(site, t, key)
		if site.Shape == t.Shape { // the interpreter will write there without saying so
			t.Shape.Change(int(site.Place))
		}
	}
	m.assign(v, key, held)
}

func (m *Machine) getIndex(site *object.Site, v, key object.Value) object.Value {
	t := v.Table()
	whole := key.IsNumber() && key.Number() == float64(int64(key.Number()))
	index, isItem := key.Index()
	switch {
	case t == nil || !whole:
		site.Seen |= object.SeenSlow
	case isItem && index < len(t.Items):
		site.Seen |= object.SeenItem
	case t.Meta == nil && t.Shape.NumberKeys == 0:
		site.Seen |= object.SeenOutside
	default:
		site.Seen |= object.SeenSlow
	}
	return m.index(v, key)
}

func (m *Machine) setIndex(site *object.Site, v, key, held object.Value) {
	m.Tidy()
	t := v.Table()
	index, isItem := key.Index()
	switch {
	case t == nil || !isItem || index > len(t.Items):
		site.Seen |= object.SeenSlow
	case index < len(t.Items):
		site.Seen |= object.SeenItem
	default:
		site.Seen |= object.SeenAppend
		m.Note(site, object.Case{Meta: t.Meta})
	}
	m.assign(v, key, held)
}
