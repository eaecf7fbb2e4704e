-- Lua on which native code could go wrong by what it expects. Plain Lua: Lua 5.1 passes it too.
local function is(want, ...)
  local words = {}
  for i = 1, select("#", ...) do words[i] = tostring((select(i, ...))) end
  if table.concat(words, " ") ~= want then error("got " .. table.concat(words, " ") .. ", want " .. want, 2) end
end

do -- an upvalue, a field and a helper that have long been constant, changed by a call in mid-loop
  local gain, settings, sum = 1, { offset = 0, shape = math.floor }, 0
  local function change() gain, settings.offset, settings.shape = 10, 1000, math.ceil end
  for i = 1, 300 do
    if i == 251 then pcall(change) end
    sum = sum + gain + settings.offset + settings.shape(0.5)
  end
  is("50800", sum)
end

do -- a method that is overridden, and a metatable that is added, after many calls
  local base = { value = function() return 1 end }
  local class = setmetatable({}, { __index = base })
  local thing, list, sum = setmetatable({}, { __index = class }), { 1, nil, 3 }, 0
  for i = 1, 300 do
    if i == 101 then class.value = function() return 10 end end
    if i == 201 then thing.value = function() return 100 end end
    if i == 291 then setmetatable(list, { __index = function() return 1e5 end }) end
    sum = sum + thing:value() + (list[2] or 0)
  end
  is("1011100", sum)
end

do -- a variable whose type changes within a loop
  local v, kinds = 0, {}
  for i = 1, 204 do
    v = i <= 200 and i or ({ "text", true, {}, is })[i - 200]
    kinds[type(v)] = (kinds[type(v)] or 0) + 1
  end
  is("200 1 1 1 1", kinds.number, kinds.string, kinds.boolean, kinds.table, kinds["function"])
end

do -- two names for one table, and a list that grows, shrinks and has gaps
  local a = { x = 0, 0 }
  local b, list = a, {}
  for i = 1, 200 do
    local before = a.x + a[1]
    b.x, b[1] = i, i
    assert(a.x + a[1] == before + 2)
    list[#list + 1] = i
  end
  for i = 200, 101, -1 do list[i] = nil end
  is("100 nil nil nil nil nil", #list, list[101], list[0], list[-1], list[1.5], list[0 / 0])
  for i = 1, 150 do list[i % 2 == 0 and 0 or -0] = i end
  is("150 100", list[0], #list)
end

do -- each turn of a loop has its own variable, which its closures share
  local getters, setters = {}, {}
  for i = 1, 200 do
    local own = i
    getters[i], setters[i] = function() return own end, function(v) own = v end
    setters[i](own * 2)
    own = own + 1
  end
  is("3 401", getters[1](), getters[200]())
end

do -- lists of every length, through calls
  local function some(n) return unpack({ 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19 }, 1, n) end
  local function count(...) return select("#", ...) end
  local sum = 0
  for i = 1, 400 do sum = sum + count(0, some(i % 20)) + #{ some(i % 20) } end
  is("8000", sum)
end

do -- loops that go nowhere, backward, or by fractions
  local turns = 0
  for i = 1, 120 do
    for _ = 1, 0 do turns = turns + 1000 end
    for _ = 3, 1, -1 do turns = turns + 1 end
    for _ = 0, 1, i % 2 == 0 and 0.5 or 0.25 do turns = turns + 1 end
    for j = 1, 3 do if j == 2 then break end turns = turns + 1 end
  end
  is("960", turns)
end

do -- a set of objects that come and go keeps its order, and its living members
  local set, kept, order = {}, {}, {}
  for i = 1, 600 do
    local member = { i }
    set[member] = true
    if i % 200 == 0 then kept[#kept + 1] = member else set[member] = nil end
  end
  for member in pairs(set) do order[#order + 1] = member[1] end
  table.sort(order)
  is("200 400 600 true", order[1], order[2], order[3], set[kept[2]])
end

do -- no NaN can pass for another type
  for i = 1, 150 do
    for _, n in ipairs { 0 / 0, -(0 / 0), math.huge - math.huge, math.sin(math.huge * i), math.exp(0 / 0), (-i) ^ 0.3, i % 0 } do
      assert(type(n) == "number" and n ~= n)
    end
  end
end

do -- a queue whose keys only rise, and a list with a gap that is filled
  local queue, first, last, sum = {}, 500, 499, 0
  for i = 1, 300 do
    for _ = 1, 3 do last = last + 1; queue[last] = i end
    if i % 7 == 0 then queue[i] = 1; queue[last] = nil; last = last - 1; sum = sum + queue[i] end
    while first <= last do queue[first] = nil; first = first + 1 end
    sum = sum + table.maxn(queue)
    queue[i] = nil
  end
  is("6363 nil", sum, next(queue))
end

do -- an item that is removed does not come back when the list grows past it
  local found = 0
  for _ = 1, 300 do
    local list = { 1, 2, 3, 4 }
    table.remove(list)
    list[5] = 5
    found = found + (list[4] or 0)
  end
  is("0", found)
end

do -- short calls of the string and table libraries
  local long = ("x"):rep(70)
  is("120 70 2 A false", long:byte(), long:len(), string.len(10), string.char(65), (pcall(string.char, 256)))
  is("0 141", select("#", (""):byte()), #table.concat({ long, 1, long }, long, 2, 3))
  is("2.5 0", table.maxn { 1, [2.5] = true, [-3] = 1, x = 1 }, table.maxn { [0] = 1 })
end

do -- getmetatable and rawget, on each kind of table in turn
  local plain = { __index = function() return 1000 end }
  local things, sum = { {}, setmetatable({ 5 }, plain), setmetatable({ x = 2 }, { __metatable = false }) }, 0
  for i = 1, 300 do
    local thing = things[i % 3 + 1]
    local meta = getmetatable(thing)
    sum = sum + (meta == plain and 10 or meta == false and 100 or 0) + (rawget(thing, 1) or 0) + (rawget(thing, "x") or 0)
  end
  is("11700", sum)
end
