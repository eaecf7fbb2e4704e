-- Shaders that fail, each with a pattern for the error on its line.

--- one pixel past a table's end
local levels = {}
for i = 1, 298 do levels[i] = i end
function shader(p)
  return levels[p.i] * 2, 0, 0 -- error: arithmetic on nil and number
end

--- a nested table
local colours = { { 1, 0, 0 } }
function shader(p)
  local colour = colours[p.row]
  return colour[1], 0, 0 -- error: is looked up in a nil value
end

--- a misspelt field
function shader(p) return p.angel, 0, 0 end -- error: did you mean 'angle'

--- a misspelt function of math
function shader(p) return math.sine(p.x), 0, 0 end -- error: did you mean 'sin'

--- two values
function shader(p) return hsv(p.x, 1, 1), 0.5 end -- error: keeps only red

--- one value for some pixels
function shader(p) return p.x < 0.9 and hsv(p.x) or nil end -- error: returns one value

--- a table for a colour
function shader() return { 1, 0, 0 } end -- error: unpack

--- a boolean for alpha
function shader(p) return 1, 1, 1, p.x > 0.5 end -- error: returns false for alpha

--- error in a helper, later on
local function check(x)
  if x > 2 then error("too bright") end -- error: too bright
  return x
end
function shader(p, t) return check(p.x + t), 0, 0 end

--- a builtin is given nil
function shader(p)
  return wave(p.x > 0.1 and p.x or nil), 0, 0 -- error: wave is given nil
end

--- comparing with nil
function shader(p)
  local edge = p.y < 1 and 0.5 or nil
  if p.x < edge then return 1, 1, 1 end -- error: number is compared with nil
end

--- changing p
function shader(p)
  p.x = 0 -- error: p cannot be changed
end

--- endless recursion for some pixels
local function fall(n) return n == 0 and 0 or 1 + fall(n - 2) end -- error: nested deeper
function shader(p) return fall(p.i), 0, 0 end

--- an endless loop for one pixel
function shader(p)
  while p.i == 5 do end -- error: longer than the limit
end
