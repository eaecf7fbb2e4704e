-- The signs of zeros, and strings as numbers. lua5.1 passes this file too.
local function negative(x) return x == 0 and 1 / x < 0 end
local function positive(x) return x == 0 and 1 / x > 0 end
local zero, one, tiny = tonumber "0", 1, 1e-200
local minus = -zero

assert(negative(minus) and positive(-minus))
assert(negative(zero * -1) and negative(-1 * zero) and negative(minus * one) and positive(minus * minus))
assert(negative(zero / -1) and negative(-one / (1 / zero)) and negative(-tiny * tiny))
assert(negative(minus + minus) and positive(minus + zero) and positive(one - one))
assert(negative(minus - zero) and positive(minus - minus) and positive(zero - zero))
assert(positive(-4 * one % 2) and positive(4 * one % -2) and positive(minus % 1) and positive("-4" % 2))
assert(negative("0" * -1) and negative(-"0"))
local reused = zero
reused = reused * -1
assert(negative(reused) and ({ [0] = true })[reused])
for i = minus, 0 do assert(positive(i)) end

-- Lua 5.1 lets 0 and -0 share a constant, so each has a function to itself.
assert(negative((function() return -0 end)()) and negative((function() return 0 * -1 end)()))
assert(positive((function() return -4 % 2 end)()) and positive((function() return -(-0.0) + 1 - 1 end)()))

assert("010" + 0 == 10 and " 0x10 " * 1 == 16 and "1e1" / "2" == 5 and -"010" == -10 and "7" % "4" == 3 and 1 - "2" == -1)
for _, text in ipairs { "1_000", "0b1", "0o7", "", "1 2" } do
  assert(not pcall(function() return text + 1 end) and not pcall(function() return -text end))
end
local vector = setmetatable({}, { __mul = function(a, b) return type(a) .. type(b) end })
assert("2" * vector == "stringtable" and vector * "2" == "tablestring")

local turns = {}
for i = "1", "010", "4" do turns[#turns + 1] = type(i) .. i end
assert(table.concat(turns, 0) == "number10number50number9")
assert(not pcall(function() for _ = 1, "x" do end end))

assert(("abc"):sub("2", "2") == "b" and ("a"):rep("010") == "aaaaaaaaaa" and string.char("65") == "A")
assert(("%d"):format("010") == "10" and ("aa"):find("a", "2") == 2 and tonumber("11", "2") == 3)
assert(unpack({ 1, 2 }, "2") == 2 and table.remove({ 5, 6 }, "1") == 5)
