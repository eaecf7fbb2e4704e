---@meta
-- The words of a show.

--# values

---Seconds, or text such as `"1:23.5"`, `"90s"` or `"1h30m"`.
---@alias Time number|string

---A number, or a param, `keys` or `function(t)` that gives one.
---@alias Level number|function

---`"#ff8800"`, `"#f80"`, a CSS name such as `"orange"`, or `{ r, g, b }` from 0 to 1.
---@alias Colour ColourText|number[]

---A Colour, or a param, `keys` or `function(t)` that gives one.
---@alias LiveColour Colour|function

---A `palette`, a palette's name, a list of colours, or one LiveColour.
---@alias Palette PaletteName|LiveColour|Colour[]

---The name of a fixture or group, a range such as `"arch:1-30"`, or a list of those.
---@alias Target TargetName|TargetName[]

---`function(p, t, c)`, an effect such as `fx.comet { speed = 2 }`, or a [canvas](shaders.md#canvas).
---@alias Shader Canvas|Input|fun(p: Pixel, t: number, c: Clip): number?, number?, number?, number?

---`function(t, dt, c)`.
---@alias Frame fun(t: number, dt: number, c: Clip)

--# arguments

---`p` is the pixel, within the clip's target.
---@class Pixel
---@field i integer Its number, from 1.
---@field n integer The number of pixels.
---@field u number `(i - 0.5) / n`: how far it is along the wire.
---@field x number 0 at the left, 1 at the right; 0.5 if the target is flat that way.
---@field y number 0 at the bottom, 1 at the top; 0.5 if flat.
---@field z number 0 at the back, 1 at the front; 0.5 if flat.
---@field dist number Distance from the centre, in true proportions. The furthest pixel has 1.
---@field angle number Turns about the centre in the x-y plane, anticlockwise from the right: 0 to 1.
---@field col integer Its column in its fixture, from 1. A fixture that is no grid is one row.
---@field row integer Its row in its fixture, from 1 at the top.
---@field cols integer The columns of its fixture.
---@field rows integer The rows of its fixture.
---@field width number The target's width, where its longest side is 1. `p.x * p.width` keeps circles round.
---@field height number Its height, likewise; 0 if flat.
---@field depth number Its depth, likewise; 0 if flat.

---`c` is the clip that is playing.
---@class Clip
---@field progress number 0 at its start, 1 at its end. It stays 0 in a clip with no end.
---@field length number Its seconds, or those of one repeat; `math.huge` with no end.
---@field time number Seconds on the show's timeline.
---@field beat number The count of [beats](beats.md), with its fraction: whole on each beat, and 0 where the first bar starts.
---@field dt number Seconds since the frame before, times the clip's speed.
---@field n integer The number of pixels in its target.
---@field cols integer The target's columns, as [`pixels`](#pixels) gives them.
---@field rows integer The target's rows; 1 if it is no single grid.
---@field fixture integer With [`each`](#each-fixture-by-itself), which fixture this is, from 1 in the order of the target; otherwise 1.
---@field fixtures integer With `each`, how many there are; otherwise 1.

--# timeline

---Settings for the whole show. Give it once, or not at all.
---```lua
---show { title = "Opening", length = "1:30", bpm = 96 }
---layer { shader = function(p, t, c) return hsv(p.x, 1, 1 - fract(c.beat)) end }
---```
---@param options ShowOptions
function show(options) end

---@class ShowOptions
---@field title? string Its name in reports. Default: the file's name.
---@field fps? number Frames a second, 0.1 to 1000. A slow output lowers it. Default: 60.
---@field length? Time When it ends. Default: the end of the last clip or of the song, whichever is later. With a song, clips that do not end end with it.
---@field loop? boolean Whether it starts again at its end. Default: true.
---@field bpm? number|"auto" Beats a minute, 1 to 1000, for `beats`, `bars` and `c.beat`, or `"auto"` for [the song's own beats](beats.md). Default: 120.
---@field bpm_near? number With `bpm = "auto"`, roughly the tempo, 20 to 400. It chooses between a tempo and its double or half, and serves for a song with no steady beat.
---@field first_beat? Time When the first bar starts. With `bpm = "auto"`, the nearest beat is taken. Default: 0, or a guess from the song.
---@field beats_per_bar? number 1 to 64. Default: 4, or with `bpm = "auto"` 3 for a clear waltz.
---@field go_guard? number Seconds after a GO for which another is ignored. Default: 0.25 with a [stack](cues.md), and otherwise 0.
---@field blackout_fade? Time How long a blackout takes, each way. Default: 0.
---@field audio? string|boolean The [song](music.md): a WAV, MP3, FLAC or Ogg Vorbis file, any other that ffmpeg decodes, or `false` for none. Default: that of a [sequence](sequences.md#its-song) at its start.
---@field audio_offset? number Seconds by which the lights are delayed against the sound, -10 to 10. Default: 0.

---A row of clips, over the layers written before it. With `shader` or `scene` in place of clips it is a
---layer of one clip, and takes the [keys of content](#clip) too.
---```lua
---layer { shader = function(p) return 0, 0, p.y end }
---layer { on = "arch", blend = "add", opacity = 0.5, shader = fx.comet {} }
---layer { trigger = "flash", length = 0.5, fade_out = 0.5, shader = function() return 1, 1, 1 end }
---```
---@param options LayerOptions
---@return Layer
function layer(options) end

---@class LayerOptions: Content
---@field [integer] TimelineClip|TimelineClip[]|Scene|Sequence Clips, lists of clips, scenes or sequences, in order.
---@field name? string Its name in reports.
---@field blend? Blend How it [meets what is below](#blending). Default: "normal".
---@field on? Target Where its clips play. Default: the whole rig.
---@field each? boolean Its clips and mask play on [each fixture by itself](shaders.md#each-fixture-by-itself). Default: false; in a scene or look, and with no `on`, as that plays.
---@field opacity? Level 0 to 1, by the time of its show or scene, whatever its `at`; with a `trigger`, by the time since that fired. Default: 1.
---@field mask? Shader Lets the layer through where it is bright. It may return one number.
---@field trigger? string The layer waits for this event, and counts its time from there.

---A shader or scene for a stretch of time. One clip may be put in layers many times. Where the clips of a
---layer overlap, the later lies over the earlier.
---```lua
---local clips = {}
---for i = 1, 4 do
---  clips[i] = clip { length = bars(2), crossfade = 1, transition = "wipe",
---    shader = function() return hsv(i / 4) end }
---end
---layer { clips }
---```
---@param options ClipOptions
---@return TimelineClip
function clip(options) end

---@class ClipOptions: Content
---@field crossfade? Time How long it takes to replace the clip before, which then ends. It is part of `length`. Default: 0.
---@field transition? Transition|Shader The order in which pixels cross over; it needs a `crossfade`. A shader may return one number, and its darkest go first. Default: all together.
---@field softness? number The share of a transition that each pixel takes, 0 to 1. Default: 0.15.
---@field on? Target Where it plays, even outside its layer's target. Default: as its layer.
---@field each? boolean It plays on [each fixture by itself](shaders.md#each-fixture-by-itself). Default: as its layer.
---@field opacity? Level 0 to 1, by the time since it began. Default: 1.

---The keys of content belong to a clip, or to a layer that is one clip:
---@class Content
---@field shader? Shader What it shows. It needs this, `scene`, `sequence` or `channels`.
---@field scene? Scene A scene to play.
---@field sequence? Sequence|string A [sequence](sequences.md) to play, or its file.
---@field channels? table<string,Level> [Named DMX channels](network.md#named-channels), each 0 to 1, by the time since it began.
---@field frame? Frame Runs once before each frame's pixels, to keep [state](shaders.md#state).
---@field at? Time When it starts. Default: the end of the clip before, less `crossfade`; or 0.
---@field length? Time How long it plays. Default: its scene's or sequence's length, or no end.
---@field fade_in? Time A linear fade from clear. Default: 0.
---@field fade_out? Time A linear fade to clear. It needs a length. Default: 0.
---@field speed? Level How fast `t` runs. It can change without a jump, and leaves `length` and fades alone. Default: 1.
---@field repeats? integer|boolean How many times it plays in all; `true` for ever. Default: once; for ever with `every`.
---@field every? Time From the start of one repeat to the next. Default: its length.

---@alias Transition
---| "wipe" # Along a lone strip or ring, and otherwise rightward
---| "wipe_right" # From the left
---| "wipe_left" # From the right
---| "wipe_up" # From the bottom
---| "wipe_down" # From the top
---| "iris" # Outward from the centre
---| "iris_in" # Inward to the centre
---| "curtain" # From the middle to both ends
---| "clock" # Clockwise, from the top
---| "dissolve" # Pixel by pixel, at random

---A piece of timeline to reuse. It is drawn on its own, and then blended as one picture. Scenes nest. It plays on
---its clip's target, but an `on` inside it replaces that, and is not limited by it.
---```lua
---local chorus = scene { length = 8,
---  layer { shader = function(p, t) return hsv(p.x + t / 8) end },
---  layer { blend = "add", shader = fx.comet {} },
---}
---layer { chorus, clip { scene = chorus, speed = 2, repeats = 2 } }
---```
---@param options SceneOptions
---@return Scene
function scene(options) end

---@class SceneOptions
---@field [integer] Layer|TimelineClip|TimelineClip[]|Scene|Sequence Layers, which then leave the show; or clips that follow each other.
---@field length? Time When it ends. Default: the end of its last clip.
---@field loop? boolean Whether it starts again in a longer clip. Default: true.

---Opens an `.fseq` file of xLights or Falcon Player, from the show's folder: `sequence "file"`, or with
---keys. Its channels are the picture, three a pixel in rig order. See [Sequences](sequences.md).
---```lua
---local carol = sequence "carol.fseq"
---layer { carol, clip { sequence = carol, speed = 0.5, fade_out = 1 } }
---```
---@param options SequenceOptions|string
---@return Sequence
function sequence(options) end

---@class SequenceOptions
---@field [1] string The file.
---@field start_channel? integer The file's channel that is the rig's channel 1. Default: 1.
---@field channels? "rgb"|"fixture" Three for every pixel, or as many as each fixture has. Default: [told from the file](sequences.md#channels).
---@field loop? boolean Whether it starts again in a longer clip. Default: true.

---Names a time, and returns it in seconds. See [time and holds](#time-and-holds).
---```lua
---local storm = cue { name = "storm", at = 10, hold = true }
---layer {
---  clip { length = storm, shader = function(p, t) return kelvin(2700, wave(t / 4)) end },
---  clip { length = 20, shader = fx.comet { speed = 3 } },
---}
---```
---@param options CueOptions
---@return number seconds
function cue(options) end

---@class CueOptions
---@field at Time Its time, within the show.
---@field name? string Each cue has its own. Default: its number, as written.
---@field hold? boolean The timeline waits here for GO. Default: false.
---@field crossfade? Time How long a jump to it takes. Default: 1.
---@field note? string Shown to the operator beside it.

---A value to change while the show plays, or with `--set NAME=VALUE`. It returns a function: call that in a
---shader, or give it as an option. Values that were set are kept across reloads.
---```lua
---local glow = param { name = "glow", default = 0.8 }          -- --set glow=0.3
---local tint = param { name = "tint", default = "orange" }     -- --set tint=ff0040
---local pulse = param { name = "pulse", default = true }       -- --set pulse=off
---local mood = param { name = "mood", choices = { "calm", "wild" } }
---layer { opacity = glow, shader = function(p, t)
---  local rate = mood() == "wild" and 2 or 0.2
---  return tint(pulse() and wave(t * rate) or 1)
---end }
---```
---@param options ParamOptions
---@return function
function param(options) end

---@class ParamOptions
---@field name string Each param has its own, with no `=` in it.
---@field default? number|boolean|Colour Its first value, which also makes it a number, toggle or colour. Default: `min`, or the first choice.
---@field min? number A number's least value. Default: 0.
---@field max? number A number's greatest value. Default: 1.
---@field choices? string[] Makes it a choice among these texts.

---Makes an effect of your own, which checks its options as those of `fx` do.
---```lua
---local bands = effect {
---  name = "bands",
---  options = { colour = "#ff8800", speed = 1, count = { 3, min = 1, max = 20 } },
---  make = function(o)
---    local clock = pace(o.speed)
---    return function(p, t) return o.colour(t, wave(p.x * o.count(t) - clock(t))) end
---  end,
---}
---layer { shader = bands { colour = "teal", count = 5 } }
---```
---An option's default says what it takes, and what `make` gets:
---
---| Default | Takes | `make` gets |
---| --- | --- | --- |
---| `1`, or `{ 1, min = 0, max = 2 }` | Level | a function of `t` |
---| `"#ff8800"` | LiveColour | a function of `t` |
---| `palette "fire"` | Palette | a function of a position |
---| `{ "calm", "wild" }` | one of these; by default the first | the text |
---| `true`, or other text | the same kind | the value |
---
---An effect that declares only one of `colour` and `palette` [takes the other too](effects.md#colour-or-palette). `make` then gets
---both, and otherwise only the one that is declared.
---@param options EffectOptions
---@return fun(options?: table): Shader
function effect(options) end

---@class EffectOptions
---@field make function Is given the options, and returns a shader.
---@field options? table The options, with their defaults. One named `colour` takes `color` too.
---@field name? string Its name in errors. Default: "the effect".
---@field shades? boolean Its palette runs from dark to light, so a `colour` in its place gives shades of that colour. Default: false.

---The colours of a palette one by one, unmixed. It returns a function `(n, alpha?)` that gives the nth, from 1 and then round
---again, and how many there are. From a function that is no palette, it takes six.
---```lua
---local colour, count = swatches(palette { "red", "white", "blue" })
---layer { shader = function(p, t) return colour(p.i / count + t) end }
---```
---@param palette function
---@return fun(n: number, alpha?: number): number, number, number
---@return integer count
function swatches(palette) end

---Reads a [picture](text.md#pictures) from the show's [folder](language.md#files): `image "file"`, or with keys. It returns a
---function `(x, y, t?, alpha?)` that gives `r, g, b, a`, and the width and height. `x` and `y` run from 0 to 1, y
---upward, and `t` plays an animated GIF, PNG or WebP.
---```lua
---local logo, w, h = image "logo.png"
---local function stretched(p, t) return logo(p.x, p.y, t) end
---local function exact(p) return logo((p.col - 0.5) / w, 1 - (p.row - 0.5) / h) end -- one pixel to each LED
---layer { on = "wall", clip { length = 5, shader = stretched }, clip { length = 5, shader = exact } }
---```
---@param options ImageOptions|string
---@return fun(x: number, y: number, t?: number, alpha?: number): number, number, number, number
---@return integer width
---@return integer height
function image(options) end

---@class ImageOptions
---@field [1] string The file.
---@field size? integer The most pixels to keep along a side, 1 to 4096. Default: 512.
---@field smooth? boolean Mixes the four nearest pixels. Default: false.
---@field wrap? boolean Repeats it outside 0 to 1, where it is otherwise clear. Default: false.

---Reads a [video](video.md) from the show's [folder](language.md#files), with ffmpeg: `video "file"`, or with keys. It returns what
---[`image`](#image) does, and then the length in seconds. The width and height are the file's, unless a `size` is given.
---```lua
---local film, w, h, seconds = video "clip.mp4"
---layer { on = "wall", length = seconds, shader = function(p, t) return film(p.x, p.y, t) end }
---```
---@param options VideoOptions|string
---@return fun(x: number, y: number, t?: number, alpha?: number): number, number, number, number
---@return integer width
---@return integer height
---@return number seconds
function video(options) end

---@class VideoOptions
---@field [1] string The file.
---@field size? integer The most pixels to keep along a side, 1 to 1024. Default: [to suit the rig](video.md#decoding).
---@field smooth? boolean Mixes the four nearest pixels. Default: false.
---@field wrap? boolean Repeats it outside 0 to 1, where it is otherwise clear. Default: false.
---@field loop? boolean Starts it again at its end, where it is otherwise clear. Default: true.

---A way across the target, for things that travel. It returns a function of `p` that gives the pixel's place
---along the way, from 0 to 1, and about how many LEDs lie along it; then the same two for its breadth. A
---target that is flat that way uses its wire.
---```lua
---local way = axis "up"
---layer { shader = function(p, t) return 1, 0.5, 0, wave(way(p) - t) end }
---```
---@param direction Direction
---@return fun(p: Pixel): number, number, number, number
function axis(direction) end

---About how many LEDs lie across the target and up it, for sizing marks in LEDs. It is exact for a strip or a matrix.
---@param p Pixel
---@return number cols
---@return number rows
function resolution(p) end

---@alias Direction
---| "forward" # Along a lone strip or ring, and otherwise rightward
---| "backward" # Against `"forward"`
---| "rising" # Along a lone strip or ring, and otherwise upward
---| "falling" # Against `"rising"`
---| "right" # With `p.x`
---| "left" # Against `p.x`
---| "up" # With `p.y`
---| "down" # Against `p.y`
---| "out" # From the centre
---| "in" # To the centre
---| "clockwise" # Round the centre, from the top
---| "anticlockwise" # Round it the other way
---| "wire" # From LED to LED, even on a grid
---| "downhill" # As water runs: down a grid, and over strings from the top of the middle, down and out to both sides

--# stack

---A list of looks for an operator to step through. It is one layer among the show's others, and its looks are the show's cues.
---```lua
---stack {
---  look { name = "preset", shader = fx.ocean {} },
---  look { name = "storm", fade = 5, note = "on the door slam", shader = fx.rain {} },
---  look { name = "out", fade = 8 },
---}
---```
---@param options StackOptions
function stack(options) end

---@class StackOptions
---@field [integer] Look|Look[] Looks, or lists of looks, in order.
---@field name? string Its name in reports.
---@field blend? Blend How it [meets what is below](lua.md#blending). Default: "normal".
---@field on? Target Where its looks play. Default: the whole rig.
---@field each? boolean Its looks play on [each fixture by itself](shaders.md#each-fixture-by-itself). Default: false.
---@field opacity? Level 0 to 1. Default: 1.
---@field mask? Shader Lets the stack through where it is bright.

---One state of the stage. It has layers, or clips that follow each other, or a `shader`. With none of those it is dark.
---```lua
---stack {
---  look { name = "day", shader = fx.solid { colour = "white" } },
---  look { name = "dusk", fade_up = 3, fade_down = 8, follow = 20,
---    layer { on = "wall", shader = fx.gradient {} },
---  },
---  look { name = "stars", track = true, layer { blend = "add", shader = fx.twinkle {} } },
---}
---```
---@param options LookOptions
---@return Look
function look(options) end

---@class LookOptions
---@field [integer] Layer|TimelineClip|TimelineClip[]|Scene|Sequence Its layers, or else its clips.
---@field name? string|number Each look has its own. Default: its place in the stack.
---@field note? string Shown to the operator beside it.
---@field fade? Time How long it takes to come in. Default: 1.
---@field fade_up? Time The same, for the channels that get brighter. Default: `fade`.
---@field fade_down? Time The same, for those that get darker. Default: `fade`.
---@field delay? Time From GO until its fade begins. Default: 0.
---@field follow? Time From when it has come up until the next look comes by itself. Default: that waits for GO.
---@field track? boolean It lies over the look before, which plays on. Default: false; it replaces that.
---@field timecode? string The frame at which its clips start, [while timecode is chased](timecode.md#one-number-in-a-play). Default: they start as it comes in.
---@field transition? Transition|Shader The order in which pixels change, as for a clip. Default: all together.
---@field softness? number The share of a transition that each pixel takes, 0 to 1. Default: 0.15.
---@field on? Target Where it plays, unless a layer says. Default: as the stack.
---@field each? boolean It plays on [each fixture by itself](shaders.md#each-fixture-by-itself). Default: as the stack.
---@field loop? boolean Its clips start again when the last has ended. Default: true, unless it has a `timecode`.
---@field channels? table<string,Level> [Named DMX channels](network.md#named-channels), each 0 to 1. Those of its layers lie over them.
---@field shader? Shader What it shows, if it has no layers.
---@field scene? Scene Or a scene to play.
---@field sequence? Sequence|string Or a sequence.
---@field frame? Frame Runs once before each frame of its `shader`.
---@field speed? Level How fast that one's `t` runs. Default: 1.

--# music

---The seconds that `n` beats take. As a time or length of a clip or cue, it [keeps to the song's beats](beats.md#times-in-beats-and-bars).
---@param n number
---@return number seconds
function beats(n) end

---The same for `n` bars.
---@param n number
---@return number seconds
function bars(n) end

--# song

---What is heard in the show's song, or with `--microphone` in the room.
---@class Audio
audio = {}

---How loud it is, from 0 to 1.
---@param time? number
---@return number
function audio.level(time) end

---The level below 200 Hz.
---@param time? number
---@return number
function audio.bass(time) end

---The level from 200 Hz to 2.5 kHz.
---@param time? number
---@return number
function audio.mid(time) end

---The level above 2.5 kHz.
---@param time? number
---@return number
function audio.treble(time) end

---The level at a place in the spectrum: 0 is 50 Hz, each eighth is an octave, and 1 is 12.8 kHz.
---@param place number
---@param time? number
---@return number
function audio.band(place, time) end

---A flash at each onset, where a note or drum starts. It is 1 for a strong one, and fades in 0.25 s.
---@param time? number
---@return number
function audio.onset(time) end

---The seconds since the last onset, or `math.huge` before the first.
---@param time? number
---@return number seconds
function audio.since(time) end

---How many onsets there have been.
---@param time? number
---@return integer
function audio.count(time) end

---The show time of beat `n`, at which `c.beat` is `n`. It need not be whole.
---@param n number
---@return number seconds
function audio.beat(n) end

---Reads Audacity labels, an xLights `.xtiming` file, a CSV of markers, subtitles or LRC lyrics, as a list in the order of
---time. A mark can be had by its name too, as in `parts.chorus` or `parts["verse 2"]`.
---```lua
---local parts = marks "labels.txt"
---for _, part in ipairs(parts) do cue { name = part.name, at = part.at } end
---layer { at = parts.chorus.at, length = parts.chorus.length, shader = fx.fire {} }
---```
---@param options MarksOptions|string
---@return Mark[]|table<string, Mark>
function marks(options) end

---@class MarksOptions
---@field [1] string The file.
---@field track? string The name of a timing track in an `.xtiming` file. Default: its only one.
---@field layer? integer Which of that track's layers. For lyrics, 1 is phrases, 2 words and 3 phonemes. Default: 1.

---Each mark has these.
---@class Mark
---@field at number When it starts, in seconds.
---@field length number How long it lasts. A point lasts until a later mark starts, or else until the song ends; with no song that is `nil`.
---@field label string Its text, which may be `""`.
---@field name string Its label, made fit for a cue: repeats become `"verse 2"`, `"verse 3"`, and an empty one its place in the list, such as `"7"`.

--# state

---The number of pixels of a target, then its columns and rows; with no argument, those of the whole rig. The whole of
---one fixture with several rows is a grid, whose cells are `p.col` and `p.row`. Any other target is one row, in the
---order of `p.i`. It can be called at any time.
---```lua
---local count, cols, rows = pixels "wall"
---local heights = {}
---for col = 1, cols do heights[col] = math.random(rows) end
---layer { on = "wall", shader = function(p) return hsv(p.i / count, 1, rows - p.row < heights[p.col] and 1 or 0) end }
---```
---@param target? Target
---@return integer count, integer cols, integer rows
function pixels(target) end

---A shader whose picture is drawn afresh for each frame. `draw` is given a clear [canvas](#canvas) with a cell for each LED of the
---target, as `pixels` counts them, and then `t` and `c`. If that would be over `max_cells`, a cell covers several LEDs. A picture that
---depends only on `t` is the same after a seek. An [effect](lua.md#effect) can return one.
---```lua
---layer { on = "wall", shader = drawing(function(screen, t)
---  for dot = 1, 5 do
---    screen:disc(1 + wave(t / 4 + dot / 5) * (screen.cols - 1), screen.rows * dot / 6, 1.5, hsv(dot / 5))
---  end
---end) }
---```
---@param draw fun(screen: Canvas, t: number, c: Clip)
---@param max_cells? number
---@return Shader
function drawing(draw, max_cells) end

---A picture to draw on, which stays from frame to frame. Each cell has `r, g, b, a` from 0 to 1, and starts clear.
---Columns and rows count from 1 at the top left. It can be made as the file loads or in `frame`, and any number of
---clips can use it.
---```lua
---local count, cols, rows = pixels "wall"
---local screen = canvas { cols, rows }
---layer { on = "wall", shader = screen, frame = function(t, dt)
---  screen:fade(0.1 ^ dt) -- a tenth is left after a second
---  screen:add(1 + wave(t / 3) * (cols - 1), rows / 2, hsv(t / 5))
---  screen:blur(0.2)
---end }
---```
---@param options CanvasOptions
---@return Canvas
function canvas(options) end

---@class CanvasOptions
---@field [integer] integer The columns, then the rows (1). At most 4 million cells.

---@class Canvas
---@field cols integer Its columns.
---@field rows integer Its rows.
---@overload fun(x: number, y?: number): number, number, number, number
local screen = {}

---Replaces a cell. A colour is `r, g, b` as `hsv` gives them, and `a` (1).
---@param col number
---@param row number
---@param r number 0 to 1.
---@param g number 0 to 1.
---@param b number 0 to 1.
---@param a? number 0 to 1.
function screen:set(col, row, r, g, b, a) end

---Adds the colour's light to a cell. Each channel stops at 1.
---@param col number
---@param row number
---@param r number 0 to 1.
---@param g number 0 to 1.
---@param b number 0 to 1.
---@param a? number 0 to 1.
function screen:add(col, row, r, g, b, a) end

---Gives a cell's `r, g, b, a`, in `row` (1). Outside they are all 0.
---@param col number
---@param row? number
---@return number r, number g, number b, number a
function screen:get(col, row) end

---Makes every cell clear, or sets it to a colour.
---@param r? number 0 to 1.
---@param g? number 0 to 1.
---@param b? number 0 to 1.
---@param a? number 0 to 1.
function screen:clear(r, g, b, a) end

---Multiplies every alpha by `keep`, from 0 to 1. A cell that falls below 1/65,536 becomes clear black.
---@param keep number 0 to 1.
function screen:fade(keep) end

---Has each cell give `amount` of its light, from 0 to 1, to its two neighbours in the row, and then in the column.
---2/3 spreads it evenly. No light is lost at the edges.
---@param amount number 0 to 1.
function screen:blur(amount) end

---Moves the picture by columns, and by rows (0); negative is left and up. What leaves is lost, or with `wrap` set to
---`true` comes in at the other side.
---@param right number
---@param down? number
---@param wrap? boolean
function screen:shift(right, down, wrap) end

---Lays a smooth line over the picture, one cell wide, with both its ends.
---@param col1 number
---@param row1 number
---@param col2 number
---@param row2 number
---@param r number 0 to 1.
---@param g number 0 to 1.
---@param b number 0 to 1.
---@param a? number 0 to 1.
function screen:line(col1, row1, col2, row2, r, g, b, a) end

---Lays a smooth, filled circle over the picture. A radius of 0.5 is one cell.
---@param col number
---@param row number
---@param radius number
---@param r number 0 to 1.
---@param g number 0 to 1.
---@param b number 0 to 1.
---@param a? number 0 to 1.
function screen:disc(col, row, radius, r, g, b, a) end

--# input

---A shader of the pixels that another program sends. It is clear while none come.
---```lua
---layer { shader = input { protocol = "sacn", universe = 10, gamma = 2.2 }, blend = "add" }
---```
---@param options InputOptions
---@return Input
function input(options) end

---@class InputOptions
---@field protocol "ddp"|"sacn"|"artnet" How they are sent.
---@field listen? string One of this machine's addresses, or `"0.0.0.0"` for all of them. Default: "127.0.0.1".
---@field port? integer Its port. Default: 4048 for DDP, 5568 for sACN, and 6454 for Art-Net.
---@field universe? integer The first, which as many follow as the pixels need. Default: 1 for sACN, and 0 for Art-Net.
---@field universe_size? integer The channels that the sender fills in each universe, even if that splits a pixel. Default: as many whole pixels as fit.
---@field start_channel? integer The first pixel's, within the first universe or all that DDP sends. Default: 1.
---@field channels? "rgb"|"rgbw"|"fixture" [What each pixel has](#which-pixel-goes-where). Default: "rgb".
---@field gamma? number One that the sender has applied, which is undone; 0.1 to 5. Default: 1.
---@field timeout? number The seconds of silence after which it clears, 0.1 to 86400. Default: 2.5.

--# blends

---@alias Blend
---| "normal" # `c`
---| "add" # `b + c`
---| "subtract" # `b - c`
---| "multiply" # `b * c`
---| "screen" # `1 - (1 - b) * (1 - c)`
---| "overlay" # `2 * b * c` where `b < 0.5`, else `1 - 2 * (1 - b) * (1 - c)`
---| "lighten" # `max(b, c)`
---| "darken" # `min(b, c)`
---| "difference" # `abs(b - c)`

--#

---@class Layer

---@class TimelineClip

---@class Look

---@class Scene

---@class Sequence

---@class Input
