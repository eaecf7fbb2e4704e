-- The functions on numbers. cases_test.go describes the marks.
--- atan2 tells the two zeros apart
local zero = 0
local turns = math.atan2(-zero, -1) / (2 * math.pi)
layer { shader = function(p) return 0.75 + turns, 0.75 + math.atan2(-(p.i - 1), -1) / (2 * math.pi), 0 end }
--= rg 0: .25 .25  .25 .375
--: rig.lua
fixture { layout = strip(2) }
--- builtins take strings that spell numbers
local whole = math.floor(("12.5 cm"):match "[%d.]+")
layer { shader = function() return whole / 100, math.max(" 0x10 ", "2") / 100, math.random("1", "1") end }
layer { blend = "add", shader = function() return hsv("0", "1", "5e-1", "0.5") end }
--= rgb 0: .37 .16 1
--- a string that spells no number
math.floor("12.5 cm") --! math.floor is given "12.5 cm" for x
--- an empty string is no default
clamp(1, "") --! clamp is given "" for low
--- hypot and rotate run wide
layer { shader = function(p)
  local x, y = rotate(1, 0, p.i / 8)
  return hypot(0.3 * p.i, 0.4 * p.i), x * y, hypot(p.i, 2, 2) / 10
end }
--= rgb 0: .5 .5 .3  1 0 .3464
--= steady:
--: rig.lua
fixture { layout = strip(2) }
--- bit runs wide, and is a module too
assert(require "bit" == bit)
assert(bit.tohex(-2) == "fffffffe" and bit.tohex("0xabc", -2) == "BC")
layer { shader = function(p) return bit.band(p.i, 2) / 2, bit.bxor(p.i, 1, 4) / 10, bit.lshift(1, p.i) / 10 end }
--= rgb 0: 0 .4 .2  1 .7 .4  1 .6 .8
--= steady:
--: rig.lua
fixture { layout = strip(bit.bor(1, 2)) }
--- a bit.lua of the show's own is the module
local own = require "bit"
layer { shader = function() return own.level, bit.band(3, 1), 0 end }
--= rg 0: .5 1
--: bit.lua
return { level = 0.5 }
--- bit may be assigned its module
bit = bit or require "bit"
layer { shader = function() return bit.band(3, 1), 0, 0 end }
--= r 0: 1
--- a shift needs a count
bit.lshift(1) --! bit.lshift is given nil for n
--- tohex needs a number
bit.tohex({}) --! bit.tohex is given a table for x
--- a script's own bit, hypot and rotate start as nil
bit = (bit or 0) + 0.25
if not hypot then function hypot() return 0.5 end end
layer {
  frame = function() rotate = (rotate or 0) + 0.125 end,
  shader = function() return bit, hypot(3, 4), rotate end,
}
--= rgb 1: .25 .5 .25
--: rig.lua
rotate = rotate or 1
fixture { layout = strip(rotate) }
