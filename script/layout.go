package script

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/format/mapfile"
	"github.com/ledseq/ledseq/internal/lua/options"
	"github.com/ledseq/ledseq/internal/lua/sandbox"
	lua "github.com/yuin/gopher-lua"
)

// layout is what the words for shapes return.
type layout struct {
	engine.Layout
	anchored bool // it stays at its own coordinates, unless it is given a position
	matrix   *engine.Matrix
	groups   []mapfile.Group
	cells    int // of a map's grid, which may be far more than its LEDs
}

func (layout) String() string { return "a layout" }

var (
	ledCount   = options.Range{Low: 1, High: mostPixels, Whole: true, Wanted: "a whole number from 1 to 4 million"}
	coordinate = options.Range{Low: -1e9, High: 1e9}
	extent     = options.Range{High: 1e9}
)

func (l *rigLoader) counted(word string, shape func(count int) engine.Layout) lua.LGFunction {
	return func(L *lua.LState) int {
		if !ledCount.Holds(L.Get(1)) || L.GetTop() > 1 {
			l.Fail(fmt.Sprintf("%s is given %s", word, sandbox.Describe(L.Get(L.GetTop()))),
				fmt.Sprintf("give it just the number of LEDs, from 1 to 4 million, as in %s(60)", word))
		}
		return handle(L, layout{Layout: shape(L.CheckInt(1))})
	}
}

func (l *rigLoader) matrix(L *lua.LState) int {
	given := options.Read(l.VM, "matrix", "width", "height", "serpentine", "start", "by", "tiles")
	width, height := given.Required("width", ledCount), given.Required("height", ledCount)
	corner := max(given.Choice("start", "top_left", "top_right", "bottom_left", "bottom_right"), 0)
	m := engine.Matrix{
		Width: int(width), Height: int(height), Serpentine: given.Bool("serpentine", false),
		FromRight: corner%2 == 1, FromBottom: corner >= 2, ByColumns: given.Choice("by", "rows", "columns") == 1,
	}
	if grid, _ := held[layout](given.Get("tiles")); grid.matrix != nil && grid.matrix.Tiles == nil {
		m.Tiles = grid.matrix
	} else if size, ok := readPoint(given.Get("tiles"), ledCount); ok && size.Z == 0 {
		m.Tiles = &engine.Matrix{Width: int(size.X), Height: int(size.Y)}
	} else if given.Has("tiles") {
		given.Wrong("tiles", "write { across, down }, or a plain matrix { ... } of panels")
	}
	if m.Tiles != nil {
		width, height = width*float64(m.Tiles.Width), height*float64(m.Tiles.Height)
	}
	if width*height > mostPixels {
		given.Fail("", fmt.Sprintf("a matrix of %.0f by %.0f is over the limit of 4 million pixels", width, height), "make it smaller")
	}
	return handle(L, layout{Layout: m.Layout(), matrix: &m})
}

func (l *rigLoader) points(L *lua.LState) int {
	given := options.Read(l.VM, "points", options.Items)
	points := readPoints(given)
	if len(points) == 0 {
		given.Fail("", "points has none", "list some, as in points { { 0, 0 }, { 1, 2 } }")
	}
	return handle(L, layout{Layout: engine.Points(points)})
}

func (l *rigLoader) mapped(L *lua.LState) int {
	given, name, data := l.readFile("map", mapfile.MostBytes, "up", "width")
	given.Choice("up", "x", "y", "z", "-x", "-y", "-z")
	read, err := mapfile.Read(name, data, mapfile.Options{Up: given.Text("up", ""), Width: int(given.Number("width", 0, ledCount))})
	l.blame(err)
	l.Spend(4 * len(read.LEDs))
	leds := make([]engine.LED, len(read.LEDs))
	left := read.Cols
	top := read.Rows
	right := 0
	bottom := 0
	for _, led := range read.LEDs {
		left = min(left, led.Col)
		top = min(top, led.Row)
		right = max(right, led.Col)
		bottom = max(bottom, led.Row)
	}
	left, top = max(left-1, 0), max(top-1, 0) // empty margins go, so that col and row span what x and y do
	for at, led := range read.LEDs {
		leds[at] = engine.LED{Point: engine.Point{X: led.X, Y: led.Y, Z: led.Z}, Col: led.Col - left, Row: led.Row - top, Wire: led.Wire}
	}
	l.warnings = append(l.warnings, read.Warnings...)
	return handle(L, layout{Layout: engine.Custom(leds, read.WireCount), groups: read.Groups, cells: (right - left) * (bottom - top)})
}

