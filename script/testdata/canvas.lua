-- Canvases. cases_test.go describes the marks.
--- a trail fades to black alone, and to the layer below over one
local screen = canvas { 3 }
layer { on = "b", shader = function() return 0, 0, 1 end }
layer { on = "a", shader = screen, frame = function(t)
  screen:fade(0.5)
  screen:add(1 + t, 1, hsv(0))
end }
layer { on = "b", shader = screen }
--= rb 1: .5 0  1 0  0 0   .5 .5  1 0  0 1
--: rig.lua
fixture { name = "a", layout = strip(3) }
fixture { name = "b", layout = strip(3) }
--- get returns what set stored
local screen = canvas { 2, 3 }
assert(screen.cols == 2 and screen.rows == 3)
screen:set(2, 3, 0.1, 0.2, 0.3, 0.7)
screen:set(1, 1, hsv(0.5))
screen:set(2, 1, 7, -1, 0 / 0, 0)
local function holds(want, ...) assert(table.concat({ ... }, " ") == want) end
assert(screen:get(2, 3) == 0.1 and select(4, screen:get(2, 3)) == 0.7)
holds("0 1 1 1", screen:get(1))
holds("1 0 0 0", screen:get("2", 1))
holds("0.1 0.2 0.3 0.7", screen(1, 0))
screen:clear(rgb "red")
holds("1 0 0 1", screen:get(1, 2))
screen:clear()
holds("0 0 0 0", screen:get(1, 2))
layer { shader = screen }
--- get mixes neighbours by their alpha, and is clear outside
local screen = canvas { 2, 2 }
screen:set(1, 1, 1, 0, 0)
screen:set(2, 1, 0, 1, 0)
screen:set(2, 2, 0, 0, 1, 0)
local cols, rows = { 1, 1.25, 0.5, 1.5, 2.5, 3, 0, 0 / 0, 1e300, 1, 1 }, { 1, 1, 1, 1.5, 0.5, 0, 2, 1, 1, -1 / 0, 3 }
layer { shader = function(p) return screen:get(cols[p.i], rows[p.i]) end }
--= rgb 0: 1 0 0  .75 .25 0  .5 0 0  .25 .25 0  0 .25 0  0 0 0  0 0 0  0 0 0  0 0 0  0 0 0  0 0 0
--= steady:
--: rig.lua
fixture { layout = strip(11) }
--- calling a canvas gives the cell at a place, with y upward
local screen = canvas { 2, 2 }
for cell = 0, 3 do screen:set(1 + cell % 2, 1 + math.floor(cell / 2), (cell + 1) / 10, 0, 0) end
local xs, ys = { 0, 1, 0.49, 0.5, -0.01, 0.5, 0 / 0 }, { 1, 1, 0, 0.5, 0.5, 1.01, 0.5 }
layer { shader = function(p) return screen(xs[p.i], ys[p.i]) end }
--= r 0: .1 .2 .3 .4 0 0 0
--= steady:
--: rig.lua
fixture { layout = strip(7) }
--- one cell is one LED, however the grid is wired and turned
local _, cols, rows = pixels()
local screen = canvas { cols, rows }
for row = 1, rows do for col = 1, cols do screen:set(col, row, col / 10, row / 10, 0) end end
layer { shader = screen }
--= rg 0: .1 .1  .1 .2  .2 .2  .2 .1  .3 .1  .3 .2
--= steady:
--: rig.lua
fixture { layout = matrix { width = 3, height = 2, by = "columns", serpentine = true }, rotation = { 0, 0, 30 } }
--- one row follows the wire, or is stretched across a grid
local screen = canvas { 4 }
for col = 1, 4 do screen:set(col, 1, col / 10, 0, 0) end
layer { on = "ring", shader = screen }
layer { on = "strip:8-1", shader = screen }
layer { on = "square", shader = screen }
layer { on = "wide", shader = screen }
--= r 0: .1 .2 .3 .4   .4 .4 .3 .3 .2 .2 .1 .1   .1 .2 .3 .4   .1 .2 .3 .4 .1 .2 .3 .4
--: rig.lua
fixture { name = "ring", layout = ring(4) }
fixture { name = "strip", layout = strip(8) }
fixture { name = "square", layout = matrix { width = 2, height = 2 } }
fixture { name = "wide", layout = matrix { width = 4, height = 2 } }
--- several rows lie over a group in space
local screen = canvas { 3, 2 }
for row = 1, 2 do for col = 1, 3 do screen:set(col, row, row / 2 + col / 10 - 0.5, 0, 0) end end
layer { on = { "b", "a" }, shader = screen }
--= r 0: .1 .2 .3  .6 .7 .8
--: rig.lua
fixture { name = "a", layout = strip(3) }
fixture { name = "b", layout = strip(3) }
--- a canvas is a mask, and what an effect makes
local stencil, paint = canvas { 3 }, canvas { 1 }
stencil:line(1, 1, 1.5, 1, 0, 1, 0)
paint:disc(1, 1, 5, 0.8, 0, 0)
layer { mask = stencil, shader = effect { make = function() return paint end } }
--= r 0: .8 .4 0
--: rig.lua
fixture { layout = strip(3) }
--- shift and blur
local screen = canvas { 4 }
screen:set(4, 1, 1, 0, 0)
layer { shader = screen, frame = function(t)
  if t == 1 then screen:shift(2, 0, true) end
  if t == 2 then screen:blur(0.5) end
  if t == 3 then screen:shift(-1) end
end }
--= r 1: 0 1 0 0
--= r 2: .25 .5 .25 0
--= r 3: .5 .25 0 0
--: rig.lua
fixture { layout = strip(4) }
--- each clip shows the canvas as its own frame has left it
local screen = canvas { 2 }
layer { on = "a", shader = screen, frame = function() screen:clear(0.25, 0, 0) end }
layer { on = "b", shader = screen, frame = function() screen:clear(0.75, 0, 0) end }
--= r 1: .25 .25 .75 .75
--: rig.lua
fixture { name = "a", layout = strip(2) }
fixture { name = "b", layout = strip(2) }
--- a canvas is made in frame
local screen
layer {
  frame = function(_, _, c)
    screen = screen or canvas { c.cols, c.rows }
    screen:add(c.n, 1, 0.25, 0, 0)
  end,
  shader = function(p) return screen:get(p.i) end,
}
--= r 1: 0 .5
--: rig.lua
fixture { layout = strip(2) }
--- a shader may draw, pixel by pixel
local screen = canvas { 1 }
layer { shader = function()
  screen:add(1, 1, 0.1, 0, 0)
  return screen:get(1)
end }
--= r 1: .3 .4
--: rig.lua
fixture { layout = strip(2) }
--- pixels choose between canvases
local screens = { canvas { 1 }, canvas { 1 } }
screens[2]:clear(0.5, 0, 0)
layer { shader = function(p) return screens[p.i]:get(1) end }
--= r 0: 0 .5
--: rig.lua
fixture { layout = strip(2) }
--- a script's own canvas and pixels start as nil
pixels = pixels or { 0.5 }
if not canvas then canvas = { level = 0.25 } end
layer { shader = function() return pixels[1], canvas.level, 0 end }
--= rg 0: .5 .25
--- a script may keep a canvas under the word's name
pixels = pixels()
canvas = canvas { pixels }
canvas:clear(1, 0, 0)
layer { shader = canvas }
--= r 0: 1
--- a dot for a colon
canvas { 2 }.set(1, 1, 1, 1, 1) --! set is not called on its own canvas; write a colon and not a dot, as in screen:set(...)
--- a dot for a colon in a shader
local screen = canvas { 2 }
layer { shader = function(p) return screen.get(p.col, p.row) end } --! get is not called on its own canvas
--- a dot for a colon, with no arguments
local screen = canvas { 2 }
layer { shader = function() return screen.get() end } --! get is not called on its own canvas
--- a dot for a colon in shift
local screen = canvas { 2 }
screen.shift(1, 0) --! shift is not called on its own canvas
--- a misspelt method
canvas { 2 }:blurr(0.5) --! a canvas has no "blurr"; did you mean 'blur'?
--- a cell read as an item
print(canvas { 2 }[1]) --! a canvas has no 1; read a cell with :get(col, row)
--- a cell set as an item
canvas { 2 }[1] = 0.5 --! a canvas cannot be given the key 1
--- a row left out
canvas { 2 }:set(1, hsv(0)) --! set is given nil for b; give it numbers: (col, row, r, g, b, a)
--- no size
canvas {} --! canvas is given 0 sizes
--- a count before the sizes
canvas { pixels() } --! canvas is given 3 sizes
--- sizes with no braces
canvas(8, 8) --! give it one table
--- a fractional size
canvas { 8, 7.5 } --! canvas is given 7.5 for rows
--- a size that is no number
canvas { 0 / 0, 8 } --! canvas is given nan for cols
--- a size of nothing
canvas { 0 } --! canvas is given 0 for cols
--- too many cells
canvas { 2001, 2000 } --! the canvas is over the limit of 4 million cells
--- a table that only looks like a canvas
local screen = canvas { 2 }
layer { shader = setmetatable({}, { __call = screen.get }) } --! layer's shader is a table
--- work on a canvas counts toward the limit
local screen = canvas { 500, 500 }
layer { shader = screen, frame = function()
  for _ = 1, 1e5 do screen:fade(0.5) end --! longer than the limit of 100 million instructions
end }
