// Package sandbox runs users' Lua in gopher-lua with no way to files, processes or the network, and
// within bounds of time and memory. Whatever goes wrong comes back as a [*fault.Error].
package sandbox

import (
	"bytes"
	"cmp"
	"context"
	"io/fs"
	"math"
	"time"

	"github.com/ledseq/ledseq/internal/lua/luasrc"
	"github.com/ledseq/ledseq/internal/text/fault"
	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
)

const (
	// LoadSteps is the Lua instructions that loading may take: about two seconds on a desktop.
	LoadSteps = 100_000_000
	mostCalls = 1000    // nested
	mostStack = 250_000 // values
)

func init() {
	lua.MaxArrayIndex = 1 << 22 // gopher-lua pads an array up to any smaller key
}

// Options are what a VM may reach.
type Options struct {
	Files   fs.FS  // what require reads; nil for nothing
	Folder  string // goes before file names in messages
	Print   func(pos fault.Pos, text string)
	Pow     func(x, y float64) float64 // what ^ computes; nil for math.Pow
	Context context.Context            // stops running Lua; may be nil
}

// VM is one Lua state. It belongs to one goroutine at a time.
type VM struct {
	L       *lua.LState
	options Options
	budget  budget
	// successor is nil for as long as gopher-lua runs the Lua.
	successor Successor

	chunks  map[string]*luasrc.Chunk // by file, as messages name it
	order   []string
	modules map[string]lua.LValue // nil while it is loading
	foundAs map[string]string     // the init.lua of a folder, by the file that require looked for first
	hints   map[string]string
	names   names

	// guardMark is the environment of the Go functions that protect makes. They are no level to a script.
	guardMark *lua.LTable

	compiled  map[string]compilation // by file
	libraries map[*lua.LTable]string // their names
	optional  map[luasrc.Name]bool   // what reads as nil while it is missing, because a file tests for it
	compared  int                    // pairs of names, in the search for slips

	patterns map[string]*pattern // that were used lately

	own            map[string]bool // the files that are ledseq's
	libraryGlobals *lua.LTable
	addedGlobals   map[string]lua.LValue
}

// New returns a state with the standard library that shows may use, but for math.
func New(options Options) *VM {
	if options.Pow == nil {
		options.Pow = math.Pow
	}
	if options.Context == nil {
		options.Context = context.Background()
	}
	vm := &VM{
		options: options, chunks: map[string]*luasrc.Chunk{}, modules: map[string]lua.LValue{},
		hints: map[string]string{}, patterns: map[string]*pattern{}, own: map[string]bool{}, addedGlobals: map[string]lua.LValue{},
		compiled: map[string]compilation{}, libraries: map[*lua.LTable]string{}, optional: map[luasrc.Name]bool{},
		foundAs: map[string]string{},
		L: lua.NewState(lua.Options{
			SkipOpenLibs: true, CallStackSize: mostCalls, RegistrySize: 1024, RegistryMaxSize: mostStack, RegistryGrowStep: 1 << 16,
		}),
	}
	vm.budget = budget{
		Context: options.Context, internals: internalsOf(vm.L), vm: vm, live: TermsOf(options.Context).Live,
		now: time.Now, cpu: processorTime, accounts: map[*lua.LFunction]*account{},
	}
	vm.guardMark = vm.L.NewTable()
	vm.budget.memory.open()
	vm.L.SetContext(&vm.budget)
	vm.openBase()
	vm.openOperators()
	vm.openStrings()
	vm.openTables()
	vm.watchGlobals()
	return vm
}

// Close frees the state.
func (vm *VM) Close() {
	vm.L.Close()
	vm.budget.memory.close()
}

// Run compiles and runs a main file, and then checks the globals that it names.
func (vm *VM) Run(name string, source []byte) error {
	vm.sortGlobals()
	vm.budget.memory.rebase(true)
	defer vm.budget.memory.rebase(false)
	if err := vm.Guard(LoadSteps, func() {
		vm.L.Push(vm.load(name, source))
		vm.L.Call(0, 0)
	}); err != nil {
		return err
	}
	return vm.checkGlobals()
}

