package script

import (
	"fmt"
	"math"
	"slices"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/lua/options"
	"github.com/ledseq/ledseq/internal/lua/shade"
	"github.com/ledseq/ledseq/internal/text/spell"
	lua "github.com/yuin/gopher-lua"
)

// maxClips limits the clips in a show. The clips of a scene count once for each use of the scene.
const maxClips = 200_000

// clip is the handle that clip { ... } returns. One clip may be put in layers many times, so it is only a template,
// from which [showLoader.buildLayers] makes an [engine.Clip] for each use.
type clip struct {
	// Clip has the timing, speed and opacity. Its shaders and scene are not set, and its Target is nil unless the
	// clip itself is given the key on.
	engine.Clip
	given      options.Table   // the table that it was declared with, for reporting faults
	spec       shade.Spec      // its shader and frame function, if it plays no scene, sequence or input
	scene      *scene          // nil unless it plays a scene
	sequence   *sequenceHandle // nil unless it plays a sequence
	input      *inputHandle    // nil unless it plays an input
	looks      []*look         // nil unless it plays a stack
	settings   []setting
	transition *lua.LFunction // nil for a plain crossfade
	each       eachKey
	hasAt      bool // it gives its own start time, and does not simply follow the clip before
	inLayer    bool // it has been put in at least one layer
}

func (*clip) String() string { return "a clip" }

// spentClip is what the handle of every clip holds once its show has loaded. Nothing changes it.
var spentClip = &clip{}

// contentKeys are the keys that say what a clip plays, and when. A layer that lists no clips takes them too, and is
// then a layer of one clip.
var contentKeys = []string{"shader", "scene", "sequence", "frame", "at", "length", "fade_in", "fade_out", "speed", "repeats", "every", "channels"}

// clipKeys are all the keys of a clip.
var clipKeys = slices.Concat(contentKeys, []string{"crossfade", "transition", "softness", "on", "each", "opacity"})

// clipWord implements clip { ... }.
func (l *showLoader) clipWord(L *lua.LState) int {
	given := options.Read(l.VM, "clip", clipKeys...)
	c := l.readClip(given)
	c.Target = l.readTarget(given)
	c.each = readEach(given)
	c.Opacity = l.readOpacity(given)
	c.transition, c.Softness = l.readTransition(given, c.Crossfade, "add crossfade = 2, for two seconds")
	c.given = given.Only("crossfade") // Lua's table is larger than the clip, and startAfter reports only one key
	if c.hasAt {
		c.given = given.Only("at")
	}
	l.clips = append(l.clips, c)
	if len(l.clips) > maxClips {
		raiseTooManyClips(given)
	}
	results := returnHandle(L, c)
	l.clipHandles = append(l.clipHandles, L.ToUserData(-1))
	return results
}

func raiseTooManyClips(given options.Table) {
	given.Fail("", "the show is over the limit of 200,000 clips", "make it shorter, or use repeats")
}

// readClip makes a clip from the [contentKeys] and crossfade of a clip's or layer's table.
func (l *showLoader) readClip(given options.Table) *clip {
	c := &clip{given: given, hasAt: given.Has("at"), Clip: engine.Clip{
		At: given.Number("at", 0, options.Seconds), Crossfade: given.Number("crossfade", 0, options.Seconds),
		FadeIn: given.Number("fade_in", 0, options.Seconds), FadeOut: given.Number("fade_out", 0, options.Seconds),
	}}
	if given.Has("speed") {
		c.Speed = l.runtime.Speed(l.runtime.LevelOption(given, "speed", shade.Speeds))
	}
	c.settings = l.readSettings(given)
	l.readContent(c)
	c.Length = given.Number("length", c.contentLength(), durationRange)
	c.readRepeats()
	if c.FadeOut > 0 && math.IsInf(c.Length, 1) && c.Every == 0 {
		given.Fail("fade_out", "this clip has a fade_out but never ends", "give it a length")
	} else if c.Crossfade > c.Length {
		given.Wrong("crossfade", fmt.Sprintf("make it no longer than the clip's %g s", c.Length))
	}
	return c
}

