-- What a script cannot reach or use up. Package luacase describes the marks.
--- files
io.open("x") --! 'io' is not available*; a show cannot reach files
--- the clock
local function f() return os.time() end --! 'os' is not available*use t for time
f()
--- loading text
loadstring("x = 1") --! 'loadstring' is not available*; use require
--- the guards of a library
assert(getmetatable("") == nil and not getmetatable(string))
setmetatable(string, nil) --! metatable is protected
--- endless recursion
local function f() return f() end --! nested deeper than the limit of 1000
f()
--- a huge repeat
x = ("x"):rep(1e10) --! limit of 16 MB
--- doubling a string
local s = "x"
for _ = 1, 40 do s = s .. s end --! limit of 16 MB
--- a huge concat
local s = ("x"):rep(9e6)
table.concat { s, s, s } --! limit of 16 MB
--- a huge format
local s = ("x"):rep(9e6)
string.format("%s%s", s, s) --! limit of 16 MB
--- a huge unpack
unpack({}, 1, 2e6) --! limit of 250,000
--- a loop that prints
while true do print(1) end --! runs for longer than the limit
--- a list that outgrows #
local t = { [4194303] = 1 }
t[#t + 1] = 1 --! limit of 4,194,303 items
--- a colour as a key
local t = { [0xffffff] = 1 }
assert(#t == 0 and t[0xffffff] == 1)
--- an insert far below the start
table.insert({}, -1e9, 1) --! runs for longer than the limit
