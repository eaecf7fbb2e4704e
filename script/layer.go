package script

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/lua/options"
	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/lua/shade"
	lua "github.com/yuin/gopher-lua"
)

const (
	maxLayers     = 1000 // in the show, or in one scene
	maxSceneDepth = 16
)

// layer is the handle that layer { ... } returns. A new layer belongs to the show. If it is then listed in a scene,
// it is removed from the show.
type layer struct {
	// Layer has a copy of each clip with its start time worked out, but with no shaders yet.
	engine.Layer
	given      options.Table  // the table that it was declared with, for reporting faults
	clips      []*clip        // the template of each of Layer.Clips
	target     *engine.Target // what its key on names; may be nil
	each       eachKey
	mask       *lua.LFunction // may be nil
	clipCount  int            // includes the clips inside its scenes, at every depth
	sceneDepth int            // how deep scenes nest inside it; 0 if it plays none
}

func (*layer) String() string { return "a layer" }

// scene is the handle that scene { ... } returns: a stack of layers that a clip plays as one picture.
type scene struct {
	layers     []*layer
	length     float64 // seconds; +Inf if it never ends
	loop       bool
	clipCount  int // the sum over its layers
	sceneDepth int // how deep scenes nest, counting this one
}

func (*scene) String() string { return "a scene" }

// layerWord implements layer { ... }, which adds a layer on top of the show's others.
func (l *showLoader) layerWord(L *lua.LState) int {
	given := options.Read(l.VM, "layer", slices.Concat([]string{"name", "blend", "on", "each", "opacity", "mask", "trigger", options.Items}, contentKeys)...)
	parsed := l.readLayer(given)
	clips := collectClips(given, given.Items(), true)
	if len(clips) == 0 {
		clips = []*clip{l.readClip(given)}
	} else if at := slices.IndexFunc(contentKeys, given.Has); at >= 0 {
		given.Fail(contentKeys[at], fmt.Sprintf("a layer of clips cannot have %s too", contentKeys[at]), "move it into a clip")
	}
	l.placeClips(parsed, clips)
	l.layers = append(l.layers, parsed)
	return returnHandle(L, parsed)
}

// readLayer reads the keys that say how a layer or a stack is blended, and onto what.
func (l *showLoader) readLayer(given options.Table) *layer {
	if len(l.layers) == maxLayers {
		given.Fail("", "the show is over the limit of 1000 layers", "put clips that follow each other in one layer")
	}
	var blends []string
	for _, blend := range engine.Blends() {
		blends = append(blends, blend.String())
	}
	parsed := &layer{given: given, Layer: engine.Layer{
		Name: given.Text("name", ""), Blend: engine.Blend(max(given.Choice("blend", blends...), 0)),
		Opacity: l.readOpacity(given), Trigger: given.Text("trigger", ""),
	}}
	parsed.target = l.readTarget(given)
	parsed.each = readEach(given)
	if given.Has("mask") {
		parsed.mask = l.readShader(given, "mask")
	}
	return parsed
}

// placeClips gives a layer its clips, and works out when each of them starts.
func (l *showLoader) placeClips(into *layer, clips []*clip) {
	l.Spend(50 * len(clips))
	into.Clips = make([]engine.Clip, 0, min(len(clips), maxClips))
	for _, c := range clips {
		placed := c.Clip
		c.inLayer = true
		if len(into.Clips) > 0 {
			placed.At = c.startAfter(into.Clips[len(into.Clips)-1])
		}
		into.clipCount++
		if c.scene != nil {
			into.clipCount += c.scene.clipCount
			into.sceneDepth = max(into.sceneDepth, c.scene.sceneDepth)
		}
		if into.clipCount > maxClips {
			raiseTooManyClips(into.given)
		}
		into.Clips = append(into.Clips, placed)
		into.clips = append(into.clips, c)
	}
}

// collectClips returns the clips for the items of a layer or scene. An item is a clip, or a scene or sequence,
// which becomes a clip that plays it once, or an input. With allowLists, an item may also be a list of those, one level deep.
func collectClips(given options.Table, items []lua.LValue, allowLists bool) (clips []*clip) {
	for at, item := range items {
		list, _ := item.(*lua.LTable)
		if c, ok := fromHandle[*clip](item); ok {
			clips = append(clips, c)
		} else if s, ok := fromHandle[*scene](item); ok {
			clips = append(clips, &clip{given: given, scene: s, Clip: engine.Clip{Length: s.length}})
		} else if r, ok := fromHandle[*sequenceHandle](item); ok {
			clips = append(clips, r.asClip(given))
		} else if in, ok := fromHandle[*inputHandle](item); ok {
			clips = append(clips, &clip{given: given, input: in, Clip: engine.Clip{Length: math.Inf(1)}})
		} else if list != nil && allowLists && list.MaxN() > 0 && list.MaxN() <= maxClips && !options.HasKeys(list) && len(clips) <= maxClips {
			clips = append(clips, collectClips(given, options.List(list), false)...)
		} else {
			given.Fail("", fmt.Sprintf("item %d of the %s is %s", at+1, given.Word(), sandbox.Describe(item)), "give it clip { ... }, lists of clips, or shader = function")
		}
	}
	return clips
}

