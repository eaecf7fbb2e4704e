-- The sizes of targets. cases_test.go describes the marks.
--- pixels gives a grid only for the whole of one
local function holds(want, ...) assert(table.concat({ ... }, " ") == want, table.concat({ ... }, " ")) end
group { name = "both", "wall", "arch" }
group { name = "alone", "wall" }
for _ = 1, 2 do
  holds("6 3 2", pixels "wall")
  holds("6 3 2", pixels "alone")
  holds("6 3 2", pixels "wall:6-1")
  holds("5 5 1", pixels "wall:1-5")
  holds("4 4 1", pixels "arch")
  holds("10 10 1", pixels "both")
  holds("8 8 1", pixels { "wall", "arch:2-3" })
  holds("10 10 1", pixels())
end
layer { shader = fx.solid }
--: rig.lua
fixture { name = "wall", layout = matrix { width = 3, height = 2 } }
fixture { name = "arch", layout = strip(4), skip = { 2 } }
--- a grid may have gaps
local count, cols, rows = pixels()
layer { shader = function() return count / 10, cols / 10, rows / 10 end }
--= rgb 0: .2 .3 .2  .2 .3 .2
--: rig.lua
fixture { layout = map "holes.json" }
--: holes.json
{ "width": 3, "height": 2, "map": [0, -1, -1, -1, -1, 1] }
--- c has the size of the clip's target
layer { on = "wall", shader = function(_, _, c) return c.n / 10, c.cols / 10, c.rows / 10 end }
layer { on = "arch:1-2", shader = function(_, _, c) return c.n / 10, c.cols / 10, c.rows / 10 end }
--= rgb 0: .2 .1 .2  .2 .1 .2   .2 .2 .1  .2 .2 .1  0 0 0
--= steady:
--: rig.lua
fixture { name = "wall", layout = matrix { width = 1, height = 2 } }
fixture { name = "arch", layout = strip(3) }
--- pixels is called while the show plays
local count
layer { frame = function(t) count = pixels("a:1-" .. t + 1) end, shader = function() return count / 10, pixels "a" / 10, 0 end }
--= rg 1: .2 .2  .2 .2
--: rig.lua
fixture { name = "a", layout = strip(2) }
--- a misspelt target
pixels "matrx" --! the rig has no fixture "matrx"; did you mean 'matrix'?
--- an empty name is not the whole rig
pixels()
pixels "" --! the rig has no fixture ""
--- a number is no target
pixels()
pixels(5) --! pixels has 5
--- an empty list is no target
pixels {} --! pixels has a table
--- names with no braces
pixels("matrix", "matrix") --! pixels is given 2 values
