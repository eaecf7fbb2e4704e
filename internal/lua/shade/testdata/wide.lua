-- Shaders that must run wide, with the interpreter's numbers. A function "between" runs before each frame.

--- every field
function shader(p, t, c)
  return p.i + p.n + p.u, p.x + p.y * 2 + p.z * 3 + p.col * p.row, p.dist + p.angle + t, c.progress + c.length + c.time + c.beat + c.dt
end

--- the same colour everywhere
function shader() return 1, 0.5, 0 end

--- one value in every channel
function shader(p) local v = p.x * 2 return v, v, v, v end

--- nothing
function shader() end

--- nothing for some, and alpha for others
function shader(p)
  if p.x < 0.3 then return elseif p.x < 0.6 then return 1, p.y, 0, p.u elseif p.y < 0.5 then return nil end
  return hsv(p.x, 1, 1, p.y > 0.8 and 0.5 or nil)
end

--- every operator
function shader(p, t)
  local x, y = p.x * 9 - 4, p.y * 5 - 2.1
  return x + y - x * y / 3 + -x, x % y + x % 1 + 7 % y + x % -0.7 + (x + t) % 289, y ^ 2 + y ^ -3 + 2 ^ x + p.u ^ y + p.u ^ 0.5
end

--- all of math
function shader(p, t)
  local x, m = p.u * 6 - 3 + t % 1, math
  local whole, part = m.modf(x)
  local mantissa, exponent = m.frexp(x * 100)
  return m.abs(x) + m.ceil(x) + m.floor(x) + m.sqrt(p.u) + m.exp(x) + m.sin(x + t) + m.cos(x * t) + m.tan(x) + m.atan2(x, p.y - 0.4),
    m.asin(p.u) + m.acos(p.u) + m.atan(x) + m.sinh(x) + m.cosh(x) + m.tanh(x) + m.deg(x) + m.rad(x) + m.log(p.u) + m.log(p.i, 2) + m.log10(p.i),
    m.pow(p.u, x) + m.fmod(x, 0.7) + m.ldexp(x, p.row) + whole - part + mantissa * exponent + m.min(x, p.x, 0.3) + m.max(x, p.y) + m.pi,
    m.min(m.huge, p.u)
end

--- every builtin
local heat, wheel = palette { "#000", "#f00", "#ff0", "#fff" }, palette { "#f00", "#0f0", "#00f", wrap = true }
function shader(p, t)
  local r, g, b = heat(p.x * 1.4 - 0.2)
  local r2, g2, b2 = wheel(p.x * 3 - t)
  local r3, g3, b3 = hsv(p.u * 3 - 1, p.y * 2 - 0.5, p.x)
  return r + r2 + r3 + fract(p.u * 9) + mix(p.x, 2, p.y) + clamp(p.x * 3 - 1) + clamp(p.y, p.x, 0.9),
    g + g2 + g3 + wave(p.x + t) + triangle(p.y * 3) + smoothstep(0.2, p.u + 0.3, p.x),
    b + b2 + b3 + hash(p.i) + hash(p.col, t, p.row) + noise(p.x * 9) + noise(p.x * 4, p.y * 4) + noise(t, p.y, p.x * 5)
end

--- NaN and infinities
function shader(p)
  local nan, inf = (p.col - 3) / (p.col - 3), 1 / p.x
  return nan ~= nan and 1 or 0, (nan < 2 and 1 or 0) + (nan >= 2 and 2 or 0) + (not (nan > 0) and 4 or 0), inf % 3 + math.sin(inf)
end

--- nested branches
function shader(p)
  local r, g = 0, 0
  if p.x < 0.5 then
    if p.y < 0.3 then r = 1 elseif p.y < 0.6 then g = p.x else return 0, 0, 1 end
    r = r + 0.1
  elseif p.i % 2 == 0 then
    r, g = g + 2, r + 3
  end
  return r, g, r * g
end

--- and and or give their operands
function shader(p)
  local a, b = p.x > 0.5 and p.x, p.y > 0.5 and p.y or nil
  local both, any = a and b, a or b
  return both or -1, any or -2, (both == false and 1 or 0) + (both == nil and 2 or 0) + (not any and 4 or 0)
end

