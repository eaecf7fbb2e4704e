-- pcall, xpcall, error and assert. lua5.1 passes this file too.
local function same(want, ...)
  assert(select("#", ...) == want.n, "the count of results is wrong")
  for i = 1, want.n do assert(want[i] == select(i, ...), tostring((select(i, ...)))) end
end
local function failure(...) return (select(2, pcall(...))) end
local function placed(message, line, text)
  assert(message:match("^[^:]+%.lua:(.*)") == line .. ": " .. text, message)
end

placed(failure(function() error("x") end), 11, "x")
placed(failure(function() error(42) end), 12, "42")
placed(failure(function() assert(false, "x") end), 13, "x")
placed(failure(function() assert(nil) end), 14, "assertion failed!")
local function picky() error("yours", 2) end
placed(failure(function()
  picky()
end), 17, "yours")
placed(failure(function() error(failure(error, "100%d")) end), 19, "100%d")
placed(failure(function() error(failure(function() error("far", 4) end), 0) end) or "", 20, "far")
assert(failure(function() return nil + 1 end):match(":21: .*arithmetic"))

-- A level that is not written in Lua has no place.
assert(failure(error, "x") == "x" and failure(assert, false, "x") == "x" and failure(picky) == "yours")
assert(failure(function() error("x", 0) end) == "x")

same({ n = 4, true, 1, nil, 3 }, pcall(function(...) return ... end, 1, nil, 3))
same({ n = 1, true }, pcall(function() end))
same({ n = 2, false, nil }, pcall(error))
same({ n = 2, false, false }, pcall(error, false))
same({ n = 3, true, false, "x" }, pcall(pcall, error, "x"))
same({ n = 2, true, 5 }, pcall(setmetatable({}, { __call = function(_, x) return x end }), 5))
assert(not pcall(nil) and not pcall(pcall) and not pcall(xpcall, print))
assert(failure(error, "stack overflow") == "stack overflow" and failure(error, "over the limit") == "over the limit")
local limit
assert(not pcall(function() return limit + 1 --[[ over the limit ]] end))

local thrown = setmetatable({}, { __tostring = function() limit = true end })
assert(failure(function() error(thrown) end) == thrown and not limit)
assert(failure(table.sort, { 1, 2 }, function() error(thrown) end) == thrown)

same({ n = 3, true, 1, 2 }, xpcall(function() return 1, 2 end, error))
same({ n = 2, false, thrown }, xpcall(function() error(thrown) end, function(e) return e, 2 end))
same({ n = 2, false, nil }, xpcall(error, function() end))
same({ n = 2, false, "error in error handling" }, xpcall(error, error))

for _, catch in ipairs { pcall, function(f) return xpcall(f, tostring) end } do
  -- A function that is still running keeps sharing its locals.
  local count = 0
  local function add() count = count + 1 end
  catch(error)
  catch(function() catch(error) return {} + 1 end)
  add()
  count = count + 10
  add()
  assert(count == 12)

  -- A closure of a function that has failed keeps its own.
  local get, set
  catch(function()
    local kept = "kept"
    get, set = function() return kept end, function(v) kept = v end
    error("x")
  end)
  local a, b, c, d, e, f = 1, 2, 3, 4, 5, 6
  assert(get() == "kept")
  set("set")
  assert(get() == "set" and a + b + c + d + e + f == 21)
end
