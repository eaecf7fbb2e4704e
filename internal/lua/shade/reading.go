package shade

import (
	"fmt"
	"math"
	"slices"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/compute/plan"
	"github.com/ledseq/ledseq/internal/format/font"
	"github.com/ledseq/ledseq/internal/lua/builtin"
	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/lua/wide"
	"github.com/ledseq/ledseq/internal/text/fault"
	lua "github.com/yuin/gopher-lua"
)

// abort ends a builtin with an error. A plan leaves the frame to a run in order, which knows the line.
func (rt *Runtime) abort(b *plan.Builder, err error) {
	if b != &rt.scalars {
		panic(&wide.Refusal{Why: wide.LuaError})
	}
	rt.vm.Throw(err)
}

// ofPixel returns the value that each pixel has, or in order the one that this pixel has.
func (rt *Runtime) ofPixel(b *plan.Builder, values []float64) plan.Num {
	if b == &rt.scalars {
		return plan.Const(values[rt.At])
	}
	return b.Input(values)
}

// reader defines a function that reads planes of colour: at this pixel, at an index, or at a column and row.
func (rt *Runtime) reader(name string, read func(engine.Moment) [4][]float64) *builtin.Func {
	missing := math.Inf(-1)
	f := &builtin.Func{Name: name, Params: []string{"i or col", "row"}, Defaults: []float64{missing, missing}}
	f.Do = func(b *plan.Builder, args []plan.Num) []plan.Num {
		if rt.current == nil || rt.current.moment.Target == nil {
			rt.abort(b, fault.New(rt.vm.Where(), name+" is called outside a shader", "call it in one"))
		}
		first := args[0]
		second := args[1]
		here := rt.focus
		planes := read(here.current.moment)
		target := here.current.moment.Target
		rt.focus = here // the layers below may have been shaded meanwhile
		field := func(field engine.Field) plan.Num {
			if target.Uniform(field) {
				return plan.Const(target.Field(field)[0])
			}
			return rt.ofPixel(b, target.Field(field))
		}
		own := b.Equal(first, plan.Const(missing))
		byIndex := b.Equal(second, plan.Const(missing))
		entry := plan.Const(0)
		if own != plan.All && byIndex != plan.None {
			entry = b.Gather(target.ByIndex(), builtin.Within(b, first, plan.Const(float64(target.Len()))))
		}
		if own != plan.All && byIndex != plan.All {
			cell := builtin.Cell(b, field(engine.FieldGrid), first, second, field(engine.FieldCols), field(engine.FieldRows))
			entry = b.Select(byIndex, entry, b.Gather(target.ByCell(), cell))
		}
		args = args[:0]
		for _, plane := range planes {
			if plane != nil {
				args = append(args, b.Select(own, rt.ofPixel(b, plane[1:]), b.Gather(plane, entry)))
			}
		}
		return args
	}
	return f
}

func (rt *Runtime) installReaders() {
	below := rt.reader("below", func(m engine.Moment) (planes [4][]float64) {
		rgb := m.Below()
		copy(planes[:], rgb[:])
		return planes
	})
	below.Colour = true
	previous := rt.reader("previous", func(m engine.Moment) [4][]float64 {
		rt.current.shader.remembers = true
		return m.Previous()
	})
	rt.below, rt.previous = rt.Bind(below), rt.Bind(previous)
	rt.vm.L.G.Global.RawSetString(below.Name, rt.below)
	rt.vm.L.G.Global.RawSetString(previous.Name, rt.previous)
}

// askAhead has the engine ready what the shader may read. To wait for the first call would lose a frame
// in which the shader only sets its state up.
func (s *shader) askAhead(moment engine.Moment) {
	if !s.searched {
		found := reachable(s.Spec.Shader)
		s.searched = true
		s.readsBelow = slices.Contains(found, s.below)
		s.remembers = slices.Contains(found, s.previous)
	}
	if s.readsBelow {
		moment.Below()
	}
	if s.remembers {
		moment.Previous()
	}
}

func (rt *Runtime) text(L *lua.LState) int {
	const mostBytes = 10_000
	if !lua.LVCanConvToString(L.Get(1)) || L.GetTop() > 1 || len(L.Get(1).String()) > mostBytes {
		rt.vm.Fail("text is given "+sandbox.Describe(L.Get(L.GetTop())), "give it just a string, of at most 10,000 bytes")
	}
	columns, missing := font.Columns(rt.vm.ToString(L.Get(1)))
	if missing != 0 {
		rt.vm.Fail(fmt.Sprintf("the font has no %q", missing), "use Latin letters, digits and punctuation, or draw it as an image")
	}
	rt.vm.Spend(100 + 8*len(columns))
	return sandbox.Return(L, sandbox.Holding(rt.Bind(builtin.Text(columns)), 8*font.Height*len(columns)), lua.LNumber(len(columns)), lua.LNumber(font.Height))
}
