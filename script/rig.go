package script

import (
	"fmt"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/lua/options"
	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/parts"
	lua "github.com/yuin/gopher-lua"
)

const (
	mostPixels   = 4_000_000
	mostFixtures = 10_000
	mostCells    = 32_000_000 // in the grids of all maps
)

// Rig is a loaded rig file.
type Rig struct {
	Space    *engine.Rig   // where each pixel is
	Patch    *wiring.Patch // for package output to check and open
	Warnings []error

	places places // the names of its fixtures and groups
}

// DefaultRig returns the rig of a show that has none: a virtual matrix of 32 by 16, named "matrix".
func DefaultRig() *Rig {
	layout := engine.Matrix{Width: 32, Height: 16}.Layout()
	return &Rig{
		Space:  engine.NewRig([]engine.Fixture{{Name: "matrix", Layout: layout}}),
		Patch:  &wiring.Patch{Fixtures: []wiring.Fixture{{Name: "matrix", Count: layout.Len()}}},
		places: places{"matrix": {spans: []engine.Span{{Last: layout.Len() - 1}}, isFixture: true}},
	}
}

type rigLoader struct {
	*loader
	fixtures []engine.Fixture
	patch    wiring.Patch
	pixels   int
	cells    int
	supplies int
	places   places
	warnings []error
}

// LoadRig runs a rig file.
func LoadRig(path string, settings Options) (*Rig, error) {
	base, err := newLoader(path, settings)
	if err != nil {
		return nil, err
	}
	defer base.Close()
	l := &rigLoader{loader: base, places: places{}}
	l.define(map[string]lua.LGFunction{
		"fixture": l.fixture, "spi": l.spi, "supply": l.supply, "part": l.part, "matrix": l.matrix, "points": l.points,
		"strip": l.counted("strip", engine.Strip), "ring": l.counted("ring", engine.Ring),
		"line": l.line, "polyline": l.polyline, "arc": l.arc, "tree": l.tree, "map": l.mapped, "group": l.places.group(l.VM),
		"button": l.button, "osc": l.osc,
	})
	l.MarkAddedGlobals("button", "osc")
	for protocol := range protocols {
		l.define(map[string]lua.LGFunction{string(protocol): l.networkWord(protocol)})
	}
	for _, word := range options.ShowWords {
		l.Hint(word, "it belongs in a show, and this file is loaded as a rig")
	}
	if err := l.run(); err != nil {
		return nil, err
	} else if len(l.fixtures) == 0 {
		return nil, l.fault("the rig has no fixture", "add one, such as fixture { layout = strip(60) }")
	} else if err := checkPins(&l.patch); err != nil {
		return nil, err
	}
	return &Rig{Space: engine.NewRig(l.fixtures), Patch: &l.patch, Warnings: l.warnings, places: l.places}, nil
}

func (l *rigLoader) fixture(*lua.LState) int {
	given := options.Read(l.VM, "fixture", "name", "part", "layout", "output", "order", "gain", "gamma", "brightness",
		"sleep_after", "end_frame", "position", "size", "rotation", "reverse", "skip", "supply", "hd", "dither", "white_point", "white_led", "universe", "start_channel", "runs")
	shape, ok := held[layout](given.Get("layout"))
	if own, _ := held[part](given.Get("part")); !given.Has("layout") && own.Part != nil && own.Wire == parts.DMX {
		shape.Layout = engine.Strip(1)
	} else if !ok {
		given.Wrong("layout", `set layout to strip(n), ring(n), matrix { ... } or points { ... }, or to a line, polyline, arc, tree or map`)
	}
	f := engine.Fixture{Name: given.Text("name", fmt.Sprint("fixture", len(l.fixtures)+1)), Layout: shape.Layout, Reverse: given.Bool("reverse", false)}
	f.Skip = readSkip(given, f.Len())
	if shape.anchored {
		f.Position = new(shape.Centre())
	}
	if l.pixels+f.Len() > mostPixels || len(l.fixtures) == mostFixtures {
		given.Fail("", "the rig is over the limit of 4 million pixels or 10,000 fixtures", "make it smaller")
	}
	l.cells += shape.cells
	if l.cells > mostCells {
		given.Fail("layout", "the rig's maps are over the limit of 32 million cells", "draw them on coarser grids")
	}
	l.places.add(given, f.Name, []engine.Span{{Fixture: len(l.fixtures), Last: shape.Len() - 1}}, true)
	for _, group := range shape.groups {
		var spans []engine.Span
		for _, led := range group.LEDs {
			spans = append(spans, engine.Span{Fixture: len(l.fixtures), First: led, Last: led})
		}
		l.Spend(10 * len(spans))
		if len(spans) > 0 {
			l.places.add(given, f.Name+"/"+group.Name, spans, false)
		}
	}
	wired := readWiring(given)
	wired.Name, wired.First, wired.Count = f.Name, l.pixels, f.Len()
	l.fixtures = append(l.fixtures, readPlacement(given, f))
	l.patch.Fixtures, l.pixels = append(l.patch.Fixtures, wired), l.pixels+f.Len()
	return sandbox.Return(l.L, lua.LString(f.Name))
}
