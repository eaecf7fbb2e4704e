-- Each fails after its loop has been compiled. What it should say is whatever gopher-lua says.
--- an index past the end
local list = { 1, 2, 3 }
for i = 1, 50 do local _ = list[i < 40 and 1 or 4] + 1 end
--- a missing row
local grid = { { 1 } }
for i = 1, 50 do local _ = grid[i < 40 and 1 or 2][1] end
--- a missing row that is written
local grid = { { 1 } }
for i = 1, 50 do grid[i < 40 and 1 or 2][1] = i end
--- within two helpers
local function inner(v)
  return math.floor(v)
end
local function outer(v) return inner(v) + 1 end
for i = 1, 50 do outer(i < 40 and i or {}) end
--- an error that blames the caller
local function check(v) if v > 40 then error("too much", 2) end end
for i = 1, 50 do
  check(i)
end
--- a key that is NaN
local t = {}
for i = 1, 50 do t[i < 40 and 1 or 0 / 0] = i end
--- a comparison
for i = 1, 50 do local _ = (i < 40 and i or "x") < 3 end
--- a bound
for i = 1, 50 do for _ = 1, i < 40 and 2 or {} do end end
--- a bad argument has its function's name
local add = table.insert
for i = 1, 50 do add(i < 40 and {} or nil, i) end
--- a missing method
local thing = setmetatable({}, { __index = { go = function() end } })
for i = 1, 50 do if i < 40 then thing:go() else thing:stop() end end
--- recursion
local function down(n) return down(n + 1) + 1 end
down(1)
--- recursion through pcall
local function down() pcall(down) end
down()
--- a limit through pcall
while true do pcall(function() while true do end end) end
--- tables are numbered as they are met
local a, b = {}, {}
print(a, b, a, print, tostring(b), ("%s"):format(a), setmetatable({}, { __tostring = function() return 7 end }))
--- a table that is thrown
error(setmetatable({}, { __tostring = function() return "mine" end }))
--- gsub with a table and a function
print(("abc"):gsub(".", setmetatable({ a = 1 }, { __index = function(_, k) return k:upper() end })), ("ab"):gsub(".", string.byte))
--- a module that is first required in a frame
print(require "late" == require "late", require("late").twice(2), shared)
--: late.lua
shared = "set"
return { twice = function(x) return 2 * x end }
--- a new word that gives way
hypot = hypot(3, 4)
print(hypot)
--- words that make functions
print(palette { "red", "blue" }(0.5), keys { { 0, { 1, 0, 0 } }, { 1, "blue" } }(0.5), rgb "red", select(2, text "Hi"))
