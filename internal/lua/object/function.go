package object

import (
	"unsafe"

	"github.com/ledseq/ledseq/internal/lua/builtin"
	"github.com/ledseq/ledseq/internal/lua/bytecode"
	lua "github.com/yuin/gopher-lua"
)

// Function is a closure of Lua code, or a function that is written in Go.
type Function struct {
	Proto *Proto // nil for one in Go
	Cells []*Cell
	Host  *Host // nil for one in Lua
	Header
}

// Value returns the function as a value.
func (f *Function) Value() Value { return tagged(FunctionTag, unsafe.Pointer(f)) }

// Cell holds an upvalue.
type Cell struct {
	// At is a register while the function that declared the variable runs, and after that it is Own.
	At  *Value
	Own Value
	Variable
}

// NewCell returns a cell that holds its own value.
func NewCell(v Value) *Cell {
	c := &Cell{Own: v}
	c.At = &c.Own
	return c
}

// Closed reports whether the cell holds its own value.
func (c *Cell) Closed() bool { return c.At == &c.Own }

// Close moves the value from its register to the cell.
func (c *Cell) Close() {
	c.Own = *c.At
	c.At = &c.Own
}

// Host is a function that is written in Go.
type Host struct {
	// Lua is gopher-lua's function, which can do all that this one does. It is nil if there is none.
	Lua *lua.LFunction
	// Name is the one that it had before any script ran, such as "table.insert", or "".
	Name string
	// Builtin is nil unless it is a function on numbers. Owner is the table that it is a method of, or Nil.
	Builtin *builtin.Func
	Owner   Value
	// Shortcut, if not nil, does the usual calls without gopher-lua. It is given the place of the first
	// argument on the stack and their count, and puts its results from the place before. For a call that it
	// leaves to gopher-lua, it changes nothing and returns false.
	Shortcut func(first, count int) (results int, ok bool)
	// Bytes is the memory that it keeps.
	Bytes int
}

// Proto is the code that closures share. All but Source and Env is filled in when it first runs.
type Proto struct {
	Source *lua.FunctionProto
	Env    *Table // its globals

	*bytecode.Function
	Values   []Value // of its constants
	Sites    []Site  // by instruction
	Children []*Proto
	// Start is its entry in the runtime's list of places where native code may begin, or 0.
	Start int32
}

// String is a Lua string. No two that are in use have the same text.
type String struct {
	Text string
	Header
}

// UserData is a value of ledseq's that Lua can only pass on.
type UserData struct {
	Lua *lua.LUserData
	Header
}