// load returns a file's main function. A file is compiled once, however often a failed require is tried again.
func (vm *VM) load(name string, source []byte) *lua.LFunction {
	file := Shown(vm.options.Folder, name)
	if last, ok := vm.compiled[file]; !ok || !bytes.Equal(last.source, source) {
		vm.compile(file, source)
	}
	if err := vm.compiled[file].err; err != nil {
		vm.Throw(err)
	}
	return vm.L.NewFunctionFromProto(vm.chunks[file].Proto)
}

// compilation is the outcome of compiling a file.
type compilation struct {
	source []byte
	err    error
}

func (vm *VM) compile(file string, source []byte) {
	chunk, err := luasrc.Compile(file, source)
	vm.compiled[file] = compilation{source, err}
	if err != nil {
		return
	}
	vm.chunks[file] = chunk
	vm.order = append(vm.order, file)
	vm.dropAssignedGlobals(chunk)
	vm.noteFeatureTests(file)
}

// Guard runs work, which may call Lua many times, within a number of instructions. The VM stays
// usable after an error.
func (vm *VM) Guard(steps int64, work func()) error { return vm.Call(nil, Limit{Steps: steps}, work) }

// Call is Guard for work that calls a function in each frame. The function answers for the memory
// that it keeps.
func (vm *VM) Call(fn *lua.LFunction, limit Limit, work func()) error {
	defer vm.budget.leave(vm.budget.enter(fn, limit))
	err := vm.protect(0, func(*lua.LState) int {
		work()
		vm.budget.finish()
		return 0
	})
	if err != nil {
		return vm.uncaught(err)
	}
	return nil
}

// Syntax returns a function's tree: with function statements spelt out as assignments, numbers that
// strconv reads, and Lua's own scoping. It is nil for a file's main chunk.
func (vm *VM) Syntax(proto *lua.FunctionProto) *ast.FunctionExpr {
	if chunk := vm.chunks[proto.SourceName]; chunk != nil {
		return chunk.Syntax[proto]
	}
	return nil
}

// Line returns the source text at a place, or "".
func (vm *VM) Line(pos fault.Pos) string {
	if chunk := vm.chunks[pos.File]; chunk != nil && pos.Line >= 1 && pos.Line <= len(chunk.Lines) {
		return chunk.Lines[pos.Line-1]
	}
	return ""
}

func (vm *VM) definedAt(fn *lua.LFunction) fault.Pos {
	if fn.IsG {
		return vm.Where()
	}
	return fault.Pos{File: fn.Proto.SourceName, Line: fn.Proto.LineDefined}
}

// Where returns the Lua line that is running, from inside a Go function.
func (vm *VM) Where() fault.Pos { return vm.caller(0) }

// caller returns the line of a script's function on the stack, counting from the innermost, or failing
// that a line of ledseq's own Lua.
func (vm *VM) caller(skip int) (own fault.Pos) {
	for proto, pc := range vm.calls() {
		if proto == nil {
			continue
		}
		pos := placeOf(proto, pc)
		switch {
		case pos.Line == 0:
		case vm.own[pos.File]:
			own = cmp.Or(own, pos)
		case skip == 0:
			return pos
		default:
			skip--
		}
	}
	return own
}

// Raise ends the running Lua with a fault, from inside a Go function.
func (vm *VM) Raise(pos fault.Pos, problem, cure string) { vm.Throw(fault.New(pos, problem, cure)) }

// Fail is Raise at the running line.
func (vm *VM) Fail(problem, cure string) { vm.Raise(vm.Where(), problem, cure) }

// Throw ends the running Lua with an error that is already worded.
func (vm *VM) Throw(err error) { vm.L.Error(&lua.LUserData{Value: err, Metatable: lua.LNil}, 0) }

// Define sets a global to a Go function.
func (vm *VM) Define(name string, fn lua.LGFunction) {
	vm.L.G.Global.RawSetString(name, vm.L.NewFunction(fn))
}
