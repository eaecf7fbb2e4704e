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
