-- Fire2012 in two dimensions, in the style of an Arduino sketch: constants, byte helpers and a column of heat for each x.
local size = require "size"
local dice = require "dice"

local WIDTH, HEIGHT = size.w, size.h
local COOLING = 100
local SPARKING = 60

local function random8(low, high)
  if not low then
    low, high = 0, 256
  elseif not high then
    low, high = 0, low
  end
  return low + dice.below(high - low)
end

local function qadd8(a, b)
  return math.min(a + b, 255)
end

local function qsub8(a, b)
  return math.max(a - b, 0)
end

local function heatColor(temperature)
  local scaled = math.floor(temperature * 191 / 255)
  local ramp = scaled % 64 * 4
  if scaled >= 128 then
    return 255, 255, ramp
  elseif scaled >= 64 then
    return 255, ramp, 0
  end
  return ramp, 0, 0
end

local heat = {}
for x = 0, WIDTH - 1 do
  heat[x] = {}
  for y = 0, HEIGHT - 1 do
    heat[x][y] = 0
  end
end

local function burn(x)
  for y = 0, HEIGHT - 1 do
    heat[x][y] = qsub8(heat[x][y], random8(0, math.floor(COOLING * 10 / HEIGHT) + 2))
  end

  local left, right = (x - 1) % WIDTH, (x + 1) % WIDTH
  for y = HEIGHT - 1, 2, -1 do
    local beside = heat[left][y - 1] + heat[right][y - 1]
    heat[x][y] = math.floor((beside + heat[x][y - 1] * 2 + heat[x][y - 2] * 4) / 8)
  end

  if random8() < SPARKING then
    local y = random8(math.min(7, HEIGHT))
    heat[x][y] = qadd8(heat[x][y], random8(160, 255))
  end
end

layer {
  frame = function()
    for x = 0, WIDTH - 1 do
      burn(x)
    end
  end,
  shader = function(p)
    local r, g, b = heatColor(heat[p.col - 1][HEIGHT - p.row])
    return r / 255, g / 255, b / 255
  end,
}
