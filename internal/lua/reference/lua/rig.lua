---@meta
-- The words of a rig.

--# fixtures

---A run of LEDs. It returns its name. Fixtures on one output are chained in the order written.
---```lua
---local bus = spi { port = "/dev/spidev0.0" }
---fixture { name = "arch", layout = arc { count = 120 }, part = "NOM67S13IC", output = bus, brightness = 0.5 }
---fixture { name = "star", layout = ring(24), part = "NOM67S13IC", output = bus, position = { 0, 12 } }
---```
---@param options FixtureOptions
---@return string name
function fixture(options) end

---@class FixtureOptions
---@field layout? Layout Its [shape](#layouts). Only a DMX fixture may leave it out, and is then one pixel.
---@field name? string What shows call it. Default: "fixture1", "fixture2" and so on.
---@field position? Point Where its centre goes. Default: below the others; a `line` or `polyline` stays where it is drawn.
---@field size? number|Point Its width, or its width, height and depth. A side left out or 0 keeps its proportion. Default: as its layout.
---@field rotation? number|Point Degrees anticlockwise, or degrees about x, then y, then z. Default: 0.
---@field reverse? boolean The wire enters at the layout's last LED. Default: false.
---@field skip? integer|integer[] Extra LEDs that stay dark: how many come first, or their numbers on the wire, from 1. Default: 0.
---@field output? Output Where it is sent. Default: nowhere; it is virtual.
---@field universe? integer On sACN or Art-Net, where it starts. Default: after the output's fixture before it.
---@field start_channel? integer On a network output, its first channel, from 1. Default: the next that is free, or 1 in a `universe` of its own.
---@field sequence_channel? integer Its first channel in a [sequence](sequences.md#channels), from 1. Default: after the fixture before it.
---@field runs? integer Over how many of a controller's ports it is evenly spread. Default: 1.
---@field supply? Supply What powers it. Default: no limit.
---@field part? Part|OwnPart The kind of LED, which SPI or a supply needs. See `ledseq parts`.
---@field order? string The order of colours on the wire, such as `"GRB"`. On a network an RGB part may take a W too, which stays 0. Default: the part's on SPI, and RGB or RGBW on a network.
---@field brightness? number A share of the light, 0 to 1, after gamma. Default: 1.
---@field gamma? number 0.1 to 5. Default: 2.2.
---@field gain? integer A clocked part's current, from 0 to its limit. Default: the part's.
---@field hd? boolean Chooses each LED's gain with its duty, for smooth dim fades. Default: on where the gain sets the current.
---@field dither? boolean Gives the levels between two duties by alternating them. It may flicker below 100 fps. Default: false.
---@field white_point? Colour|number The colour that white is shown as, or its kelvins. Default: no change.
---@field white_led? Colour|number|false The colour or kelvins of an RGBW part's white die; `false` keeps it off. Default: pure white.
---@field sleep_after? number|false Seconds of black before an LED of a NOM67 part sleeps; `false` for never. Default: 1.
---@field end_frame? "ones"|"zeros" For NOM68S72IC. Use `"zeros"` if the chain is longer than declared. Default: the part's.

---The parts, in any letter case:
---@alias Part "NOM67S15IC"|"NOM67S13IC"|"NOM68S72IC"|"NOM48S82IC"|"NOM59S13ICSV"|"APA102"|"SK9822"|"HD107S"|"WS2801"|"WS2811"|"WS2812B"|"WS2812B-V5"|"WS2815"|"SK6812"|"SK6812-RGBW"

---An SPI bus. Keep it in a local, and give it to each fixture of the chain. Its parts must all have the
---same kind of wire.
---```lua
---fixture { layout = strip(60), part = "NOM67S15IC", output = spi { hz = 2e6 } }
---```
---@param options SpiOptions
---@return Output
function spi(options) end

---@class SpiOptions
---@field port? string The device. Default: "/dev/spidev0.0".
---@field hz? number The clock. Default: 4e6 for clocked parts, 1e6 for latched ones, or what fits a single-wire part's timing.
---@field level_shifter? boolean Says that one is fitted, so that `check` does not ask for it. Default: false.

---A power supply. The fixtures that share it are dimmed together so that they never draw more. See [power](power.md).
---```lua
---local psu = supply { amps = 4 }
---fixture { layout = strip(120), part = "NOM67S13IC", supply = psu }
---```
---@param options SupplyOptions
---@return Supply
function supply(options) end

---@class SupplyOptions
---@field amps number The most that its LEDs may draw.
---@field name? string What reports call it. Default: "supply1", "supply2" and so on.

---An LED that is not listed: one like a listed part but for some figures, or one described from its datasheet.
---```lua
---local bright = part { like = "WS2801", milliamps = 60 }
---local other = part {
---  wire = "single-wire", order = "RGBW", milliamps = 18, reset = 200,
---  t0h = { 200, 400 }, t0l = { 800, 1100 }, t1h = { 580, 1000 }, t1l = { 220, 700 },
---}
---fixture { layout = strip(25), part = bright, output = spi { level_shifter = true } }
---fixture { layout = strip(50), part = other, output = spi { port = "/dev/spidev1.0" } }
---```
---@param options PartOptions
---@return OwnPart
function part(options) end

---@class PartOptions
---@field name? string What messages call it.
---@field like? Part The part that gives every figure left out.
---@field wire? "clocked"|"single-wire"|"latched" Framed as APA102, WS2812B or WS2801 is. It is needed unless `like` is given.
---@field order? string R, G, B and perhaps W. Default: "RGB".
---@field milliamps? number Of one channel, at full. It is needed unless `like` is given.
---@field idle_milliamps? number Of one LED that is black. Default: 0.
---@field logic_volts? number The least for a logic high. Default: no more than a Pi gives.
---@field max_hz? number The fastest clock of a clocked or latched part.
---@field max_gain? integer A clocked part's highest gain. It cannot raise that of `like`. Default: 31.
---@field hd? boolean Its gain sets the current. Default: false.
---@field t0h? number[] A single-wire zero's high time: the least and most nanoseconds.
---@field t0l? number[] Its low time.
---@field t1h? number[] A one's high time.
---@field t1l? number[] Its low time.
---@field reset? number The microseconds of low that end a frame.
---@field channels? table Makes it a [DMX fixture](network.md#dmx-fixtures), with no other key but `name`.

---A controller that takes DDP, such as WLED or Falcon Player. See [network outputs](network.md).
---```lua
---fixture { layout = strip(300), part = "WS2812B", output = ddp { host = "127.0.0.1" } }
---```
---@param options DdpOptions
---@return Output
function ddp(options) end

---@class DdpOptions
---@field host? string The receiver's address or name. Default: "127.0.0.1".
---@field port? integer Its port. Default: 4048.
---@field start_channel? integer The first fixture's first channel, from 1. Default: 1.
---@field delay? number Seconds to hold each frame back, up to 5. Default: 0.
---@field max_fps? number The most frames a second. Default: the refresh bound of the longest run.

---A receiver of sACN (E1.31).
---```lua
---fixture { layout = strip(340), part = "WS2812B", runs = 2, output = sacn { host = "127.0.0.1", universe = 1 } }
---```
---@param options SacnOptions
---@return Output
function sacn(options) end

---@class SacnOptions
---@field host? string The receiver's address or name. Default: "127.0.0.1".
---@field port? integer Its port. Default: 5568.
---@field start_channel? integer The first fixture's first channel, from 1. Default: 1.
---@field delay? number Seconds to hold each frame back, up to 5. Default: 0.
---@field max_fps? number The most frames a second. Default: the refresh bound of the longest run.
---@field universe? integer The first, from 1 to 63999. Default: 1.
---@field universe_size? integer Fills this many channels of each universe, and splits pixels to do so. Default: whole pixels, so 170 RGB or 128 RGBW.
---@field multicast? boolean Sends each universe to its group, in place of a `host`. Default: false.
---@field interface? string The name or address of the network interface for multicast. Default: the system's choice.
---@field priority? integer 0 to 200. Default: 100.
---@field sync? boolean|integer Ends each frame with a sync packet, on this universe or with `true` on the first. Default: false.
---@field cid? string The sender's UUID. Default: one that follows from the machine and the rig's path.

---An Art-Net node.
---```lua
---fixture { layout = strip(170), output = artnet { host = "127.0.0.1", universe = 0 } }
---```
---@param options ArtnetOptions
---@return Output
function artnet(options) end

---@class ArtnetOptions
---@field host? string The receiver's address or name. Default: "127.0.0.1".
---@field port? integer Its port. Default: 6454.
---@field start_channel? integer The first fixture's first channel, from 1. Default: 1.
---@field delay? number Seconds to hold each frame back, up to 5. Default: 0.
---@field max_fps? number The most frames a second. Default: the refresh bound of the longest run.
---@field universe? integer The first, as it is on the wire: 0 to 32767. Default: 0.
---@field universe_size? integer Fills this many channels of each universe, and splits pixels to do so. Default: whole pixels, so 170 RGB or 128 RGBW.
---@field sync? boolean Ends each frame with an ArtSync to the same host. Default: false.

---An Open Pixel Control server, such as Fadecandy's. It takes only RGB.
---```lua
---fixture { layout = strip(64), output = opc { host = "127.0.0.1", channel = 1 } }
---```
---@param options OpcOptions
---@return Output
function opc(options) end

---@class OpcOptions
---@field host? string The receiver's address or name. Default: "127.0.0.1".
---@field port? integer Its port. Default: 7890.
---@field start_channel? integer The first fixture's first channel, from 1. Default: 1.
---@field delay? number Seconds to hold each frame back, up to 5. Default: 0.
---@field max_fps? number The most frames a second. Default: the refresh bound of the longest run.
---@field channel? integer The server's channel, 1 to 255, or 0 for all of them. Default: 0.

--# layouts

---A straight run of LEDs, to the right.
---@param count integer
---@return Layout
function strip(count) end

---A circle that starts on the right and runs anticlockwise.
---@param count integer
---@return Layout
function ring(count) end

---A grid, or a grid of panels.
---```lua
---fixture { layout = matrix { width = 16, height = 16, serpentine = true, start = "bottom_left", tiles = { 2, 1 } } }
---```
---@param options MatrixOptions
---@return Layout
function matrix(options) end

---@class MatrixOptions
---@field width integer The columns of one panel.
---@field height integer The rows of one panel.
---@field start? "top_left"|"top_right"|"bottom_left"|"bottom_right" The corner of the first LED. Default: "top_left".
---@field by? "rows"|"columns" What the wire runs along. Default: "rows".
---@field serpentine? boolean Every second row, or column, runs back. Default: false.
---@field tiles? integer[]|Layout Panels: `{ across, down }`, chained by rows from the top left, or a `matrix` that says how they are chained. Default: one panel.

---LEDs evenly spaced between two points, with one at each end.
---```lua
---fixture { name = "gutter", layout = line { count = 50, from = { 0, 20 }, to = { 49, 20 } } }
---```
---@param options LineOptions
---@return Layout
function line(options) end

---@class LineOptions
---@field count integer The number of LEDs.
---@field from Point The first LED.
---@field to Point The last LED.

---LEDs evenly spaced along a path.
---```lua
---fixture { name = "gable", layout = polyline { count = 60, { 0, 20 }, { 25, 36 }, { 50, 20 } } }
---```
---@param options PolylineOptions
---@return Layout
function polyline(options) end

---@class PolylineOptions
---@field [integer] Point Two corners or more.
---@field count integer The number of LEDs.
---@field closed? boolean The path leads back to its first corner. Default: false.

---Part of a circle. Angles are in degrees, anticlockwise from the right. `position` places the middle of the
---box round its LEDs, not the circle's centre.
---```lua
---fixture { name = "arch", layout = arc { count = 40, from = 180, to = 0 } }
---```
---@param options ArcOptions
---@return Layout
function arc(options) end

---@class ArcOptions
---@field count integer The number of LEDs.
---@field from? number The angle of the first LED. Default: 180.
---@field to? number The angle of the last LED. Default: 0.
---@field radius? number Above 0. Default: what puts LEDs 1 apart.

---Strands that run up a cone, in three dimensions. With several, each strand is a column of a grid.
---```lua
---fixture { name = "tree", layout = tree { count = 50, strands = 12, serpentine = true } }
---```
---@param options TreeOptions
---@return Layout
function tree(options) end

---@class TreeOptions
---@field count integer The LEDs of one strand.
---@field strands? integer They go from the left, round the front. Default: 1.
---@field serpentine? boolean Every second strand runs down. Default: false.
---@field turns? number How often a strand winds round; below 0 for the other way. Default: 0; a lone strand winds to cover the cone.
---@field width? number The base's width, as a share of the height. Default: 0.7.
---@field sweep? number The degrees that the strands cover; 180 for a tree against a wall. Default: 360.

---LEDs at the places listed.
---```lua
---local spiral = {}
---for i = 1, 100 do spiral[i] = { math.sqrt(i) * math.cos(i * 2.4), math.sqrt(i) * math.sin(i * 2.4) } end
---fixture { layout = points(spiral) }
---```
---@param options PointsOptions
---@return Layout
function points(options) end

---@class PointsOptions
---@field [integer] Point One for each LED, in the order of the wire.

---Reads a layout from a file in the rig's folder: `map "file"`, or with keys. See [map files](#map-files).
---```lua
---fixture { name = "house", layout = map "house.csv" }
---fixture { name = "hanging", layout = map { "house.csv", up = "-y" } }
---```
---@param options MapOptions|string
---@return Layout
function map(options) end

---@class MapOptions
---@field [1] string The file.
---@field up? "x"|"y"|"z"|"-x"|"-y"|"-z" The file's axis that points up. Default: the format's own.
---@field width? integer The columns of a WLED map that has no width.
---@field wiring? Layout For a WLED gap file: the `matrix` that the wire runs through.

--# xlights

---Adds the models of an xLights show folder as fixtures, and its groups and submodels as groups.
---```lua
---xlights { ".", outputs = true }
---```
---@param options XLightsOptions|string
function xlights(options) end

---@class XLightsOptions
---@field [1] string The folder that has xlights_rgbeffects.xml, from the rig's own.
---@field outputs? boolean Sends to the controllers of its xlights_networks.xml. Default: false.
---@field models? table<string,FixtureOptions> [Settings](#changing-a-model) by the name of a model or group.
---@field gamma? number For every model, 0.1 to 5. Default: 1, which leaves a sequence's bytes as they are.
---@field brightness? number For every model, 0 to 1. Default: 1.
---@field delay? number Seconds by which every controller is sent later, 0 to 5. Default: 0.
---@field interface? string The network interface for sACN multicast, by name or address. Default: the system's choice.

--# groups

---Names a list of fixtures, groups and ranges, and returns the name. It works in a show too.
---```lua
---fixture { name = "left", layout = strip(30) }
---fixture { name = "right", layout = strip(30) }
---group { name = "roof", "left", "right:30-1" }
---```
---@param options GroupOptions
---@return string name
function group(options) end

---@class GroupOptions
---@field [integer] TargetName Fixtures, groups and ranges, in the order that `p.i` counts them.
---@field name string No other fixture or group may have it.

--# mqtt

---An MQTT broker, through which Home Assistant and others see and run the show. A rig may have one.
---```lua
---fixture { layout = strip(60) }
---mqtt { host = "127.0.0.1", port = 1883, name = "porch" }
---```
---@param options MqttOptions
function mqtt(options) end

---@class MqttOptions
---@field host? string The broker's address or [name](network.md#host-names). Default: "127.0.0.1".
---@field port? integer Its port. Default: 1883, or 8883 with `tls`.
---@field name? string The device in Home Assistant, and the NAME in its topics: up to 60 characters, with no `/`, `+` or `#`. Default: "ledseq".
---@field user? string The name to log in with. Its password [comes from the environment](mqtt.md#the-password). Default: none.
---@field tls? boolean Encrypts the connection, and [checks the broker's certificate](mqtt.md#tls). Default: false.
---@field discovery? string|false Home Assistant's discovery prefix; `false` for only the plain topics. Default: "homeassistant".
---@field commands? string[]|boolean The verbs that the broker may give, as in `{ "level", "blackout" }`; `true` for all, `false` for none. Default: all but `save-preset` and `delete-preset`.

--# inputs

---A push button or a switch on a GPIO pin. As it comes, it is wired between the pin and ground.
---```lua
---fixture { layout = strip(60) }
---button { pin = 17, press = "go" }
---button { pin = 27, press = { "blackout off", "cue finale" } }
---button { pin = 22, pull = "down", press = "level 1", release = "level 0.3" }
---```
---@param options ButtonOptions
function button(options) end

---@class ButtonOptions
---@field pin integer Its GPIO number, 0 to 27, which is not its place on the header.
---@field press? Command|Command[] A command, or up to 32 in order. Default: nothing.
---@field release? Command|Command[] The same, for when it is let go. Default: nothing.
---@field pull? "up"|"down"|"none" The Pi's own resistor. `"none"` turns it off. Default: "up".
---@field active? "low"|"high" The pin's level while it is pressed. Default: "low", or "high" if it is pulled down.
---@field debounce? number The seconds that the level must hold still, 0.001 to 1. Default: 0.02.

---A UDP port that takes Open Sound Control. Each key that starts with `/` is an address, with what it does.
---```lua
---fixture { layout = strip(60) }
---osc {
---  port = 9000,
---  ["/1/push1"] = "go",
---  ["/1/toggle1"] = "blackout",
---  ["/1/fader1"] = "level",
---  ["/1/fader2"] = { fader = "speed", min = 0.5, max = 2 },
---}
---```
---@param options OscOptions
function osc(options) end

---@class OscOptions
---@field port? integer Its port. Default: 8000.
---@field listen? string One of this machine's addresses, or `"0.0.0.0"` for all of them. Default: "127.0.0.1".
---@field prefix? string|false What the ready-made addresses start with; `false` for none. Default: "/ledseq".
---@field feedback? string|integer|boolean Where to [send the state](triggers.md#feedback): `"HOST:PORT"`; or to whoever sends, at this port, or with `true` at their own. Default: false.

--# midi

---A device that sends [MIDI](midi.md). Each key such as `"note 60"` or `"cc 7 channel 2"` is a control, with what it does.
---```lua
---fixture { layout = strip(60) }
---midi {
---  device = "nanoKONTROL",
---  ["cc 41"] = "go",
---  ["cc 0"] = "level",
---  ["cc 16"] = { fader = "speed", min = 0.5, max = 2 },
---}
---midi { device = "UM-ONE", show_control = 1, clock = true }
---```
---@param options MidiOptions
function midi(options) end

---@class MidiOptions
---@field device? string A part of [its name, or its path](midi.md#devices). Default: the first input.
---@field channel? integer The channel of each control that names none, 1 to 16. Default: any.
---@field show_control? integer|boolean|table The id at which it obeys [Show Control](midi.md#show-control), 0 to 111; `true` for any; or a table of `id`, `group` and `list`. Default: false.
---@field clock? boolean `c.beat` follows [its clock](midi.md#clock). Default: false.

--# dmx_in

---A universe of sACN or Art-Net whose channels give commands. Each key that is a number is a [channel](#what-a-channel-does).
---```lua
---fixture { layout = strip(60) }
---dmx_in {
---  protocol = "artnet", universe = 0,
---  lost = "blackout on 3",
---  [1] = { fader = "level", fine = true },
---  [3] = "cue",
---  [4] = "go",
---  [5] = { colour = "set tint" },
---}
---```
---@param options DmxInOptions
function dmx_in(options) end

---@class DmxInOptions
---@field [integer] Command|table What each channel does, by its number, where `[1]` is `start_channel`.
---@field protocol "sacn"|"artnet" How the desk sends.
---@field universe? integer As it is on the wire. Some desks show Art-Net's as one more. Default: 1 for sACN, and 0 for Art-Net.
---@field start_channel? integer Its address: the channel that `[1]` is. None may pass 512. Default: 1.
---@field listen? string One of this machine's addresses, or `"0.0.0.0"` for all of them. Default: "127.0.0.1".
---@field port? integer Its port. Default: 5568 for sACN, and 6454 for Art-Net.
---@field timeout? number The seconds of silence after which a desk has gone, 0.1 to 86400. Default: 2.5 for sACN, and 10 for Art-Net.
---@field lost? "hold"|Command|Command[] What to do [when the last desk goes](#when-a-desk-comes-or-goes). Default: "hold".
---@field found? Command|Command[] What to do when the first comes. Default: nothing.
---@field settle? number The seconds that a [cue's number](#cues) must hold still, 0 to 10. Default: 0.15.

--# timecode

---Has the shows chase timecode.
---```lua
---fixture { layout = strip(60) }
---timecode { from = "mtc", start = "01:00:00:00" }
---```
---@param options TimecodeOptions
function timecode(options) end

---@class TimecodeOptions
---@field from "mtc"|"ltc"|"artnet" MIDI Time Code, linear timecode in captured sound, or ArtTimeCode.
---@field start? string The frame at which a show starts. Default: "00:00:00:00".
---@field offset? number The seconds by which the lights are delayed, -10 to 10. Below 0 they are early, which makes up for latency. Default: 0.
---@field freewheel? number|boolean The seconds that a show runs on for when timecode stops coming, 0 to 3600; or `true` to play on for good. Default: 3.
---@field pulldown? boolean 24 and 30 frames a second stand for 23.976 and 29.97 non-drop. Default: false.
---@field found? Command|Command[] What to do when timecode begins to run. Default: nothing.
---@field lost? Command|Command[] What to do at the start, and when it has not run for the freewheel time. Default: nothing.
---@field device? string For MTC: part of a MIDI device's name, or its path. Default: that of the rig's first `midi`, or else the first input.
---@field channel? "left"|"right" For LTC: the channel that has it. Default: whichever does.
---@field listen? string For Art-Net: one of this machine's addresses, or `"0.0.0.0"` for all of them. Default: "127.0.0.1".
---@field port? integer For Art-Net: the port. Default: 6454.
---@field stream? integer For Art-Net: which of a network's timecodes, 0 to 255. Default: 0.

--#

---`{ x, y }` or `{ x, y, z }`: x to the right, y upward, z toward the viewer.
---@alias Point number[]

---A verb, and then any words that it takes, as in `"cue finale"`.
---@alias Command "go"|"next"|"back"|"cue"|"trigger"|"seek"|"level"|"speed"|"pause"|"blackout"|"standby"|"dim"|"lock"|"set"|"preset"|"save-preset"|"delete-preset"|"loop"|"mute"|"solo"|"play"|"skip"|"previous"|"stop"|"resume"|"volume"|"test"|"tap"|"chase"|string

---@class Layout

---@class Output

---@class Supply

---@class OwnPart
