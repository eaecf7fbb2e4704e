-- Shaders that fall back, each with the reason on the line that causes it.

--- an upvalue
local count = 0
function shader(p)
  count = count + 1 -- reason: assigns to 'count'
  return count, p.x, 0
end

--- a global
function shader(p)
  local before = last or 0
  last = p.x -- reason: assigns to 'last'
  return before, 0, 0
end

--- a table, for some pixels, in a helper
local heat = {}
local function warm(i)
  heat[i] = (heat[i] or 0) + 1 -- reason: assigns to 'heat'
end
function shader(p)
  if p.x > 0.5 then warm(p.i) end
  return heat[p.i - 1] or 0, heat[p.i] or 0, math.random()
end

--- only in later frames
local state = { lit = 0 }
function shader(p, t)
  if t > 1 and p.i == 299 then
    state.lit = state.lit + 1 -- reason: assigns to 'state'
  end
  return state.lit, 0, 0
end

--- the table library
local log = {}
function shader(p)
  table.insert(log, p.x) -- reason: changes 'log'
  return #log, 0, 0
end

--- print
function shader(p)
  if p.i == 1 then print(p.x) end -- reason: calls print
  return 0, 0, 0
end

--- a very long loop
function shader(p)
  local x = p.x
  for _ = 1, p.i == 1 and 200000 or 0 do x = math.sin(x + 1) end -- reason: takes too many steps for each pixel
  return x, 0, 0
end

--- numbers turned into keys
local lit = { ["3,4"] = 1, ["10,2"] = 0.5 }
function shader(p)
  return lit[p.col .. "," .. p.row] or 0, 0, 0 -- reason: uses a string made from numbers that vary by pixel
end

--- gsub with a function
function shader(p)
  return #("ab"):gsub(".", function(c) return c .. c end), p.x, 0 -- reason: gives string.gsub a function, or a table with a metatable
end

--- a variable that some pixels read before they write it
function shader(p)
  if p.col > 1 then carry = p.x end -- reason: assigns to 'carry'
  return carry or 0, 0, 0
end

--- scratch that is read through _G
function shader(p)
  spot = p.x -- reason: assigns to 'spot'
  return _G.spot, 0, 0
end

--- keys that pixels have set in different orders
function shader(p)
  local o = {}
  if p.x > 0.5 then o.a = 1 end
  o.b = 0
  o.a = 1
  for _, v in pairs(o) do return v, 0, 0 end -- reason: goes through a table whose keys pixels have set in different orders
end

--- a shuffle by sorting
function shader(p)
  local a = {}
  for k = 1, 21 do a[k] = k end
  table.sort(a, function() return math.random() < 0.5 end) -- reason: sorts over 20 items with a function whose answers vary by pixel
  return a[21] / 21, 0, 0
end

--- an error that is caught
function shader(p)
  local ok = pcall(function() return p.i < 200 or {} < 1 end) -- reason: uses a value in a way that only Lua that runs in order can
  return ok and 1 or 0, 0, 0
end
