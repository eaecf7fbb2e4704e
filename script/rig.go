package script

import (
	"path/filepath"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/format/xlights"
	"github.com/ledseq/ledseq/internal/lua/luasrc"
	"github.com/ledseq/ledseq/internal/lua/options"
	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/model/wiring"
	lua "github.com/yuin/gopher-lua"
)

const (
	maxPixels   = 4_000_000
	maxFixtures = 10_000
	maxCells    = 32_000_000 // in the grids of all maps
)

// Rig is a loaded rig file.
type Rig struct {
	Space    *engine.Rig   // where each pixel is
	Patch    *wiring.Patch // how the fixtures are wired, for package output to check and open
	Warnings []error       // likely mistakes that did not stop the rig from loading
	// References are the names in its commands, which are looked up in whichever show is playing.
	References []command.Reference

	targetNames targetNames // the names of its fixtures and groups
}

// DefaultRig returns the rig of a show that has none: a virtual matrix of 32 by 16, named "matrix".
func DefaultRig() *Rig {
	layout := engine.Matrix{Width: 32, Height: 16}.Layout()
	return &Rig{
		Space:       engine.NewRig([]engine.Fixture{{Name: "matrix", Layout: layout}}),
		Patch:       &wiring.Patch{Fixtures: []wiring.Fixture{{Name: "matrix", Count: layout.Len()}}},
		targetNames: targetNames{"matrix": {spans: []engine.Span{{Last: layout.Len() - 1}}, isFixture: true}},
	}
}

// rigLoader collects what a rig's words declare while its file runs.
type rigLoader struct {
	*loader
	fixtures    []engine.Fixture
	patch       wiring.Patch
	pixelCount  int // in the fixtures so far
	mapCells    int // in the grids of those fixtures' maps
	slotCount   int // of those fixtures
	supplyCount int // used to number the supplies that have no name
	targetNames targetNames
	warnings    []error
	references  []command.Reference
}

// LoadRig runs a rig file, or reads the xlights_rgbeffects.xml of an xLights folder.
// It opens no output, and its Lua state is closed before it returns.
func LoadRig(path string, settings Options) (*Rig, error) {
	base, err := newLoader(path, settings)
	if err != nil {
		return nil, err
	}
	defer base.Close()
	l := &rigLoader{loader: base, targetNames: targetNames{}}
	l.defineWords(map[string]lua.LGFunction{
		"fixture": l.fixtureWord, "spi": l.spiWord, "supply": l.supplyWord, "part": l.partWord, "matrix": l.matrixWord, "points": l.pointsWord,
		"strip": l.newCountWord("strip", engine.Strip), "ring": l.newCountWord("ring", engine.Ring),
		"line": l.lineWord, "polyline": l.polylineWord, "arc": l.arcWord, "tree": l.treeWord, "map": l.mapWord, "group": l.targetNames.newGroupWord(l.VM),
		"xlights": l.xlightsWord, "button": l.buttonWord, "osc": l.oscWord, "dmx_in": l.dmxInWord, "midi": l.midiWord, "timecode": l.timecodeWord, "mqtt": l.mqttWord,
	})
	for protocol := range protocols {
		l.defineWords(map[string]lua.LGFunction{string(protocol): l.newNetworkWord(protocol)})
	}
	l.MarkAddedGlobals("xlights", "button", "osc", "dmx_in", "midi", "timecode", "mqtt")
	for _, word := range options.ShowWords {
		l.Hint(word, "it belongs in a show, and this file is loaded as a rig")
	}
	load := l.run
	if isDisplayFile(path) {
		load = l.loadDisplayAsRig
	}
	if err := load(); err != nil {
		return nil, err
	} else if len(l.fixtures) == 0 {
		return nil, l.fileFault("the rig has no fixture", "add one, such as fixture { layout = strip(60) }")
	} else if err := checkPins(&l.patch); err != nil {
		return nil, err
	}
	l.defaultTimecodeDevice()
	// The patch is copied, since a pointer into the loader would keep the whole Lua state in memory.
	return &Rig{
		Space: engine.NewRig(l.fixtures), Patch: new(l.patch), Warnings: append(l.SourceWarnings(), l.warnings...),
		References: l.references, targetNames: l.targetNames,
	}, nil
}

// IsRig reports whether a file on the disk looks like a rig: it uses a word of rigs, and no word of shows. The file
// is compiled, but not run.
func IsRig(path string) bool {
	if filepath.Base(path) == xlights.EffectsFile {
		return true
	}
	l, err := newLoader(path, Options{})
	if err != nil {
		return false
	}
	defer l.Close()
	chunk, err := luasrc.Compile(path, l.source)
	return err == nil && options.Uses(chunk, options.RigWords...) && !options.Uses(chunk, options.ShowWords...)
}