func readPoints(given options.Table) (points []engine.Point) {
	for at, item := range given.Items() {
		point, ok := readPoint(item, coordinate)
		if !ok {
			given.Fail("", fmt.Sprintf("point %d is %s", at+1, describePoint(item)), "write { x, y } or { x, y, z }, in numbers")
		}
		points = append(points, point)
	}
	return points
}

// readPoint reads a list of two or three numbers, and nothing else.
func readPoint(v lua.LValue, within options.Range) (engine.Point, bool) {
	table, ok := v.(*lua.LTable)
	if !ok || table.MaxN() < 2 || table.MaxN() > 3 || options.HasKeys(table) {
		return engine.Point{}, false
	}
	var xyz [3]float64
	for axis, item := range options.List(table) {
		if !within.Holds(item) {
			return engine.Point{}, false
		}
		xyz[axis] = float64(item.(lua.LNumber))
	}
	return engine.Point{X: xyz[0], Y: xyz[1], Z: xyz[2]}, true
}

func describePoint(v lua.LValue) string {
	table, ok := v.(*lua.LTable)
	if !ok {
		return sandbox.Describe(v)
	}
	var fields []string
	for key, item := table.Next(lua.LNil); key != lua.LNil; key, item = table.Next(key) {
		if len(fields) == 8 {
			return sandbox.Describe(v)
		} else if name, ok := key.(lua.LString); ok {
			fields = append(fields, fmt.Sprintf("%.40s = %s", string(name), sandbox.Describe(item)))
		} else {
			fields = append(fields, sandbox.Describe(item))
		}
	}
	return "{ " + strings.Join(fields, ", ") + " }"
}

func readPlacement(given options.Table, f engine.Fixture) engine.Fixture {
	read := func(key string, within options.Range, fromNumber func(n float64) engine.Point, cure string) engine.Point {
		point, ok := readPoint(given.Get(key), within)
		if fromNumber != nil && within.Holds(given.Get(key)) {
			return fromNumber(given.Required(key, within))
		} else if !ok && given.Has(key) {
			given.Fail(key, fmt.Sprintf("fixture's %s is %s", key, describePoint(given.Get(key))), cure)
		}
		return point
	}
	if given.Has("position") {
		f.Position = new(read("position", coordinate, nil, "write { x, y } or { x, y, z }"))
	}
	f.Size = read("size", extent, func(n float64) engine.Point { return engine.Point{X: n} }, "write a width, { width, height } or { width, height, depth }")
	f.Rotation = read("rotation", coordinate, func(n float64) engine.Point { return engine.Point{Z: n} }, "write degrees anticlockwise, or degrees about { x, y, z }")
	return f
}

// readSkip reads the places on a fixture's wire that stay dark: a count at its start, or a list.
func readSkip(given options.Table, places int) (skip []int) {
	const cure = "write how many dark LEDs come first, or list their numbers on the wire, as in { 1, 31, 32 }"
	list, _ := given.Get("skip").(*lua.LTable)
	if list == nil {
		for place := range int(given.Number("skip", 0, options.Range{High: mostPixels, Whole: true, Wanted: strings.TrimPrefix(cure, "write ")})) {
			skip = append(skip, place)
		}
		return skip
	}
	for _, item := range options.List(list) {
		place, ok := options.Range{Low: 1, High: float64(places + list.MaxN()), Whole: true}.Read(item)
		if !ok {
			given.Fail("skip", fmt.Sprintf("skip has %s, on a wire of %d", sandbox.Describe(item), places+list.MaxN()), cure)
		}
		skip = append(skip, int(place)-1)
	}
	slices.Sort(skip)
	if len(slices.Compact(skip)) < len(skip) || options.HasKeys(list) {
		given.Fail("skip", "skip is not a list of different numbers", cure)
	}
	return skip
}
