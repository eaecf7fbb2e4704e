-- table.insert at any position, next, and what older code uses. lua5.1 passes this file too.
local function inserted(list, at)
  table.insert(list, at, "new")
  local items = {}
  for i = -2, 4 do items[#items + 1] = tostring(list[i] or "_") end
  return table.concat(items, " ")
end
assert(inserted({ 1 }, 3) == "_ _ _ 1 _ new _")
assert(inserted({ 1, 2 }, "2") == "_ _ _ 1 new 2 _")
assert(inserted({ 1, 2 }, 0) == "_ _ new _ 1 2 _")
assert(inserted({ [-1] = "a", [0] = "b", 1 }, -1) == "_ new a b 1 _ _")
local far = {}
table.insert(far, 1e9, true)
assert(far[1e9])

for length = 1, 3 do
  local mixed, keyed = { a = 1, b = 2 }, 0
  for i = 1, length do mixed[i] = i end
  for key, value in pairs(mixed) do
    if key == length then
      for _ = 1, length > 1 and 2 or 1 do table.remove(mixed) end
    elseif type(key) == "string" then
      keyed = keyed + value
    end
  end
  assert(keyed == 3)
end

assert(table.getn { 1, 2 } == 2 and ("a b"):gfind("%a")() == "a")
assert(("red").r == nil and ("red")[1] == nil)
assert("\-\.\ \/" == "-. /")