// sceneWord implements scene { ... }.
func (l *showLoader) sceneWord(L *lua.LState) int {
	return returnHandle(L, l.readScene(options.Read(l.VM, "scene", options.Items, "length", "loop")))
}

// readScene makes a scene of the items of a scene or a look. They are either all layers, or else clips, which form
// one layer.
func (l *showLoader) readScene(given options.Table) *scene {
	var layers []*layer
	items := given.Items()
	for _, item := range items {
		if member, ok := fromHandle[*layer](item); ok {
			layers = append(layers, member)
		}
	}
	switch subject := "the " + given.Word(); {
	case len(items) == 0:
		given.Fail("", subject+" is empty", "give it layers, or clips that follow each other")
	case len(layers) == 0:
		layers = []*layer{{given: given}}
		l.placeClips(layers[0], collectClips(given, items, true))
	case len(layers) < len(items):
		given.Fail("", subject+" has both layers and other items", "put its clips in layers too")
	case len(layers) > maxLayers:
		given.Fail("", subject+" is over the limit of 1000 layers", "put clips that follow each other in one layer")
	}
	return l.newScene(given, layers)
}

// newScene makes a scene of some layers, and takes them out of the show's own.
func (l *showLoader) newScene(given options.Table, layers []*layer) *scene {
	s := &scene{layers: layers, loop: given.Bool("loop", true)}
	for _, member := range s.layers {
		if member.Trigger != "" {
			member.given.Fail("trigger", "a layer of a "+given.Word()+" cannot have a trigger", "put the trigger on a layer of the show itself")
		}
		s.clipCount += member.clipCount
		s.sceneDepth = max(s.sceneDepth, member.sceneDepth+1)
		if s.clipCount > maxClips {
			raiseTooManyClips(given)
		}
		l.Spend(len(member.Clips) + len(l.layers)/8)
		l.layers = slices.DeleteFunc(l.layers, func(other *layer) bool { return other == member })
	}
	if s.sceneDepth > maxSceneDepth {
		given.Fail("", "scenes are nested deeper than the limit of 16", "put some side by side")
	}
	s.length = given.Number("length", lengthOf(s.layers), durationRange)
	return s
}

// lengthOf returns the time in seconds at which the last clip of the layers ends. Layers that wait for a trigger do
// not count, nor does an input with no start or end. If no others are left the result is +Inf.
func lengthOf(layers []*layer) (last float64) {
	for _, each := range layers {
		replacedAt := math.Inf(1) // the time at which a later clip's crossfade has fully replaced this clip
		for at, c := range slices.Backward(each.Clips) {
			isStandingInput := each.clips[at].input != nil && c.At == 0 && math.IsInf(c.Length, 1)
			if each.Trigger == "" && !isStandingInput {
				last = max(last, min(c.At+c.Length, replacedAt))
			}
			replacedAt = min(replacedAt, c.At+c.Crossfade)
			if c.Crossfade == 0 {
				replacedAt = math.Inf(1)
			}
		}
	}
	return cmp.Or(last, math.Inf(1))
}

// buildLayers converts layers, and the scenes inside them, to the engine's. Each use of a clip gets shaders of its
// own. A clip plays on its own target, or else on its layer's, or else as outer says. It gives up if the
// load is stopped.
func (l *showLoader) buildLayers(layers []*layer, outer placement) (built []engine.Layer) {
	for _, parsed := range layers {
		layer := parsed.Layer
		layerPlace := outer.forLayer(parsed.target, parsed.each)
		layer.File = parsed.given.Pos.File
		layer.Line = parsed.given.Pos.Line
		layer.Clips = slices.Clone(layer.Clips)
		if parsed.mask != nil {
			layer.MaskTarget = l.targetOf(layerPlace)
			layer.Mask = l.shaderOn(layer.MaskTarget, shade.Spec{Shader: parsed.mask, IsMask: true, At: parsed.given.Pos})
		}
		for at, c := range parsed.clips {
			if l.Stopped() != nil {
				return nil
			}
			placed := &layer.Clips[at]
			placed.File = c.given.Pos.File
			placed.Line = c.given.Pos.Line
			place := layerPlace.forClip(c.Target, c.each)
			placed.Target = l.targetOf(place)
			placed.Settings = l.named.build(c.settings, placed.Target)
			switch {
			case c.looks != nil:
				placed.Stack = l.buildStack(c.looks, place)
				placed.Name = "stack"
			case c.sequence != nil:
				placed.Shader = l.sequenceShader(c)
				placed.Name = filepath.Base(c.sequence.File.Name)
			case c.input != nil:
				placed.Shader = c.input.ShaderOn(placed.Target)
				placed.Name = "input"
			case c.scene == nil && c.spec.Shader == nil:
				placed.Name = "channels"
			case c.scene == nil:
				placed.Shader = l.shaderOn(placed.Target, c.spec)
				placed.Name = cmp.Or(l.effectNames[c.spec.Shader], l.FunctionName(c.spec.Shader))
			default:
				placed.Scene = &engine.Show{Length: c.scene.length, Loop: c.scene.loop, Layers: l.buildLayers(c.scene.layers, place)}
			}
			if c.transition != nil {
				placed.Transition = l.shaderOn(placed.Target, shade.Spec{Shader: c.transition, IsMask: true, At: c.given.Pos})
			}
		}
		built = append(built, layer)
	}
	return built
}
