-- What pcall and xpcall cannot catch, and what they leave alone. Package luacase describes the marks.
--- instructions
pcall(function() while true do print(1) end end) --! runs for longer than the limit
--- instructions, in a handler
xpcall(error, function() while true do print(1) end end) --! runs for longer than the limit
--- a handler is not told of a limit
xpcall(function() return ("x"):rep(1e9) end, function() error("told") end) --! limit of 16 MB
--- calls
local function f() return f() end --! nested deeper than the limit of 1000
pcall(pcall, f)
--- calls of pcall itself
local function f() return pcall(f) end --! nested deeper than the limit of 1000
f()
--- the stack
local function f(...) return f(unpack({}, 1, 1e5)) end --! the limit of 250,000
pcall(f)
--- a list
pcall(function() local t = { [4194303] = 1 } t[#t + 1] = 1 end) --! limit of 4,194,303 items
--- a pattern
pcall(string.match, "", ("(a)"):rep(40)) --! limit of 32
--- an uncaught table
error(setmetatable({}, { __tostring = function() return "worded" end })) --! worded;
--- an uncaught table whose __tostring throws it
error(setmetatable({}, { __tostring = function(self) error(self) end })) --! a table;
--- an error after one that is caught
pcall(error, "first")
assert(false) --! an assertion failed;
--- ledseq's own errors come with their place and cure
local ok, message = pcall(function() return os.time() end)
assert(not ok and message:find("^main.lua:%d+: 'os' is not available in ledseq; a show cannot"))
--- xpcall passes arguments on, and assert any message
assert(select(2, xpcall(type, print, 1)) == "number" and select(2, pcall(assert, false, print)) == print)
--- a failed require can be tried again
tries = 0
assert(not pcall(require, "ffi") and not pcall(require, "slip") and not pcall(require, "slip"))
assert(not pcall(require, "shy") and require "shy" == 2 and require "shy" == 2)
--: shy.lua
tries = tries + 1
return assert(tries > 1) and tries
--: slip.lua
x = = 1
--- a script's own pcall
if not pcall then function pcall() return "own" end end
assert(pcall(error) == "own")
--- a script's own values of these names
xpcall, _VERSION, _G = (xpcall or 0) + 1, _VERSION or "1.0", _G or {}
assert(xpcall == 1 and _VERSION == "1.0" and next(_G) == nil)
