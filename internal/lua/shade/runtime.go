// Package shade makes the engine's shaders of Lua functions. Each frame is planned wide if it can be,
// and otherwise run pixel by pixel, with the same picture. Package fast runs all the Lua that must go in
// order, unless gopher-lua has been asked for.
package shade

import (
	"cmp"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/compute/plan"
	"github.com/ledseq/ledseq/internal/compute/vec"
	"github.com/ledseq/ledseq/internal/lua/builtin"
	"github.com/ledseq/ledseq/internal/lua/fast"
	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/lua/wide"
	"github.com/ledseq/ledseq/internal/text/fault"
	lua "github.com/yuin/gopher-lua"
)

// Pow is what a sandbox's ^ must compute, to agree with wide shaders.
func Pow(x, y float64) float64 { return vec.Eval(vec.Pow, x, y, 0, 0) }

// Options say how shaders are run.
type Options struct {
	Interpret bool     // gopher-lua runs everything
	Kernels   *vec.Set // nil for the active ones; with the portable ones, no native code is made either
	Tuning    fast.Tuning
}

// Runtime is the shaders of one Lua state.
type Runtime struct {
	// BPM gives c.beat.
	BPM float64

	vm       *sandbox.VM
	options  Options
	library  *wide.Library
	workers  []*plan.Worker
	idle     []*pass
	made     int // shaders and levels so far, which seeds each differently
	warnings []error
	records  map[recordKey]*record
	called   []*lua.LFunction // by ledseq, until Start
	names    map[*lua.LFunction]string

	below, previous lua.LValue
	easings         []*builtin.Func
	easingNames     []string
	steady          map[*lua.LFunction]float64 // the functions that Steady has made
	levelPlanners   []*wide.Planner
	stateful        bool
	levelDepth      int
	origin          float64 // see SetOrigin
	// withoutWarning is what the audio functions do, less their warning of a call as the file loads.
	withoutWarning map[*builtin.Func]func(*plan.Builder, []plan.Num) []plan.Num
	scalars        plan.Builder // works builtins out
	numbers        []plan.Num
	focus
	interpreter
	inOrder
}

// Install adds math and the builtins to a state that has run no script yet.
func Install(vm *sandbox.VM, options Options) *Runtime {
	rt := &Runtime{BPM: 120, vm: vm, options: options, records: map[recordKey]*record{}, steady: map[*lua.LFunction]float64{}}
	rt.options.Kernels = cmp.Or(options.Kernels, vec.Active())
	rt.installBuiltins()
	rt.installArguments()
	rt.NoteNames()
	return rt
}

// NoteNames notes which function each name of the library has, before a script can give it to another.
func (rt *Runtime) NoteNames() {
	rt.names = map[*lua.LFunction]string{}
	note := func(prefix string, table *lua.LTable) {
		table.ForEach(func(key, v lua.LValue) {
			if fn, ok := v.(*lua.LFunction); ok {
				rt.names[fn] = prefix + key.String()
			}
		})
	}
	globals := rt.vm.L.G.Global
	for _, name := range []string{"string", "table", "math", "bit"} {
		note(name+".", globals.RawGetString(name).(*lua.LTable))
	}
	note("", globals)
}

// Spec is the Lua of one shader. The functions must be written in Lua.
type Spec struct {
	Shader *lua.LFunction
	Frame  *lua.LFunction // runs once before each frame's pixels; may be nil
	IsMask bool           // it may return one number
	At     fault.Pos      // of the clip or layer that uses it; may be zero
}

// Shader returns a shader for one clip.
func (rt *Runtime) Shader(spec Spec) engine.Shader {
	if rt.enrol(spec.Shader, AsShader) {
		rt.checkReturns(spec.Shader)
	}
	if spec.Frame != nil {
		rt.enrol(spec.Frame, AsFrame)
	}
	rt.made++
	return &shader{Runtime: rt, Spec: spec, number: rt.made}
}

// Stateful reports whether a frame has run Lua in order, and so may have changed its values.
func (rt *Runtime) Stateful() bool { return rt.stateful }

func definedAt(fn *lua.LFunction) fault.Pos {
	return fault.Pos{File: fn.Proto.SourceName, Line: fn.Proto.LineDefined}
}
