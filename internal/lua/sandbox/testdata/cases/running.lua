-- Faults while Lua runs. Package luacase describes the marks.
--- a misspelt global
prnt("a") --! unknown name 'prnt'; did you mean 'print'?
--- a misspelt local, in code that has not run
local speed = 1
local function f() return sped end --! unknown name 'sped'; did you mean 'speed'?
--- a global may be read before it is set
assert(total == nil)
total = (total or 0) + 1
--- a misspelt member
string.uper("a") --! string has no 'uper'; did you mean 'upper'?
--- a missing table
local t = {}
print(t.a.b) --! 'b' is looked up in a nil value, in `print(t.a.b)`; check that
--- a store in a missing table
local t = {}
t.a.b = 1 --! 'b' is looked up in a nil value
--- arithmetic on nil
local t = {}
x = t.a + 1 --! arithmetic on nil and number, in `x = t.a + 1`; make both
--- a comparison
x = 1 < "2" --! number is compared with string
--- a call of nil
local t = {}
t.f() --! not a function, in `t.f()`
--- a fault in a returned call
local function f()
  return ("a"):rep({}) --! argument 2 of * is table*; give it a number
end
f()
--- minus
x = -{} --! minus is applied
--- length
x = #5 --! # is applied
--- power
x = 2 ^ {} --! ^ is applied to 2 and a table
--- joining nil
x = "a" .. nil --! .. is applied to "a" and nil; use tostring
--- a loop's limit
for i = 1, {} do end --! the for loop's limit is not a number
--- a nil key
local t = {}
t[nil] = 1 --! a table's key is nil
--- pairs of nil
for k in pairs(nil) do end --! argument 1 of pairs is nil*; give it a table
--- ipairs of nil
for k in ipairs(nil) do end --! argument 1 of ipairs is nil*; give it a table
--- a loop over a bare table
for k, v in { 1 } do end --! *pairs(
--- assert
assert(false, "too few") --! too few
--- error at the caller
local function f() error("yours", 2) end
f() --! yours
--- format
string.format("%y", 1) --! does not know '%y'
--- format with a huge field
string.format("%999999d", 1) --! does not know '%999999d'
--- char
string.char(256) --! is given 256; *0 to 255
--- insert
table.insert({}, 0 / 0, 1) --! position nan; use 1 to 1
--- concat
table.concat { 1, {} } --! meets a table at 2
--- sort
table.sort { 1, "a" } --! is compared with
--- arithmetic on a function
local function glow() return 1 end
x = 2 * glow --! arithmetic on number and function*; call the function
--- a function compared
local function glow() return 1 end
x = glow < 1 --! a comparison of function with number*; call the function