--- booleans are values
function shader(p)
  local left, low = p.x < 0.5, p.y < 0.5
  local names = { [true] = 0.2, [false] = 0.7 }
  return left == low and 1 or 0, names[left ~= low], type(left and 1) == "boolean" and 1 or 0
end

--- counted loops that differ
function shader(p)
  local sum, down, odd = 0, 0, 0
  for k = 1, p.col do sum = sum + k * p.y end
  for k = p.row, 1, -2 do down = down + k end
  for k = p.x, p.y, p.x < p.y and 0.1 or -0.13 do odd = odd + k end
  return sum, down, odd
end

--- break and return inside nested loops
function shader(p)
  local count = 0
  for a = 1, 6 do
    for b = 1, 6 do
      if a * b == p.col then return a, b, count end
      if b > p.row then break end
      count = count + 1
    end
    if count > p.i then break end
  end
  return 0, 0, count
end

--- while and repeat
function shader(p)
  local n, steps = p.i, 0
  while n ~= 1 do
    n, steps = n % 2 == 0 and n / 2 or 3 * n + 1, steps + 1
  end
  local x = p.i
  repeat
    local half = x / 2
    x = half
  until half < 1
  return steps, x, n
end

--- values that outlive a loop
function shader(p)
  local x, y, last, turns = p.x * 3 - 2, p.y * 2 - 1, nil, 0
  local zx, zy = 0, 0
  while true do
    zx, zy = zx * zx - zy * zy + x, 2 * zx * zy + y
    turns = turns + 1
    if zx * zx + zy * zy > 4 then last = zx break end
    if turns == 40 then break end
  end
  return last or 0, zy, turns
end

--- goto
function shader(p)
  local sum, k = 0, 0
  for n = 1, 8 do
    if n % p.row == 0 then goto continue end
    local twice = n * 2
    sum = sum + twice
    ::continue::
  end
  ::again::
  k = k + 1
  if k * k < p.i then goto again end
  return sum, k, 0
end

--- ipairs, pairs and next
local weights, list = { low = 1, mid = 2, high = 4, 8 }, { 3, 1, 4, 1, 5 }
function shader(p)
  local a, b, c = 0, 0, 0
  for i, v in ipairs(list) do
    if v > p.row then break end
    a = a + i * v
  end
  for key, v in pairs(weights) do b = b * 2 + (key == "mid" and p.x or v) end
  for _, v in next, { p.x, p.x > 0.5 and p.y or nil, size = p.u } do c = c * 3 + v end
  return a, b, c
end

--- an iterator of the show's own
local function digits(n)
  return function()
    if n > 0 then
      local digit = n % 10
      n = math.floor(n / 10)
      return digit
    end
  end
end
function shader(p)
  local sum = 0
  for digit in digits(p.i * 37) do sum = sum + digit end
  return sum, 0, 0
end

--- factories
local function scaled(f, by) return function(x) return f(x) * by end end
local function counter() local n = 0 return function(step) n = n + step return n end end
local double_sine = scaled(math.sin, 2)
function shader(p)
  local count, own = counter(), scaled(wave, p.y)
  count(p.x)
  if p.y > 0.5 then count(1) end
  return double_sine(p.x), own(p.x), count(0)
end

--- closures made in a loop
function shader(p)
  local each = {}
  for k = 1, 3 do each[k] = function() k = k + p.x return k end end
  return each[1]() + each[1](), each[p.i % 3 + 1](), each[3]()
end

--- recursion
local function fibonacci(n) if n < 2 then return n end return fibonacci(n - 1) + fibonacci(n - 2) end
local function gcd(a, b) if b == 0 then return a end return gcd(b, a % b) end
local odd
local function even(n) return n == 0 or odd(n - 1) end
function odd(n) return n ~= 0 and even(n - 1) end
function shader(p) return fibonacci(p.i % 8), gcd(p.i, 60), even(p.col) and 1 or 0 end

--- varargs and lists that differ in length
local function sum(...)
  local total = 0
  for k = 1, select("#", ...) do total = total + select(k, ...) end
  return total
end
local function some(p) if p.x < 0.3 then return elseif p.x < 0.6 then return p.y end return 1, 2, p.u end
function shader(p)
  local list = { some(p) }
  return sum(some(p)) + #list, math.max(0.5, some(p)) + (select(-1, 7, some(p))), select(p.i % 3 + 1, 4, 5, 6) + sum(unpack(list))
