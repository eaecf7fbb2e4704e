-- Names that are missing: feature tests, and slips. Package luacase describes the marks.
--- other Luas and hosts
assert(_VERSION == "Lua 5.1" and not jit and utf8 == nil and type(ffi) == "nil" and (_ENV or _G) == _G)
if love then love.draw() end
local setfenv, load, clock = setfenv, loadstring or load, os and os.clock or nil
assert(not (setfenv or load or clock))
--- a withheld name that nobody uses
local function f() return os.clock(), io.open "x", coroutine.wrap(f), debug.traceback() end
--- a withheld name that is tested, and then used
local have = io ~= nil
io.write "x" --! 'io' is not available*; a show cannot reach files
--- a copy of a withheld name
local load = loadstring or load
local function f() return load "x = 1" end --! 'loadstring' is not available*; use require
f()
--- copies from a withheld library
local yield, clock, tools = coroutine.yield, os.clock or print, { write = io.write }
assert(not yield and clock == print and not tools.write and not debug.getinfo)
assert(select(2, xpcall(error, debug.traceback, "x")) == "x")
yield() --! 'coroutine' is not available*; work the picture out
--- a choice of withheld names
local f = (loadstring or load)("x = 1") --! 'loadstring' is not available
--- another fault beside a test
local t = {}
if love then love.draw() else t.f() end --! not a function
--- an unknown host
if workshop then workshop.log() end
local function f()
  if not robot then return end
  robot.wave()
end
--- an unknown host that is not always tested
local function f() if workshop then end end --! unknown name 'workshop'
local function g() workshop.log() end
--- an unknown name in a choice
local function f(on) return on and elsewhere or 0 end --! unknown name 'elsewhere'
--- a slip in a test
local colour
if colur then end --! unknown name 'colur'; did you mean 'colour'?
--- a slip in a test that has not run
local function f(colour) return colur or 1 end --! did you mean 'colour'?
--- a test of a local that is declared later
local function f() return enabled and 1 end --! unknown name 'enabled'; define it before
local enabled = true
--- a slip in a module's test
require "a"
--: a.lua
return function(colour) if colur then end end --! did you mean 'colour'?
--- a library's loose ends
local a = require "a"
assert(a.idiv == nil and a.extra() == nil)
--: a.lua
local function div() end
local function broken() return elsewhere.x end
return { div = div, idiv = idiv, extra = function() return options_of_the_host and 1 end }
--- a library's loose end that is reached
require "a" ()
--: a.lua
return function() return elsewhere + 1 end --! unknown name 'elsewhere'
--- _G
assert(_G.love == nil and rawget(_G, "jit") == nil and _G["os"] == nil and _G._G.print == print)
for _, name in ipairs { "io", "nothing" } do assert(_G[name] == nil) end
local function never() return io.read() end
local function later() _G.shared = 1 end
local function reader() return shared end
assert(reader() == nil)
rawset(_G, "made", 2)
assert(made == 2)
--- the order of the globals
local last = ""
for name in pairs(_G) do
  assert(name > last)
  last = name
end
--- the guard of the globals
setmetatable(_G, nil) --! metatable is protected
--- polyfills
table.pack = table.pack or function(...) return { n = select("#", ...), ... } end
if not string.starts then function string.starts() return true end end
local move, text = table.move, string
assert(table.pack(nil).n == 1 and ("a"):starts() and not move and not text.split and (table.unpack or unpack) == unpack)
--- a slip in the test of a member
if string.uper then end --! string has no 'uper'; did you mean 'upper'?
--- a slip in the copy of a member
local upper = string.uper --! did you mean 'upper'?
--- a slip in a method
local text = "a"
text:uper() --! string has no 'uper'; did you mean 'upper'?
--- a member of another Lua that is used
local move = table.move
move() --! table has no 'move'
--- keys that are computed, and inheritance from a library
local list, key, text = setmetatable({}, { __index = table }), "nothing", "a"
list:insert(5)
assert(list[1] == 5 and list[2] == nil and list.name == nil and string[key] == nil)
if text.clone then text:clone() end
--- a word from another language
local a = { null } --! unknown name 'null'; write nil
--- a list from 0
local list = { 1 }
local a = list[0] * 2 --! at 0 unless you set it