// contentLength returns the seconds that the clip's sequence or scene takes to play once at the clip's speed. It
// returns +Inf for a shader, which has no end, and for a speed that varies.
func (c *clip) contentLength() float64 {
	length := math.Inf(1)
	if c.sequence != nil {
		length = c.sequence.lengthAt(c.Speed)
	}
	if c.scene != nil && c.Speed == nil {
		length = c.scene.length
	} else if c.scene != nil && c.Speed.Level == nil {
		length = c.scene.length / math.Abs(c.Speed.Fixed)
		if c.Speed.Fixed < 0 && math.IsInf(c.scene.length, 1) {
			c.given.Wrong("speed", "a scene that never ends cannot play backward, so give the scene a length")
		}
	}
	return length
}

// readContent reads what a clip plays, which is a sequence, a scene or a shader, and the shader's frame function.
// The key shader accepts a scene, a sequence or an input too. A clip that sets channels may play nothing.
func (l *showLoader) readContent(c *clip) {
	var ok bool
	given := c.given
	c.sequence = l.readSequence(given)
	c.input, _ = fromHandle[*inputHandle](given.Get("shader"))
	if given.Has("scene") && given.Has("shader") {
		given.Fail("scene", "this clip has both a scene and a shader", "keep one")
	}
	c.scene, ok = fromHandle[*scene](given.Get("scene"))
	if !ok && given.Has("scene") {
		given.Wrong("scene", "set it to what scene { ... } returns")
	} else if !ok {
		c.scene, _ = fromHandle[*scene](given.Get("shader"))
	}
	onlyChannels := given.Has("channels") && !slices.ContainsFunc([]string{"shader", "frame", "speed"}, given.Has)
	if c.scene == nil && c.sequence == nil && c.input == nil && !onlyChannels {
		c.spec.Shader = l.readShader(given, "shader")
		c.spec.At = given.Pos
	}
	if given.Has("frame") {
		c.spec.Frame, ok = given.Get("frame").(*lua.LFunction)
		switch {
		case !ok || c.spec.Frame.IsG:
			given.Wrong("frame", "set it to function(t, dt) ... end")
		case c.scene != nil:
			given.Fail("frame", "a clip that plays a scene cannot have a frame", "move it to a clip of the scene")
		case c.sequence != nil:
			given.Fail("frame", "a clip that plays a sequence cannot have a frame", "move it to a clip with a shader")
		case c.input != nil:
			given.Fail("frame", "a clip that plays an input cannot have a frame", "move it to a clip with a shader of your own")
		}
	}
}

// readShader reads a key whose value must be a Lua function or a canvas. An effect that has not been called, as in
// shader = fx.fire, is called here with no options.
func (l *showLoader) readShader(given options.Table, key string) *lua.LFunction {
	shader := l.asShader(given.Get(key))
	if l.isEffect[shader] {
		l.L.Push(shader)
		l.L.Call(0, 1)
		shader = l.asShader(l.L.Get(-1))
		l.L.Pop(1)
	}
	if _, isInput := fromHandle[*inputHandle](given.Get(key)); isInput {
		given.Fail(key, fmt.Sprintf("an input cannot be a %s", key), `make it the shader of a layer, which with blend = "multiply" masks those below`)
	} else if shader != nil && shader.IsG {
		given.Fail(key, fmt.Sprintf("%s's %s is an image, video, text, palette or other function that takes no pixel", given.Word(), key),
			"call it from a function of your own, as in function(p, t) return logo(p.x, p.y, t) end, or use fx.picture, fx.marquee or fx.gradient")
	} else if shader == nil {
		given.Wrong(key, fmt.Sprintf("set %s to one of your own: function(p, t) return r, g, b end, or to an effect: fx.fire {}", key))
	}
	return shader
}

