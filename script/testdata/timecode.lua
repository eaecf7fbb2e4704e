-- The word timecode. cases_test.go describes the marks, and package chase tests what it does.
--- all of it
local timecode = 0.5
layer { shader = function() return timecode, 0, 0 end }
--= r 0: 0.5
--: rig.lua
fixture { layout = strip(1) }
timecode { from = "artnet", start = "10:00:00;02", offset = -0.02, freewheel = true, pulldown = true,
  listen = "0.0.0.0", port = 6455, stream = 2, found = "blackout off", lost = { "blackout on 3", "volume 0" } }
--- a rig's own name
layer { shader = function() end }
--: rig.lua
timecode = (timecode or 1) + 2
fixture { layout = strip(timecode) }
--- in a show
timecode { from = "mtc" } --! belongs in the rig
--- from nothing
--: rig.lua
timecode {} --! add from = "mtc", "ltc" or "artnet"
--- a misspelt kind
--: rig.lua
timecode { from = "art-net" } --! did you mean 'artnet'?
--- twice
--: rig.lua
timecode { from = "mtc" }
timecode { from = "ltc" } --! has a timecode already
--- a start with no frames
--: rig.lua
timecode { from = "mtc",
  start = "01:00:00" } --! as in "01:00:00:00"
--- a start in seconds
--: rig.lua
timecode { from = "mtc", start = 3600 } --! as in "01:00:00:00"
--- a capture
--: rig.lua
timecode { from = "ltc",
  device = "plughw:1" } --! as --ltc, or as LEDSEQ_LTC
--- another kind's key
--: rig.lua
timecode { from = "mtc",
  port = 6454 } --! port is for timecode from "artnet"
--- a channel by number
--: rig.lua
timecode { from = "ltc", channel = 2 } --! "left" or "right"
--- a freewheel that goes back
--: rig.lua
timecode { from = "ltc", freewheel = -1 } --! seconds from 0 to 3600
--- a misspelt command
--: rig.lua
timecode { from = "ltc",
  lost = "blakout" } --! did you mean 'blackout'?
--- a device by a relative path
--: rig.lua
timecode { from = "mtc", device = "./in" } --! its whole path
