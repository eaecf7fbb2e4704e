-- Frame functions, below and previous. cases_test.go describes the marks.
--- a frame function runs once a frame, and not when time stands still or twice in a jump
local frames, sum = 0, 0
layer { speed = 2, frame = function(t, dt) frames, sum = frames + 1, sum + dt end, shader = function() return frames / 10, sum / 10, 0 end }
--= rg 1: .2 .1  .2 .1
--= rg 1 delta=0: .2 .1  .2 .1
--= r 5 take=1 before=1 share=0.5: .3 .3
--= r 6 take=1 before=2 share=0.5: .4 .4
--: rig.lua
fixture { layout = strip(2) }
--- previous is the shader's own last frame, and a seek forgets it
layer { opacity = 0.5, shader = function() local r, _, _, a = previous() return r + 0.2, a, 0 end }
--= rg 1: .2 .5
--= r 1 delta=0: .2
--= reload: show.lua
--= r 1 delta=0: .2
--= r 2: .3
--= rg 2 take=1: .1 0
--- previous is clear black where the shader returned nothing
layer { shader = function(p, t)
  local r = previous()
  if t == 0 and p.i == 1 then return end
  return r + 0.25, 0, 0
end }
--= r 1: .25 .5
--: rig.lua
fixture { layout = strip(2) }
--- previous by index follows the target's order
layer { on = { "b", "a:2-1" }, shader = function(p, t)
  if t == 0 then return p.i / 10, 0, 0 end
  return previous(p.i - 1), 0, 0
end }
--= r 1: .3 .2  0 .1
--: rig.lua
fixture { name = "a", layout = strip(2) }
fixture { name = "b", layout = strip(2) }
--- previous is kept for a shader that will call it through other functions
local helpers = { recall = previous }
function recall() return helpers.recall() end
local function later() return (function() return recall() end)() end
layer { shader = function(p, t) if p.u > t then return 0.5, 0, 0 end return later() end }
--= r 1: .5 .5
--: rig.lua
fixture { layout = strip(2) }
--- below is ready for a call that the first plan does not reach
local function deep(n) if n < 1 then return below() end return deep(n - 1) end
layer { shader = function(p, t) return 0.5, 0, 0 end }
layer { at = 1, shader = function(p) return 0, deep(p.i + 5), 0 end }
--= g 1: .5 .5
--: rig.lua
fixture { layout = strip(2) }
--- below by cell stays within a fixture
layer { shader = function(p) return p.i / 10, 0, 0 end }
layer { on = { "b", "a" }, shader = function(p) return below(p.col, p.row + 1), below(p.col - 1, p.row), below(p.col + 0.9, 1.9), 1 end }
--= r 0: .4 .3 0 0  .6 0 .8 0
--= g 0: 0 .1 .4 0  0 0 .5 .6
--= b 0: .1 .2 .2 .1  .5 .5 .7 .7
--: rig.lua
fixture { name = "a", layout = matrix { width = 2, height = 2, serpentine = true } }
fixture { name = "b", layout = matrix { width = 2, height = 2, by = "columns" } }
--- places that are none are black
layer { shader = function() return 1, 1, 1 end }
layer { shader = function(p)
  local none = ({ 0, -1, 1e300, 0 / 0, 1 / 0, 7 })[p.i]
  return below(none), below(none, 1), below(1, none), 1
end }
--= rgb 0: 0 0 0  0 0 0  0 0 0  0 0 0  0 0 0  0 0 0
--: rig.lua
fixture { layout = strip(6) }
--- below builds up through layers, and in a scene sees only the scene
local function more() return below() + 0.1, 0, 0 end
layer { shader = more }
layer { shader = more }
layer { blend = "add", scene = scene { layer { shader = more }, layer { shader = more }, layer { shader = more } } }
layer { shader = more }
--= r 0: .6
--- below over a layer that must be planned again
layer { shader = function(p) local n = 0 while n < p.i * 10 do n = n + 1 end return n / 100, 0, 0 end }
layer { shader = function(p) return below(3 - p.i), p.i / 10, 0 end }
--= rg 0: .2 .1  .1 .2
--: rig.lua
fixture { layout = strip(2) }
--- below in both takes of a jump
layer { shader = function(p, t) return t / 10, 0, 0 end }
layer { shader = function() return 0, below(), 0 end }
--= rg 8 take=1 before=2 share=0.5: 0 .5
--- each layer shows a buffer as it was before the frame function of the next
local buffer = { 0, 0 }
layer { frame = function(t) buffer[1], buffer[2] = t / 10, t / 5 end, shader = function(p) return buffer[p.i], 0, 0 end }
layer { blend = "add", frame = function() buffer[1], buffer[2] = 0.7, 0.9 end, shader = function(p) return 0, buffer[p.i], 0 end }
--= rg 1: .1 .7  .2 .9
--= rg 2: .2 .7  .4 .9
--: rig.lua
fixture { layout = strip(2) }
--- a later layer sees the scratch of the pixel with the last index
layer { on = "strip:3-1", shader = function(p) spot = p.x / 2 + 0.25 return 0, spot, 0 end }
layer { blend = "add", shader = function() return spot, 0, 0 end }
--= r 1: .25 .25 .25
--: rig.lua
fixture { name = "strip", layout = strip(3) }
--- a generation of Life on 256 x 256 is within the limit
local size, cells, alive = 256, {}, 0
for y = 1, size do
  cells[y] = {}
  for x = 1, size do cells[y][x] = y % 4 == 1 and x % 4 > 0 end -- blinkers, which stay three cells each
end
layer { shader = function() return alive / 2 ^ 16, 0, 0 end, frame = function()
  alive = 0
  for y = 1, size do for x = 1, size do
    local n = 0
    for dy = -1, 1 do for dx = -1, 1 do
      if (dx ~= 0 or dy ~= 0) and cells[(y + dy - 1) % size + 1][(x + dx - 1) % size + 1] then n = n + 1 end
    end end
    if n == 3 or n == 2 and cells[y][x] then alive = alive + 1 end
  end end
end }
--= r 0 delta=0: .1875