end

--- tables indexed by the pixel
local colours = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1, 0.5 } }
local grid = {}
for row = 0, 13 do
  grid[row] = {}
  for col = -1, 30 - row do grid[row][col] = row * col end
end
function shader(p)
  local cell = grid[p.row - 1][p.col - 2] or -1
  if p.y > 0.5 then return unpack(colours[p.i % 3 + 1]) end
  return cell, colours[p.col] and 1 or 0, #colours[p.i % 3 + 1] + (grid[p.x] and 1 or 0)
end

--- records, names and functions picked by the pixel
local kinds = { { name = "sine", f = math.sin, lit = true }, { name = "ramp", f = function(x) return x % 1 end, lit = false }, { name = "off" } }
local gain, sparse = { sine = 2, ramp = 3 }, { [100] = 1, [0.5] = 2, [7] = 3 }
function shader(p)
  local kind = kinds[p.i % 3 + 1]
  return kind.f and kind.f(p.x * 5) or 0, (gain[kind.name] or 9) + (kind.lit and 1 or 0), (sparse[p.i] or sparse[p.x] or 0) + (kind == kinds[2] and 1 or 0) + #kind.name
end

--- a picture drawn in strings
local art = { "#..#.", ".##..", "#.x.#" }
local ink = { ["#"] = 1, x = 0.5 }
function shader(p)
  local row = art[p.row % 3 + 1]
  return ink[row:sub(p.col, p.col)] or 0, row:byte(p.col) or 0, string.byte("ledseq", -p.row) or 1
end

--- vectors with metatables
local Vector = {}
Vector.__index = Vector
local function vector(x, y) return setmetatable({ x = x, y = y }, Vector) end
function Vector.__add(a, b) return vector(a.x + b.x, a.y + b.y) end
function Vector.__mul(a, k) return vector(a.x * k, a.y * k) end
function Vector.__unm(a) return a * -1 end
function Vector.__lt(a, b) return a:length() < b:length() end
function Vector.__eq(a, b) return a.x == b.x end
function Vector.__call(a, k) return a.x * k end
function Vector:length() return math.sqrt(self.x ^ 2 + self.y ^ 2) end
local centres = { vector(0.2, 0.3), vector(0.5, 0.9), vector(0.8, 0.1) }
function shader(p)
  local here, nearest = vector(p.x, p.y), nil
  for _, centre in ipairs(centres) do
    local offset = here + -centre
    if not nearest or offset < nearest then nearest = offset end
  end
  return nearest:length(), nearest(2), here == centres[p.i % 3 + 1] and 1 or 0
end

--- tables changed inside the shader
function shader(p)
  local colour = { 0, 0, 0 }
  local alias = p.x > 0.5 and colour or { 0, 0, 0 }
  colour[p.i % 3 + 1] = p.u
  alias[2] = alias[2] + 1
  for k = 1, 3 do colour[k] = colour[k] * 0.5 end
  return unpack(colour)
end

