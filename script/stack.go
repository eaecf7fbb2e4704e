package script

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/lua/options"
	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/lua/shade"
	"github.com/ledseq/ledseq/internal/model/smpte"
	"github.com/ledseq/ledseq/internal/text/fault"
	lua "github.com/yuin/gopher-lua"
)

// stackGuard is the seconds after a GO for which a stack ignores another, unless the show gives its own. A button
// that bounces or a double click is quicker than that, and two GOs that are meant are slower.
const stackGuard = 0.25

// look is the handle that look { ... } returns.
type look struct {
	// Look has its name, which may be "" until it is in a stack, and its times. Its scene and shaders are not set.
	engine.Look
	given      options.Table // the table that it was declared with, for reporting faults
	scene      *scene
	settings   []setting
	each       eachKey
	transition *lua.LFunction // nil for a plain fade
	inStack    bool
}

func (*look) String() string { return "a look" }

// lookContentKeys are the keys by which a look that lists no layers says what it plays.
var lookContentKeys = []string{"shader", "scene", "sequence", "frame", "speed"}

// lookWord implements look { ... }.
func (l *showLoader) lookWord(L *lua.LState) int {
	given := options.Read(l.VM, "look", slices.Concat([]string{
		"name", "note", "fade", "fade_up", "fade_down", "delay", "follow", "track", "timecode", "transition", "softness", "on", "each", "loop", "channels", options.Items,
	}, lookContentKeys)...)
	fade := given.Number("fade", 1, options.Seconds)
	parsed := &look{given: given, Look: engine.Look{
		Name: readCueName(given), Note: given.Text("note", ""), File: given.Pos.File, Line: given.Pos.Line,
		Track: given.Bool("track", false), Delay: given.Number("delay", 0, options.Seconds), Follow: given.Number("follow", math.Inf(1), options.Seconds),
		FadeUp: given.Number("fade_up", fade, options.Seconds), FadeDown: given.Number("fade_down", fade, options.Seconds),
		Target: l.readTarget(given),
	}}
	parsed.transition, parsed.Softness = l.readTransition(given, parsed.FadeTime(), "give it a fade above 0")
	parsed.each = readEach(given)
	parsed.scene = l.readLookScene(given)
	if given.Has("timecode") {
		parsed.Timecode = smpte.Rate30.Format(readLabel(given, "timecode"))
		parsed.scene.loop = given.Bool("loop", false)
	}
	parsed.settings = l.readSettings(given)
	l.looks = append(l.looks, parsed)
	if len(l.looks) > maxCues {
		given.Fail("", "the show is over the limit of 10,000 cues", "split it into several")
	}
	return returnHandle(L, parsed)
}

// readCueName returns a look's name, or "" if it has none. Cues are often known by a number, so that will do.
func readCueName(given options.Table) string {
	if number, ok := given.Get("name").(lua.LNumber); ok {
		return number.String()
	}
	return given.Text("name", "")
}

// readLookScene returns what a look plays: its items, or else its shader, or else nothing.
func (l *showLoader) readLookScene(given options.Table) *scene {
	content := slices.IndexFunc(lookContentKeys, given.Has)
	switch {
	case len(given.Items()) > 0 && content >= 0:
		given.Fail(lookContentKeys[content], fmt.Sprintf("a look with layers cannot have %s too", lookContentKeys[content]), "move it into a layer")
	case len(given.Items()) > 0:
		return l.readScene(given)
	case content < 0:
		return &scene{length: math.Inf(1)}
	}
	only := &layer{given: given}
	played := l.readClip(given)
	if played.sequence == nil && played.input == nil { // the look has them, and repeats them here only to lie over a sequence's own
		played.settings = nil
	}
	l.placeClips(only, []*clip{played})
	return l.newScene(given, []*layer{only})
}

