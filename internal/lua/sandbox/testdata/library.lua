-- The standard library that the sandbox writes anew. Plain Lua: LuaJIT passes it too.
local function is(want, ...)
  local words = {}
  for i = 1, select("#", ...) do words[i] = tostring((select(i, ...))) end
  if table.concat(words, " ") ~= want then error("got " .. table.concat(words, " ") .. ", want " .. want, 2) end
end

is("0.3 123456789.5 1e+15 100 1e-05 inf -inf", 0.1 + 0.2, 123456789.5, 1e15, 100, 1e-5, 1 / 0, -1 / 0)
is("mine", setmetatable({}, { __tostring = function() return "mine" end }))
is("true true", tostring({}) ~= tostring({}), tostring(is) == tostring(is))
is("1000 10 16 -0.5 7", tonumber("1e3"), tonumber("0010"), tonumber("0x10"), tonumber(" -.5\n"), tonumber(7))
is("nil nil nil nil nil nil", tonumber(""), tonumber("1e"), tonumber("1_0"), tonumber("1 2"), tonumber({}), tonumber(nil))
is("255 255 5 35 nil", tonumber("ff", 16), tonumber("0xff", 16), tonumber(101, 2), tonumber("Z", 36), tonumber("8", 8))
is("1 two 3", assert(1, "two", 3))
is("2 c", select("#", nil, nil), select(-1, "a", "b", "c"))
is("b c", select(2, "a", "b", "c"))
is("11 1001", "10" + 1, "1e3" + 1)

is("ell llo hello  he", ("hello"):sub(2, 4), ("hello"):sub(-3), ("hello"):sub(-99, 99), ("hello"):sub(4, 2), ("hello"):sub(0, -4))
is("97 99 98 99", ("abc"):byte(), ("abc"):byte(-1), ("abc"):byte(2, 9))
is("", ("abc"):byte(4))
is("Hi 1 ", string.char(72, 105), #string.char(200), string.char())
is("AZé1 azÉ1 cba 2 3", ("azé1"):upper(), ("AZÉ1"):lower(), ("abc"):reverse(), ("é"):len(), string.len(0.1 + 0.2))
is("ababab  ", ("ab"):rep(3), ("ab"):rep(0), ("ab"):rep(-1))
is("3|   42|42   |00042|+7|-3", ("%d|%5d|%-5d|%05d|%+i|%d"):format(3.9, 42, 42, 42, 7, -3.9))
is("ff|0A|0xff|17|A|100%", ("%x|%02X|%#x|%o|%c|100%%"):format(255, 10, 255, 15, 65))
is("1.500000| 3.14|2|1.234500e+03|0.1|1e+20|1.23457e+06", ("%f|%5.2f|%.0f|%e|%g|%g|%g"):format(1.5, 3.14159, 2.2, 1234.5, 0.1, 1e20, 1234567))
is("a|   ab|ab|0.3|12", ("%s|%5s|%.2s|%s|%d"):format("a", "ab", "abc", 0.1 + 0.2, "12"))
is('"a\\"b\\\\c\\\nd"', ("%q"):format('a"b\\c\nd'))

local t = {}
table.insert(t, "b"); table.insert(t, 1, "a"); table.insert(t, 3, "d"); table.insert(t, 3, "c")
is("abcd b, c  1-0.3", table.concat(t), table.concat(t, ", ", 2, 3), table.concat({}), table.concat({ 1, 0.1 + 0.2 }, "-"))
is("d a bc 2", table.remove(t), table.remove(t, 1), table.concat(t), #t)
t[#t] = nil
is("b 0 nil", table.remove(t), #t, (table.remove(t)))
is("2 3 nil", unpack({ 1, 2, 3 }, 2, 4))
is("z a", unpack({ [0] = "z", "a" }, 0))
is("9 0 1000000000", table.maxn { 1, [9] = 1 }, table.maxn {}, table.maxn { [1e9] = 1 })
t = { 3, 1, 2, 10 }
table.sort(t); is("1 2 3 10", unpack(t))
table.sort(t, function(a, b) return a > b end); is("10 3 2 1", unpack(t))
t = { "b", "B", "ab", "a" }
table.sort(t); is("B a ab b", unpack(t))

t = {}
for i = 1, 6000 do t[i] = 1 end
is("6000 6000", #table.concat(t), select("#", unpack(t)))
t = { 1, 2, 3, a = 4, b = 5, [0xffffff] = 6, [0.5] = 7 }
local sum = 0
for k, v in pairs(t) do sum, t[k] = sum + v, nil end
is("28 nil", sum, (next(t)))
for _, v in ipairs { 1, false, nil, 4 } do sum = v end
is("false", sum)

local meta = { __index = function(_, k) return k end, __newindex = function(o, k, v) rawset(o, k, v * 2) end }
t = setmetatable({}, meta)
t.n = 2
is("k nil 4 true false", t.k, rawget(t, "k"), t.n, getmetatable(t) == meta, rawequal(t, {}))
is("nil locked", getmetatable(setmetatable(t, nil)), getmetatable(setmetatable({}, { __metatable = "locked" })))