--- the table library
function shader(p)
  local list = {}
  for k = 1, 5 do
    if hash(p.i, k) < 0.7 then table.insert(list, hash(k, p.i)) end
  end
  table.insert(list, 1, p.x)
  list[#list + 1] = p.y
  table.sort(list, function(a, b) return a > b end)
  local first = table.remove(list, 1)
  return first, list[#list], #list + table.maxn(list)
end

--- math.random
function shader(p)
  local first = math.random()
  if p.x > 0.5 then first = first + math.random(6) end
  for _ = 1, p.row do math.random() end
  local third = math.random(-3, p.col)
  math.randomseed(p.col)
  return first, third, math.random()
end

--- upvalues and tables that change between frames
local level, cells, pick = 0, { 1, 2, 3 }, math.sin
function between()
  level, pick = level + 1, pick == math.sin and math.cos or math.sin
  cells[#cells + 1], cells[1], gain = level * 7, level, level / 2
end
function shader(p) return level * gain, cells[p.i % #cells + 1], pick(p.x) end

--- an error that no pixel reaches
local short = { 1, 2 }
function shader(p)
  if p.x > 2 then error("never") end
  assert(p.i >= 1, "nor this")
  local n = p.col <= 2 and short[p.col] * 2 or 0
  return n, 0, 0
end

--- a side effect that no pixel reaches
local seen = 0
function shader(p)
  if p.x > 2 then seen = seen + 1 end
  return p.x, seen, 0
end

--- strings that are the same for all
local gains = { gain1 = 0.5, gain2 = 0.25 } -- makes strings
function shader(p, t)
  local side = p.x < 0.5 and "left" or "right"
  return gains["gain" .. math.floor(t) % 2 + 1] * p.x, #side:upper() + "2" * p.y, tonumber("0x10") + (side < "m" and 1 or 0)
end

--- every easing
local curves = {}
for _, way in ipairs { "in_", "out_", "in_out_" } do
  for _, family in ipairs { "quad", "cubic", "quart", "quint", "sine", "expo", "circ", "back", "elastic", "bounce" } do
    curves[#curves + 1] = ease[way .. family]
  end
end
function shader(p)
  local x, sum = p.u * 1.2 - 0.1, 0
  for _, curve in ipairs(curves) do sum = sum + curve(x) end
  return sum, ease.linear(x), ease.step(x)
end

--- keys at each pixel's own time
local long = {}
for i = 1, 40 do long[i] = { i / 2, hash(i), i % 3 == 0 and "out_bounce" or i % 3 == 1 and "step" or nil } end
local level, tint = keys(long), keys { { 0, "red" }, { 1, "teal", "in_sine" }, { 1, "#123" }, { 3, { 1, 1, 0 } }, loop = true }
function shader(p, t) return tint(t - p.u * 9, level(p.u * 22) + level(p.x / p.y)) end

--- colours by name, temperature and lightness
local names, fire = { "red", "#08f", "navy" }, palette "fire"
function shader(p)
  if p.row < 3 then return rgb(names[p.i % 3 + 1], p.u) elseif p.row < 5 then return rgb "orange" end
  if p.row < 8 then return kelvin(p.x * 2e4) elseif p.row < 10 then return fire(p.x) end
  return oklch(p.x, p.y, p.u * 9, p.col > 9 and 0.5 or nil)
end

--- square and fbm
function shader(p, t)
  return square(p.u * 9 - t) + square(t, p.x), fbm(p.x) + fbm(p.x, p.y, t), fbm(p.u, t, p.y, p.x * 10 - 1)
end

--- text and paces
local words, clock = text "Hi, é!", pace(keys { { 0, 1 }, { 1, 2 } })
function shader(p, t) return words(p.col - 2.5, p.row - 2), clock(t % 9 + p.x), 0 end

--- what is no number, in the later builtins
local level, words, odd = keys { { 0, 0 }, { 1, 1, "in_elastic" }, loop = true }, text "A", { 0 / 0, 1 / 0, -1 / 0, 1e300, -0.0 }
function shader(p)
  local x = odd[p.i % 5 + 1]
  if p.row < 3 then return kelvin(x) elseif p.row < 6 then return oklch(x, x, x) end
  return level(x) + ease.in_out_circ(x), words(x, x) + square(x, x), fbm(x, p.x, x, x)
end

--- patterns
-- makes strings
local line, names = "red=1 green=22 blue=333", { red = "r" }
function shader(p)
  local sum = 0
  for name, digits in line:gmatch("(%a+)=(%d+)") do sum = sum + #name * p.x + tonumber(digits) end
  local word = p.x < 0.5 and "left 12" or "right"
  local short, count = line:gsub("%a+", names)
  return sum, (word:find("t") + (word:match("%d+") or 0)) * p.y, #short + count + #word:gsub("%s", "")
end

--- a buffer from 0, a grid that is swapped, and records, which change in every frame
local buffer, grid, spare, leds = {}, {}, {}, {}
for i = 0, 298 do buffer[i], leds[i + 1] = i, { r = 0, lit = false } end
for y = 1, 13 do grid[y], spare[y] = {}, {} end
function between(t)
  for i = 0, 298 do buffer[i], leds[i + 1].r, leds[i + 1].lit = buffer[i] / 2 + 1, i * t, hash(i, t) < 0.5 end
  for y = 1, 13 do for x = 1, 23 do spare[y][x] = hash(x, y, t) < 0.5 and x - y or nil end end
  grid, spare = spare, grid
end
function shader(p)
  local led = leds[p.i]
  return buffer[p.i - 1] + (buffer[p.i] or -1), (grid[p.row][p.col] or 7) + #grid[p.row], led.lit and led.r or 0
end

--- changing state that is reached through a map, and that comes to hold other kinds
local map, cells = {}, {}
for i = 1, 299 do map[i], cells[i] = 300 - i, 0 end
function between(t)
  for i = 1, 299, 2 do cells[i] = t == 0 and i or t < 2 and i % 3 == 0 or { size = i } end
end
function shader(p)
  local cell = cells[map[p.i]]
  return type(cell) == "table" and cell.size or cell == true and 0.5 or cell or 0.25, 0, 0
end

--- changing objects with methods, inherited fields and names
local base = { gain = 2 }
function base:level() return self.x * self.gain end
local other = setmetatable({ level = function(self) return -self.x end }, { __index = base })
local things, hues = {}, { sand = 0.1, water = 0.6 }
function between(t)
  for i = 1, 299 do
    things[i] = setmetatable({ x = i + t, kind = hash(i, t) < 0.5 and "sand" or "water" }, { __index = i % 3 == 0 and other or base })
  end
end
function shader(p) return things[p.i]:level(), hues[things[p.i].kind], #things[p.i].kind end

--- changing objects with operators, which need a copy
local meta, things = { __mul = function(a, k) return a.x * k end }, {}
function between(t) for i = 1, 299 do things[i] = setmetatable({ x = i + t }, meta) end end
function shader(p) return things[p.i] * 2, things[p.i] == things[1] and 1 or 0, 0 end

--- a table that is still for some frames, and then changes deep inside
local rows = {}
for y = 1, 13 do rows[y] = { { level = y } } end
function between(t) if t > 2 then rows[5][1].level = 100 end end
function shader(p) return rows[p.row][1].level, 0, 0 end

--- scratch globals and upvalues, which keep what the last pixel left
local level, left = 0, 0
local function shape(x) level = wave(x) level = level * level end
function between() left = (hue or 0) + level end
function shader(p, t)
  hue = p.u + t
  shape(hue)
  return hue, level, left
end

--- scratch that only some pixels write, each before it reads
local left = 0
function between() left = (near or 0) + #(trail or "") end
function shader(p, t)
  if p.col < 4 + t and p.row < 9 then
    near = p.i
    if p.row == 2 then trail = { 1, 2 } end
    return near, left, 0
  end
  return 0, left, 0
end

--- the sign of a zero
function shader(p) return 1 / ((p.col - 1) * -1), math.atan2(-(p.row - 1), -1), 1 / (p.x < 0.5 and 0 or -0) end

--- a shuffle by sorting, which all pixels share
function shader(p, t)
  local list, asked = {}, 0
  for k = 1, 67 do list[k] = k end
  table.sort(list, function() asked = asked + 1 return hash(asked, t) < 0.5 end)
  return list[p.col], list[p.col + 44], asked
end

--- pcall that succeeds, feature tests and numeric strings
math.round = math.round or function(x) return math.floor(x + 0.5) end
function shader(p)
  local ok, rounded = pcall(math.round, p.x * 9)
  local sum = 0
  for i = "1", "3" do sum = sum + math.abs("-2") * i end
  return ok and rounded, (jit or ("red").r) and 1 or sum, table.getn { p.x, p.y }
end

--- ipairs over lists that change, each pixel with its own
local lists = { { 0.1 }, { 0.2, 0.3 } }
function between(t) table.insert(lists[1], t) end
function shader(p)
  local sum = 0
  for _, x in ipairs(lists[p.i % 2 + 1]) do sum = sum + x end
  return sum, 0, 0
end

--- chains that change, followed by a loop, by recursion and by goto
local chains = { { x = 1 }, { x = 2 } }
function between(t) for i = 1, 2 do chains[i] = { x = t, next = chains[i] } end end
local function total(link) return link and link.x + total(link.next) or 0 end
function shader(p)
  local first, a, b = chains[p.i % 2 + 1], 0, 0
  local link = first
  while link do a, link = a + link.x, link.next end
  link = first
  ::again::
  b, link = b + link.x, link.next
  if link then goto again end
  return a, b, total(first)
end