// stackWord implements stack { ... }, which adds a layer that plays its looks.
func (l *showLoader) stackWord(*lua.LState) int {
	given := options.Read(l.VM, "stack", "name", "blend", "on", "each", "opacity", "mask", options.Items)
	if l.stackPos.Line != 0 {
		given.Fail("", fmt.Sprintf("a stack is already given at %s", l.stackPos), "join the two; a show has one list of cues")
	}
	l.stackPos = given.Pos
	played := &clip{given: given, looks: collectLooks(given, given.Items(), true), Clip: engine.Clip{Length: math.Inf(1)}}
	if len(played.looks) == 0 {
		given.Fail("", "the stack is empty", `give it looks, as in stack { look { name = "preset", shader = fx.ocean {} } }`)
	}
	parsed := l.readLayer(given)
	lines := map[string]int{}
	for at, each := range played.looks {
		each.Name = cmp.Or(each.Name, fmt.Sprint(at+1))
		if each.inStack {
			given.Fail("", fmt.Sprintf("the look of line %d is in the stack twice", each.Line), "to use it again, keep its layers in a scene, and give that to two looks")
		} else if line, taken := lines[each.Name]; taken {
			each.given.Fail("name", fmt.Sprintf("the look of line %d is named %q too", line, each.Name), "give each a name of its own")
		}
		lines[each.Name] = each.Line
		each.inStack = true
		parsed.clipCount += each.scene.clipCount
		parsed.sceneDepth = max(parsed.sceneDepth, each.scene.sceneDepth)
	}
	l.placeClips(parsed, []*clip{played})
	l.layers = append(l.layers, parsed)
	return 0
}

// collectLooks returns the items of a stack. With allowLists, an item may also be a list of looks.
func collectLooks(given options.Table, items []lua.LValue, allowLists bool) (looks []*look) {
	for at, item := range items {
		list, _ := item.(*lua.LTable)
		if each, ok := fromHandle[*look](item); ok {
			looks = append(looks, each)
		} else if list != nil && allowLists && list.MaxN() <= maxCues && !options.HasKeys(list) && len(looks) <= maxCues {
			looks = append(looks, collectLooks(given, options.List(list), false)...)
		} else {
			given.Fail("", fmt.Sprintf("item %d of the stack is %s", at+1, sandbox.Describe(item)), "give it look { ... }, or lists of looks")
		}
	}
	return looks
}

// buildStack converts looks to the engine's. They play on their own targets, or else where the stack does.
func (l *showLoader) buildStack(looks []*look, outer placement) *engine.Stack {
	stack := &engine.Stack{}
	for _, parsed := range looks {
		built := parsed.Look
		place := outer.forClip(parsed.Target, parsed.each)
		built.Scene = &engine.Show{Length: parsed.scene.length, Loop: parsed.scene.loop, Layers: l.buildLayers(parsed.scene.layers, place)}
		built.Settings = l.named.build(parsed.settings, place.on)
		built.Target = l.targetOf(outer.forClip(nil, parsed.each)) // its transition sweeps all that the look before had, too
		if parsed.transition != nil {
			built.Transition = l.shaderOn(built.Target, shade.Spec{Shader: parsed.transition, IsMask: true, At: parsed.given.Pos})
		}
		stack.Looks = append(stack.Looks, &built)
	}
	l.timeline.Stack = stack
	return stack
}

// checkStack makes the checks on looks that need the whole show.
func (l *showLoader) checkStack() error {
	if at := slices.IndexFunc(l.looks, func(each *look) bool { return !each.inStack }); at >= 0 {
		return fault.New(l.looks[at].given.Pos, "this look is in no stack, so it would never play", "put it in one: stack { look { ... } }")
	}
	if l.stackPos.Line != 0 && len(l.timeline.Cues) > 0 {
		return fault.New(l.cuePositions[l.timeline.Cues[0].Name], "the show has both a cue and a stack, whose looks are its cues", "make this cue a look")
	}
	return nil
}
