package fast

import (
	"slices"

	"github.com/ledseq/ledseq/internal/compute/plan"
	"github.com/ledseq/ledseq/internal/lua/builtin"
	"github.com/ledseq/ledseq/internal/lua/bytecode"
	"github.com/ledseq/ledseq/internal/lua/object"
	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/text/fault"
	lua "github.com/yuin/gopher-lua"
)

func definedAt(fn *lua.LFunction) fault.Pos {
	if fn.IsG {
		return fault.Pos{}
	}
	return fault.Pos{File: fn.Proto.SourceName, Line: fn.Proto.LineDefined}
}

// raise ends the running Lua with one of gopher-lua's messages, which the sandbox rewords.
func (m *Machine) raise(message string) { m.vm.L.RaiseError("%s", message) }

// needRoom makes sure that the stack reaches an end.
func (m *Machine) needRoom(end int) {
	if end > sandbox.MostStack {
		m.raise("registry overflow")
	}
}

func (m *Machine) push(f object.Frame) {
	if len(m.frames) == cap(m.frames) {
		m.raise("stack overflow")
	}
	m.frames = append(m.frames, f)
}

// callValue returns the first result of a call from Go.
func (m *Machine) callValue(callee object.Value, args ...object.Value) object.Value {
	place := m.extent()
	m.needRoom(place + 1 + len(args))
	m.stack[place] = callee
	copy(m.stack[place+1:], args)
	m.call(place, len(args), 1)
	return m.stack[place]
}

// call calls the value at a place with the values after it, and puts the results there. If all of them
// are wanted, top is their end.
func (m *Machine) call(place, count, wanted int) {
	depth := len(m.frames)
	m.begin(place, count, wanted)
	for len(m.frames) > depth {
		m.interpret(depth)
	}
}

// begin starts a call. It reports whether that has a frame to run, or else has ended.
func (m *Machine) begin(place, count, wanted int) bool {
	f := m.stack[place].Function()
	if f == nil {
		f = m.handler(m.stack[place], m.events.call).Function()
		if f == nil {
			m.raise("attempt to call a non-function object")
		}
		m.needRoom(place + 2 + count)
		copy(m.stack[place+1:], m.stack[place:place+1+count])
		m.stack[place] = f.Value()
		count++
	}
	if f.Host != nil {
		m.deliver(place, place, m.callHost(f.Host, place+1, count), wanted)
		return false
	}
	m.enter(f, place, count, wanted)
	return true
}

// enter gives a Lua function its frame, and runs it as native code for as far as that goes.
func (m *Machine) enter(f *object.Function, place, count, wanted int) {
	p := f.Proto
	if p.Function == nil {
		m.prepare(p)
	}
	frame := object.Frame{Proto: p, Callee: place, Base: place + 1, Result: place, Wanted: wanted}
	parameters := p.Parameters()
	if p.IsVarArg() {
		frame.VarArgs = max(count-parameters, 0)
		frame.Base += count
	}
	m.needRoom(frame.Base + p.Registers)
	m.push(frame)
	registers := m.stack[frame.Base : frame.Base+p.Registers]
	given := min(count, parameters)
	if p.IsVarArg() {
		copy(registers[:given], m.stack[place+1:])
	}
	for register := given; register < p.Unset; register++ {
		registers[register] = object.Nil
	}
	if m.fuel < 0 {
		m.refuel()
	}
	if !m.options.Portable {
		m.tryNative(&p.Start, true)
	}
}

// deliver moves some results to where they are wanted.
func (m *Machine) deliver(to, from, count, wanted int) {
	if wanted == bytecode.All {
		wanted = count
		m.top = to + count
	}
	for i := range wanted {
		if i < count {
			m.stack[to+i] = m.stack[from+i]
		} else {
			m.stack[to+i] = object.Nil
		}
	}
}

// callHost has the arguments and results of a [object.Host.Shortcut].
func (m *Machine) callHost(host *object.Host, first, count int) int {
	if host.Builtin != nil && host.Shortcut == nil {
		if results, ok := m.callBuiltin(host, first, count); ok {
			return results
		}
	}
	m.push(object.Frame{Base: first + count})
	m.Tidy()
	results := 0
	done := false
	if host.Shortcut != nil {
		results, done = host.Shortcut(first, count)
	}
	if !done {
		results = m.bridge(host, first, count)
	}
	m.frames = m.frames[:len(m.frames)-1]
	return results
}

// callBuiltin is the shortcut of every function on numbers.
func (m *Machine) callBuiltin(host *object.Host, first, count int) (int, bool) {
	f := host.Builtin
	result := first - 1
	if f.Value != nil {
		m.stack[result] = m.Import(f.Value())
		return 1, true
	}
	args := m.stack[first : first+count]
	if host.Owner != object.Nil {
		if count == 0 || args[0] != host.Owner {
			return 0, false
		}
		args = args[1:]
	}
	alpha, ok := m.readNumbers(f, args)
	if !ok {
		return 0, false
	}
	if f.Change != nil {
		m.change(f)
		return 0, true
	}
	results := f.Do(m.options.Scalars, m.numbers)
	for i, n := range results {
		m.stack[result+i] = object.Number(n.Value)
	}
	if alpha == object.Nil {
		return len(results), true
	}
	m.stack[result+len(results)] = alpha
	return len(results) + 1, true
}

// readNumbers puts a builtin's arguments in m.numbers, if they are all numbers. It returns a colour's alpha.
func (m *Machine) readNumbers(f *builtin.Func, args []object.Value) (alpha object.Value, ok bool) {
	count := len(f.Params)
	if f.Variadic {
		count = max(count, len(args))
	}
	m.numbers = slices.Grow(m.numbers[:0], max(count, builtin.MostResults))
	for i := range count {
		if i < len(args) && args[i].IsNumber() {
			m.numbers = append(m.numbers, plan.Const(args[i].Number()))
			continue
		}
		otherwise, optional := f.Default(i)
		if !optional || i < len(args) && args[i] != object.Nil {
			return object.Nil, false
		}
		m.numbers = append(m.numbers, plan.Const(otherwise))
	}
	if !f.Colour || count >= len(args) {
		return object.Nil, true
	}
	return args[count], args[count] == object.Nil || args[count].IsNumber()
}

func (m *Machine) change(f *builtin.Func) {
	m.floats = m.floats[:0]
	for _, n := range m.numbers {
		m.floats = append(m.floats, n.Value)
	}
	m.spend(f.Change(m.floats))
}

// spend charges for work that Go has done, in instructions.
func (m *Machine) spend(steps int) {
	m.fuel -= steps
	if m.fuel < 0 {
		m.refuel()
	}
}

// sharedCell is a cell whose value is at a place on the stack.
type sharedCell struct {
	*object.Cell
	place int
}

// share returns the cell of a place on the stack.
func (m *Machine) share(place int) *object.Cell {
	at := len(m.shared)
	for at > 0 && m.shared[at-1].place >= place {
		at--
	}
	if at == len(m.shared) || m.shared[at].place != place {
		m.shared = slices.Insert(m.shared, at, sharedCell{&object.Cell{At: &m.stack[place]}, place})
	}
	return m.shared[at].Cell
}

// closeCells gives the cells of the places from one up their own values.
func (m *Machine) closeCells(first int) {
	for last := len(m.shared) - 1; last >= 0 && m.shared[last].place >= first; last-- {
		m.shared[last].Close()
		m.shared[last] = sharedCell{}
		m.shared = m.shared[:last]
	}
}
