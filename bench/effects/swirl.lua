-- Swirling dots under blur2d and fadeToBlackBy, in the style of WLED: a segment of packed 0xRRGGBB colours.
local size = require "size"

local SEGMENT = { width = size.w, height = size.h, speed = 128, intensity = 200, pixels = {} }
local SEGENV = { call = 0, aux0 = 0 }
local strip = { now = 0 }
local BLACK = 0x000000

local function RGB32(r, g, b)
  return bit.bor(bit.lshift(r, 16), bit.lshift(g, 8), b)
end

local function channels(color)
  return bit.band(bit.rshift(color, 16), 255), bit.band(bit.rshift(color, 8), 255), bit.band(color, 255)
end

local function color_fade(color, amount)
  local redBlue = bit.rshift(bit.band(color, 0xFF00FF) * (amount + 1), 8)
  local green = bit.rshift(bit.band(color, 0x00FF00) * (amount + 1), 8)
  return bit.bor(bit.band(redBlue, 0xFF00FF), bit.band(green, 0x00FF00))
end

local function color_add(first, second)
  local r1, g1, b1 = channels(first)
  local r2, g2, b2 = channels(second)
  return RGB32(math.min(r1 + r2, 255), math.min(g1 + g2, 255), math.min(b1 + b2, 255))
end

local function color_wheel(position)
  local r, g, b = hsv(position / 256, 0.9, 1)
  return RGB32(math.floor(r * 255), math.floor(g * 255), math.floor(b * 255))
end

local function beatsin(bpm, low, high, phase)
  return low + math.floor(wave(strip.now * bpm / 60000 + (phase or 0) / 256) * (high - low) + 0.5)
end

function SEGMENT:XY(x, y)
  return y * self.width + x
end

function SEGMENT:contains(x, y)
  return x >= 0 and y >= 0 and x < self.width and y < self.height
end

function SEGMENT:getPixelColorXY(x, y)
  return self:contains(x, y) and self.pixels[self:XY(x, y)] or BLACK
end

function SEGMENT:setPixelColorXY(x, y, color)
  if self:contains(x, y) then
    self.pixels[self:XY(x, y)] = color
  end
end

function SEGMENT:addPixelColorXY(x, y, color)
  self:setPixelColorXY(x, y, color_add(self:getPixelColorXY(x, y), color))
end

function SEGMENT:fill(color)
  for i = 0, self.width * self.height - 1 do
    self.pixels[i] = color
  end
end

function SEGMENT:fadeToBlackBy(amount)
  for i = 0, self.width * self.height - 1 do
    self.pixels[i] = color_fade(self.pixels[i], 255 - amount)
  end
end

function SEGMENT:blurLine(x, y, dx, dy, amount)
  local carried = BLACK
  while self:contains(x, y) do
    local color = self:getPixelColorXY(x, y)
    local spill = color_fade(color, bit.rshift(amount, 1))
    self:addPixelColorXY(x - dx, y - dy, spill)
    self:setPixelColorXY(x, y, color_add(color_fade(color, 255 - amount), carried))
    carried = spill
    x, y = x + dx, y + dy
  end
end

function SEGMENT:blur2d(amount)
  for y = 0, self.height - 1 do
    self:blurLine(0, y, 1, 0, amount)
  end
  for x = 0, self.width - 1 do
    self:blurLine(x, 0, 0, 1, amount)
  end
end

local function mode_swirl()
  local cols, rows = SEGMENT.width, SEGMENT.height
  if SEGENV.call == 0 then
    SEGMENT:fill(BLACK)
  end
  SEGENV.aux0 = (SEGENV.aux0 + 1) % 256
  SEGMENT:fadeToBlackBy(2)
  SEGMENT:blur2d(beatsin(3, 30, 90))

  local radius = math.floor(cols / 64)
  for dot = 0, bit.rshift(SEGMENT.intensity, 5) do
    local x = beatsin(SEGMENT.speed / 12 + dot, 1, cols - 2, dot * 40)
    local y = beatsin(SEGMENT.speed / 9 - dot, 1, rows - 2, dot * 70 + 64)
    local color = color_wheel(SEGENV.aux0 + dot * 32)
    for dy = -radius, radius do
      for dx = -radius, radius do
        SEGMENT:addPixelColorXY(x + dx, y + dy, color)
        SEGMENT:addPixelColorXY(cols - 1 - x + dx, rows - 1 - y + dy, color)
      end
    end
  end
end

layer {
  frame = function(t)
    strip.now = math.floor(t * 1000 + 0.5)
    mode_swirl()
    SEGENV.call = SEGENV.call + 1
  end,
  shader = function(p)
    local r, g, b = channels(SEGMENT:getPixelColorXY(p.col - 1, p.row - 1))
    return r / 255, g / 255, b / 255
  end,
}
