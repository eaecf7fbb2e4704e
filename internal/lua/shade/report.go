package shade

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/ledseq/ledseq/internal/lua/fast"
	"github.com/ledseq/ledseq/internal/lua/wide"
	"github.com/ledseq/ledseq/internal/text/fault"
	lua "github.com/yuin/gopher-lua"
)

// Path is a way of running Lua. Its values are a promise.
type Path string

// The paths, from the fastest.
const (
	Wide        Path = "wide"        // for all the pixels at once; of a level, worked out by the planner
	Native      Path = "native"      // in order, and mostly as machine code
	Portable    Path = "portable"    // in order, and mostly by the machine's interpreter
	Interpreted Path = "interpreted" // by gopher-lua
)

// NotRun is the path of a function that has not been called yet.
const NotRun Path = ""

// Describe words a path, to follow the name of a function.
func (path Path) Describe() string {
	switch path {
	case NotRun:
		return "has not run"
	case Wide:
		return "runs wide"
	case Native:
		return "runs in order, as native code"
	case Portable:
		return "runs in order, as portable code"
	}
	return "is interpreted"
}

// Role is what a function is used as. Its values are a promise.
type Role string

// The roles.
const (
	AsShader Role = "shader"
	AsFrame  Role = "frame"
	AsLevel  Role = "level"
)

// Report says how a function has run.
type Report struct {
	fault.Pos
	Role   Role
	Path   Path
	Reason string // why a shader is not wide
}

// record is what has happened to the closures of one function, in one role.
type record struct {
	fault.Pos
	role Role
	ran  bool
	// callables is those that the machine has run.
	callables map[*fast.Callable]bool
	// fallen is the clips whose shader has not been wide in every frame, in the order that they first fell.
	fallen []*shader
}

type recordKey struct {
	proto *lua.FunctionProto
	role  Role
}

// fallbacks is the frames of one clip's shader.
type fallbacks struct {
	frames, inOrder int
	last            int // the last of the frames that was in order
	reason          string
}

// isWide says so for a shader that has a side effect only now and then, as one does that fills a table on
// first use.
func (f *fallbacks) isWide() bool {
	const seldom = 4
	return f.inOrder == 0 || f.last < f.frames && seldom*f.inOrder <= f.frames
}

// enrol notes a function that ledseq is to call. It reports whether its code is new in that role.
func (rt *Runtime) enrol(fn *lua.LFunction, role Role) bool {
	rt.called = append(rt.called, fn)
	key := recordKey{fn.Proto, role}
	if fn.IsG || rt.records[key] != nil {
		return false
	}
	rt.records[key] = &record{Pos: definedAt(fn), role: role, callables: map[*fast.Callable]bool{}}
	return true
}

// noteRun notes that a function is being called.
func (rt *Runtime) noteRun(fn *lua.LFunction, role Role) {
	if r := rt.records[recordKey{fn.Proto, role}]; r != nil {
		r.ran = true
	}
}

// callable returns a function that is about to be run in order.
func (rt *Runtime) callable(fn *lua.LFunction, role Role) *fast.Callable {
	c := rt.machine.Callable(fn)
	if r := rt.records[recordKey{fn.Proto, role}]; r != nil {
		r.callables[c] = true
	}
	return c
}

// noteFallback notes that this frame of a shader has run in order.
func (s *shader) noteFallback(refusal *wide.Refusal) {
	if s.fallbacks.inOrder == 0 {
		r := s.records[recordKey{s.Spec.Shader.Proto, AsShader}]
		r.fallen = append(r.fallen, s)
	}
	s.fallbacks.inOrder++
	s.fallbacks.last = s.fallbacks.frames
	if refusal == nil {
		return
	}
	place := fmt.Sprintf("line %d", refusal.Line)
	if refusal.File != s.Spec.Shader.Proto.SourceName {
		place += " of " + refusal.File
	}
	s.fallbacks.reason = place + " " + refusal.What
}

func (rt *Runtime) report(r *record) Report {
	report := Report{Pos: r.Pos, Role: r.role, Path: Wide}
	fallen := slices.IndexFunc(r.fallen, func(s *shader) bool { return !s.fallbacks.isWide() })
	switch {
	case rt.options.Interpret && r.role == AsShader:
		report.Path = Interpreted
		report.Reason = "--interpret was given"
	case rt.options.Interpret:
		report.Path = Interpreted
	case fallen >= 0:
		report.Path = r.pathInOrder()
		report.Reason = r.fallen[fallen].fallbacks.reason
	case r.role == AsFrame || r.role == AsLevel && len(r.callables) > 0:
		report.Path = r.pathInOrder()
	}
	if !r.ran {
		report.Path = NotRun
	}
	return report
}

// pathInOrder returns the way in which most of the function's instructions have run lately.
func (r *record) pathInOrder() Path {
	var lead int64
	for c := range r.callables {
		lead += c.NativeLead
	}
	if lead > 0 {
		return Native
	}
	return Portable
}

// Reports returns one report for each function and role, by file and line.
func (rt *Runtime) Reports() []Report {
	reports := make([]Report, 0, len(rt.records))
	for _, r := range rt.records {
		reports = append(reports, rt.report(r))
	}
	slices.SortFunc(reports, func(a, b Report) int {
		return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line, cmp.Compare(a.Role, b.Role), cmp.Compare(a.Reason, b.Reason), cmp.Compare(a.Path, b.Path))
	})
	return reports
}

// FrameTime returns how long this clip's frame function has run for, in all.
func (s *shader) FrameTime() time.Duration { return s.frameTime }

// FrameReport says how this clip's frame function has run. It must have one.
func (s *shader) FrameReport() Report { return s.report(s.records[recordKey{s.Frame.Proto, AsFrame}]) }

// Describe says where a shader is used, and how it and its frame function have run.
func (s *shader) Describe() (where fault.Pos, how string) {
	report := s.report(s.records[recordKey{s.Spec.Shader.Proto, AsShader}])
	where, how = cmp.Or(s.At, report.Pos), report.Path.Describe()
	switch {
	case report.Path == Wide, report.Path == NotRun:
	case where.File != report.File:
		how += " because, in " + report.File + ", " + report.Reason
	default:
		how += " because " + report.Reason
	}
	if s.Frame != nil {
		how += "; its frame function " + s.FrameReport().Path.Describe()
	}
	return where, how
}
