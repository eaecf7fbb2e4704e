package shade

import (
	"slices"
	"time"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/compute/plan"
	"github.com/ledseq/ledseq/internal/compute/vec"
	"github.com/ledseq/ledseq/internal/lua/fast"
	"github.com/ledseq/ledseq/internal/lua/object"
	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/lua/wide"
	lua "github.com/yuin/gopher-lua"
)

// The times leave room for a frame to go out within 250 ms of the one before. A shader or a level may
// have kept the planner busy first.
var (
	pixelLimit = sandbox.Limit{Steps: 2_000_000, Live: 100 * time.Millisecond}   // and for a level
	frameLimit = sandbox.Limit{Steps: 100_000_000, Live: 150 * time.Millisecond} // for a clip's frame function
)

// averageSteps returns the Lua instructions that each of a frame's pixels may take, on top of one
// pixelLimit among them.
func averageSteps(pixels int) int64 { return min(100_000, 1000+100_000_000/int64(max(pixels, 1))) }

// focus is what builtins need to know of their caller.
type focus struct {
	current *scene // nil while the file loads
	object.Focus
}

// inOrder is the machine, and the shaders' arguments as it has them.
type inOrder struct {
	machine *fast.Machine // nil until the show has loaded, and with Options.Interpret
	// reading is the passes that may read the show's values yet: when they run, or to be planned again.
	reading []*pass

	pixelLayout *object.Layout
	firstPixels map[*engine.Target]object.Value
	clipRecord  object.Value
	clipNumbers [object.MostColumns]float64
}

// Start hands a show that has loaded over to the machine.
func (rt *Runtime) Start() {
	if rt.options.Interpret {
		return
	}
	rt.machine = fast.New(rt.vm, fast.Options{
		Portable: rt.options.Kernels.Name == vec.PortableName, Tuning: rt.options.Tuning,
		Scalars: &rt.scalars, Focus: &rt.Focus, Names: rt.names,
	})
	rt.library = wide.NewLibrary(rt.vm, rt.machine)
	rt.firstPixels = map[*engine.Target]object.Value{}
	rt.pixelLayout = rt.layout(pixelFields, &lua.LUserData{Value: pixel{}, Metatable: rt.pixelMetatable})
	rt.clipRecord = rt.machine.AddRecords(&object.RecordSet{
		Layout: rt.layout(clipFields, rt.clip),
		Fetch:  func(column int) []float64 { return rt.clipNumbers[column : column+1] },
	})
	for _, fn := range rt.called { // now, so that no frame waits for a large table to be copied
		rt.machine.Adopt(fn)
	}
	rt.called = nil
}

func (rt *Runtime) layout(fields []string, model *lua.LUserData) *object.Layout {
	layout := &object.Layout{Lua: model}
	for _, name := range fields {
		layout.Names = append(layout.Names, rt.machine.Keep(rt.machine.NewString(name)))
	}
	return layout
}

// firstPixel returns the p of a target's first place.
func (rt *Runtime) firstPixel(target *engine.Target) object.Value {
	if _, ok := rt.firstPixels[target]; !ok {
		of := &scene{moment: engine.Moment{Target: target}}
		rt.firstPixels[target] = rt.machine.AddRecords(&object.RecordSet{Layout: rt.pixelLayout, Fetch: func(column int) []float64 {
			each, all, _ := of.PixelField(pixelFields[column])
			if each == nil {
				return []float64{all}
			}
			return each
		}})
	}
	return rt.firstPixels[target]
}

// runLua does work that runs Lua for a scene, and may change the show's values. It may be within other Lua.
func (rt *Runtime) runLua(s *scene, work func() error) error {
	rt.finishReading()
	outer, outerClip := rt.focus, rt.clipNumbers
	defer func() { rt.focus, rt.clipNumbers = outer, outerClip }()
	rt.focus = focus{current: s}
	rt.Reseed(s.Seed(), 0)
	for column, name := range clipFields {
		n, _ := s.ClipField(name)
		rt.clipNumbers[column] = object.Number(n).Number()
	}
	rt.stateful = true
	return work()
}

// finishReading shades the passes that must see the show's values as they are now.
func (rt *Runtime) finishReading() {
	for len(rt.reading) > 0 {
		p := rt.reading[0]
		p.stopReading()
		p.failure = p.runAhead()
	}
}

// finishWriting comes before a clip or a level reads the show's values. A plan that reads changing tables
// leaves out the branches for kinds of value that it has not met, and those may turn out to write.
func (rt *Runtime) finishWriting() {
	if slices.ContainsFunc(rt.reading, func(p *pass) bool { return p.planner.MayFindNewKinds() }) {
		rt.finishReading()
	}
}

func (p *pass) runFrame() error {
	rt := p.shader.Runtime
	moment := &p.scene.moment
	if p.shader.Frame == nil || moment.Again {
		return nil
	}
	rt.noteRun(p.shader.Frame, AsFrame)
	return rt.runLua(&p.scene, func() error {
		started := time.Now()
		defer func() { p.shader.frameTime += time.Since(started) }()
		if rt.machine == nil {
			return p.interpretFrame()
		}
		frame := rt.callable(p.shader.Frame, AsFrame)
		return rt.machine.Call(frame, frameLimit, nil, object.Number(moment.Time), object.Number(moment.Delta), rt.clipRecord)
	})
}

// shadeInOrder shades every pixel now, in the order of p.i.
func (p *pass) shadeInOrder() error {
	count := p.scene.moment.Target.Len()
	p.isWide = false
	p.opaque = false
	p.stopReading()
	return p.runPixels(1, count, averageSteps(count))
}

// runPixels runs the shader from one p.i to another, each of which adds some steps to the limit.
func (p *pass) runPixels(first, last int, steps int64) error {
	rt := p.shader.Runtime
	target := p.scene.moment.Target
	fn := p.shader.Spec.Shader
	p.makeRoom(target.Len())
	return rt.runLua(&p.scene, func() error {
		if rt.machine == nil {
			return p.interpretPixels(steps)
		}
		rt.Count = uintptr(target.Len())
		rt.Places = &target.ByIndex()[0]
		rt.First = rt.firstPixel(target)
		rt.Seed = rt.Random
		for channel, colours := range p.colours {
			rt.Planes[channel] = &colours[0]
		}
		return rt.machine.Shade(rt.callable(fn, AsShader), pixelLimit, &fast.Pixels{
			First: first, Last: last, Time: p.scene.Time(), Clip: rt.clipRecord, Steps: steps,
			Colour: func(results [plan.Outputs]lua.LValue) [plan.Outputs]float64 { return rt.colour(fn, results) },
		})
	})
}
