-- Lightning with an afterglow, in the style of a first attempt: the shader itself keeps the state, and calls math.random.
-- It runs under LuaJIT too, but with other random numbers.
local size = require "size"

local glow = {}
local struck = {}

local function bolt(x, y, strength)
  while y <= size.h and strength > 0.15 do
    struck[(y - 1) * size.w + (x - 1) % size.w + 1] = strength
    x = x + math.random(-1, 1)
    y = y + 1
    if math.random() < 0.05 then
      bolt(x + math.random(-1, 1), y, strength * 0.5)
    end
  end
end

layer {
  frame = function()
    if math.random(12) == 1 then
      bolt(math.random(size.w), 1, 1)
    end
  end,
  shader = function(p)
    local level = (glow[p.i] or 0) * (0.9 + 0.08 * math.random())
    if struck[p.i] then
      level = math.max(level, struck[p.i])
      struck[p.i] = nil
    end
    glow[p.i] = level
    return level ^ 1.3, level ^ 1.5, level ^ 0.7
  end,
}
