-- A desk's channels, and inputs of pixels. cases_test.go describes the marks. Packages desk and pixelinput test what they do.
--- an input over a timed show leaves its length alone
layer { clip { length = 15, shader = function() return 1, 0, 0 end } }
layer { shader = input { protocol = "ddp" } }
--= length: 15
--= r 16: 1
--- an input with a length of its own counts
layer { clip { length = 15, shader = function() return 1, 0, 0 end } }
layer { clip { length = 20, shader = input { protocol = "ddp" } } }
--= length: 20
--- an input is clear until it is fed
layer { shader = function() return 0.5, 0, 0 end }
layer { shader = input { protocol = "artnet" } }
layer { input { protocol = "ddp", channels = "fixture" } }
--= r 0: 0.5
--= steady:
--- a script's own names
local function dmx_in(x) return x end
input = input or 0.5
layer { shader = function() return dmx_in(input), 0, 0 end }
--= r 0: 0.5
--: rig.lua
dmx_in = dmx_in or 1
fixture { layout = strip(dmx_in) }
--- dmx_in in a show
dmx_in { protocol = "sacn" } --! belongs in the rig
--- input in a rig
--: rig.lua
input { protocol = "ddp" } --! belongs in a show
--- no protocol
layer { shader = input {} } --! input has no protocol
--- a misspelt protocol
--: rig.lua
dmx_in { protocol = "art-net", "go" } --! did you mean 'artnet'?
--- a universe of DDP
layer { shader = input { protocol = "ddp",
  universe = 1 } } --! ddp has no universes
--- no room for a pixel
layer { shader = input { protocol = "sacn", start_channel = 511 } } --! no room for a pixel
--- an input as a mask
layer { shader = fx.solid {}, mask = input { protocol = "ddp" } } --! an input cannot be a mask
--- an input with a frame
layer { shader = input { protocol = "ddp" }, frame = function() end } --! cannot have a frame
--- too many inputs
for _ = 1, 33 do input { protocol = "ddp" } end --! limit of 32 inputs
--- universe 0 of sACN
--: rig.lua
dmx_in { protocol = "sacn", universe = 0, "go" } --! from 1 to 63999
--- channel 0
--: rig.lua
dmx_in { protocol = "sacn",
  [0] = "go" } --! there is no channel 0
--- channels that overlap
--: rig.lua
dmx_in { protocol = "sacn",
  [1] = { colour = "set tint" },
  [3] = "go" } --! channel 3 is a part of channel 1's value
--- past the universe's end
--: rig.lua
dmx_in { protocol = "sacn", [512] = { fader = "level", fine = true } } --! passes 512
--- the last channel, from a start channel
layer { shader = function() return 0.5, 0, 0 end }
--= r 0: 0.5
--: rig.lua
fixture { layout = strip(1) }
dmx_in { protocol = "sacn", start_channel = 501, [12] = "go" }
--- past the universe's end, from a start channel
--: rig.lua
dmx_in { protocol = "sacn", start_channel = 501,
  [13] = "go" } --! [13] is channel 513, which is past 512
--- a colour past the universe's end, from a start channel
--: rig.lua
dmx_in { protocol = "sacn", start_channel = 511, { colour = "set tint" } } --! or lower start_channel
--- channels that overlap, from a start channel
--: rig.lua
dmx_in { protocol = "sacn", start_channel = 101, [1] = { colour = "set tint" },
  [3] = "go" } --! channel 103 is a part of channel 101's value; move it to [4]
--- start channel 0
--: rig.lua
dmx_in { protocol = "sacn", start_channel = 0, "go" } --! from 1 to 512
--- a misspelt command
--: rig.lua
dmx_in { protocol = "sacn",
  [1] = "go",
  [2] = "levle" } --! did you mean 'level'?
--- a speed with no range
--: rig.lua
dmx_in { protocol = "sacn", "speed" } --! min = 0.5, max = 2
--- a preset with no name
--: rig.lua
dmx_in { protocol = "sacn", "preset" } --! choices
--- a fine button
--: rig.lua
dmx_in { protocol = "sacn", { press = "go", fine = true } } --! both a switch and a fader
--- a colour that is no param
--: rig.lua
dmx_in { protocol = "sacn", { colour = "level" } } --! colour = "set tint"
--- no channels
--: rig.lua
dmx_in { protocol = "sacn" } --! has no channels
--- one universe twice
--: rig.lua
dmx_in { protocol = "sacn", "go" }
dmx_in { protocol = "sacn", [2] = "go" } --! has a dmx_in already
--- a misspelt hold
--: rig.lua
dmx_in { protocol = "sacn", "go", lost = "hlod" } --! did you mean 'hold'?