// readRepeats reads repeats and every. On entry c.Length is the length of one turn. If the clip repeats, that moves
// to c.Turn, and c.Length becomes the time from the start of the first turn to the end of the last.
func (c *clip) readRepeats() {
	given := c.given
	turns := math.Inf(1)
	switch repeats := given.Get("repeats"); {
	case repeats == lua.LFalse && given.Has("every"):
		given.Fail("every", "this clip has an every but does not repeat", "leave out one of every and repeats")
	case repeats == lua.LFalse, repeats == lua.LNil && !given.Has("every"):
		return
	case repeats != lua.LTrue:
		turns = given.Number("repeats", turns, options.Range{Low: 1, High: 1e9, Whole: true, Wanted: "how many times it plays in all, or to true for ever"})
	}
	c.Turn = c.Length
	if math.IsInf(c.Turn, 1) && !given.Has("every") {
		given.Fail("repeats", "this clip repeats but never ends", "give it a length")
	}
	c.Every = given.Number("every", c.Turn, durationRange)
	if math.IsInf(c.Turn, 1) {
		c.Turn = c.Every
	} else if c.Every < c.Turn-1e-9 {
		given.Wrong("every", fmt.Sprintf("make it no shorter than the clip's %g s", c.Turn))
	}
	c.Length = (turns-1)*c.Every + c.Turn
}

// readTransition reads the softness and the transition of a clip or look, which is a shader or the name of one in
// shows/transitions.lua. It is nil if none is given. fade is the seconds that it has, and cure what to say if that is 0.
func (l *showLoader) readTransition(given options.Table, fade float64, cure string) (transition *lua.LFunction, softness float64) {
	softness = given.Number("softness", 0.15, options.Range{High: 1, Wanted: "a number from 0 to 1"})
	softness = max(softness, 1e-6) // the engine needs a softness above 0
	switch name, named := given.Get("transition").(lua.LString); {
	case !given.Has("transition") && given.Has("softness"):
		given.Fail("softness", "this "+given.Word()+" has a softness but no transition", `add one, such as transition = "wipe"`)
	case !given.Has("transition"):
	case fade == 0:
		given.Fail("transition", "this "+given.Word()+" has a transition but no time for it", cure)
	case !named:
		transition = l.readShader(given, "transition")
	default:
		if l.transitions == nil {
			l.transitions = l.runBundledLua("transitions.lua").(*lua.LTable)
		}
		transition, _ = l.transitions.RawGet(name).(*lua.LFunction)
		if transition == nil {
			given.Wrong("transition", spell.Cure(string(name), options.Keys(l.transitions)))
		}
	}
	return transition, softness
}

// startAfter returns the time in seconds at which the clip starts, when it comes after previous in a layer. Unless
// the clip has an at, that is the end of previous, less the crossfade.
func (c *clip) startAfter(previous engine.Clip) float64 {
	switch {
	case c.hasAt && c.Crossfade > 0 && c.At < previous.At:
		c.given.Wrong("at", fmt.Sprintf("a crossfade takes over from the clip before, so start it at %g or later", previous.At))
	case c.hasAt:
		return c.At
	case math.IsInf(previous.Length, 1):
		c.given.Fail("", "this clip follows one that never ends", "give that one a length, or this one an at")
	case c.Crossfade > previous.Length:
		c.given.Wrong("crossfade", fmt.Sprintf("make it no longer than the %g s of the clip before", previous.Length))
	}
	return previous.At + previous.Length - c.Crossfade
}

// readOpacity returns the opacity of a clip or layer, or nil if none is given.
func (l *showLoader) readOpacity(given options.Table) engine.Level {
	if !given.Has("opacity") {
		return nil
	}
	return l.runtime.Level(l.runtime.LevelOption(given, "opacity", unitRange))
}
