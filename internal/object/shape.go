package object

import "slices"

const (
	// mostSharedKeys and mostShapes bound the shapes that are shared, which are never freed.
	mostSharedKeys = 32
	mostShapes     = 5000
	// mostSearchedKeys is up to where a search through the keys is faster than a map.
	mostSearchedKeys = 8
)

// Shape is the keys of a table's fields, in the order that they were first set. A key keeps its place
// when it is set to nil, as it does in gopher-lua, so that pairs gives the same order in both.
//
// Tables that got the same few string keys in the same order share a shape, which never changes. Any
// other table has one of its own, which only grows. Either way, a table's shape tells where a key is.
type Shape struct {
	// NumberKeys is 1 if some key is a number other than 0. It is a word, for native code to test.
	NumberKeys uintptr
	Keys       []Value
	Private    bool
	// ObjectKeys says that some key is a table or function. The collector may then replace the shape.
	ObjectKeys bool

	variables []*Variable // by place; nil for one of a private shape that nobody has asked about
	places    map[Value]int32
	longer    map[Value]*Shape
}

// changing stands for the variable of every field of a private shape that has changed.
var changing = &Variable{Changing: true}

// Find returns the place of a key, or -1.
func (s *Shape) Find(key Value) int {
	if s.places == nil {
		return slices.Index(s.Keys, key)
	}
	if place, ok := s.places[key]; ok {
		return int(place)
	}
	return -1
}

// Variable returns the variable of the field at a place, in all the tables that have it.
func (s *Shape) Variable(place int) *Variable {
	if s.variables[place] == nil {
		s.variables[place] = &Variable{}
	}
	return s.variables[place]
}

// Change must come before the field at a place is written.
func (s *Shape) Change(place int) {
	if s.variables[place] == nil {
		s.variables[place] = changing
	}
	s.variables[place].Change()
}

// Longer returns the shared shape that follows this one with a key, or nil if there has been none.
func (s *Shape) Longer(key Value) *Shape { return s.longer[key] }

// withKey returns the shape of a table of shape s once it has another key.
func (h *Heap) withKey(s *Shape, key Value) *Shape {
	if s.Private {
		s.append(key, nil)
		return s
	}
	if longer := s.longer[key]; longer != nil {
		return longer
	}
	longer := &Shape{}
	for place, old := range s.Keys {
		longer.append(old, s.variables[place])
	}
	longer.append(key, &Variable{})
	longer.Private = !sharable(key) || len(s.Keys) == mostSharedKeys || h.shapes == mostShapes
	if !longer.Private {
		if s.longer == nil {
			s.longer = map[Value]*Shape{}
		}
		s.longer[key] = longer
		h.shapes++
		h.Keep(key)
	}
	return longer
}

// sharable reports whether a key is like the name of a field.
func sharable(key Value) bool {
	const longestName = 64
	name := key.Str()
	return key == zeroKey || name != nil && len(name.Text) <= longestName
}

func (s *Shape) append(key Value, variable *Variable) {
	s.Keys = append(s.Keys, key)
	s.variables = append(s.variables, variable)
	if key.IsNumber() && key != zeroKey {
		s.NumberKeys = 1
	}
	s.ObjectKeys = s.ObjectKeys || key.Table() != nil || key.Function() != nil
	if s.places != nil {
		s.places[key] = int32(len(s.Keys) - 1)
	} else if len(s.Keys) > mostSearchedKeys {
		s.places = make(map[Value]int32, len(s.Keys))
		for place, known := range s.Keys {
			s.places[known] = int32(place)
		}
	}
}
