-- Water ripples, in the style of the demo scene: two height buffers that swap, and a tiled floor seen through them.
local size = require "size"
local dice = require "dice"

local floor = math.floor
local cols, rows = size.w, size.h
local damping = 0.985

-- Each buffer has a border of still water.
local function newBuffer()
  local buffer = {}
  for y = 0, rows + 1 do
    local line = {}
    for x = 0, cols + 1 do
      line[x] = 0
    end
    buffer[y] = line
  end
  return buffer
end

local front, back = newBuffer(), newBuffer()

local function drop(centreX, centreY, radius)
  for y = math.max(centreY - radius, 1), math.min(centreY + radius, rows) do
    for x = math.max(centreX - radius, 1), math.min(centreX + radius, cols) do
      local distance = math.sqrt((x - centreX) ^ 2 + (y - centreY) ^ 2)
      if distance < radius then
        front[y][x] = front[y][x] - 200 * math.cos(distance / radius * math.pi / 2)
      end
    end
  end
end

layer {
  frame = function()
    if dice.random() < 0.06 then
      drop(1 + dice.below(cols), 1 + dice.below(rows), 3)
    end
    for y = 1, rows do
      local above, here, under, result = front[y - 1], front[y], front[y + 1], back[y]
      for x = 1, cols do
        result[x] = ((here[x - 1] + here[x + 1] + above[x] + under[x]) / 2 - result[x]) * damping
      end
    end
    front, back = back, front
  end,
  shader = function(p)
    local x, y = p.col, p.row
    local slopeX = front[y][x - 1] - front[y][x + 1]
    local slopeY = front[y - 1][x] - front[y + 1][x]
    local tile = (floor((x - 0.5 + slopeX / 32) / 16) + floor((y - 0.5 + slopeY / 32) / 16)) % 2
    local light = (slopeX + slopeY) / 150 + tile * 0.08
    return light, 0.25 + light, 0.5 + light
  end,
}
