-- Twinkles after TwinkleFox, with confetti, in the style of FastLED: 8-bit maths through `bit`, and CRGB records.
local size = require "size"
local bit = require "bit"
local band, rshift, lshift = bit.band, bit.rshift, bit.lshift

local NUM_LEDS = size.n
local TWINKLE_SPEED = 5
local TWINKLE_DENSITY = 3

local function scale8(value, scale)
  return rshift(value * (scale + 1), 8)
end

local function qadd8(a, b)
  local sum = a + b
  return sum > 255 and 255 or sum
end

local function nextSeed(seed)
  return band(seed * 2053 + 13849, 0xFFFF)
end

local randomSeed = 1337
local function random16(limit)
  randomSeed = nextSeed(randomSeed)
  return math.floor(randomSeed * limit / 65536)
end

local CRGB = {}
CRGB.__index = CRGB

function CRGB.new(r, g, b)
  return setmetatable({ r = r, g = g, b = b }, CRGB)
end

function CRGB.fromCode(code)
  return CRGB.new(band(rshift(code, 16), 0xFF), band(rshift(code, 8), 0xFF), band(code, 0xFF))
end

function CRGB:nscale8(scale)
  self.r = scale8(self.r, scale)
  self.g = scale8(self.g, scale)
  self.b = scale8(self.b, scale)
  return self
end

function CRGB.__add(a, b)
  return CRGB.new(qadd8(a.r, b.r), qadd8(a.g, b.g), qadd8(a.b, b.b))
end

local HOLIDAY = { [0] = 0xFF0000, 0xFF7000, 0x00C020, 0xFF0000, 0x2040FF, 0x00C020, 0xFFE0A0, 0xC000A0 }

local function colorFromPalette(colors, index, brightness)
  return CRGB.fromCode(colors[rshift(index, 5)]):nscale8(brightness)
end

-- It rises for a quarter of the cycle, and falls for the rest.
local function attackDecay8(phase)
  if phase < 64 then
    return lshift(phase, 2)
  end
  return 255 - rshift((phase - 64) * 341, 8)
end

local function twinkle(clock, salt)
  local ticks = rshift(clock, 8 - TWINKLE_SPEED)
  local phase = band(ticks, 0xFF)
  local cycle = nextSeed(nextSeed(rshift(ticks, 8) + salt))
  cycle = band(bit.bxor(cycle, rshift(cycle, 8)), 0xFF)
  if band(cycle, 7) >= TWINKLE_DENSITY then
    return CRGB.new(0, 0, 0)
  end
  local color = colorFromPalette(HOLIDAY, cycle, attackDecay8(phase))
  if phase > 128 then -- a bulb reddens as it cools
    local cooling = rshift(phase - 128, 4)
    color.g = math.max(color.g - cooling, 0)
    color.b = math.max(color.b - cooling * 2, 0)
  end
  return color
end

local leds, confetti = {}, {}
for i = 0, NUM_LEDS - 1 do
  leds[i] = CRGB.new(0, 0, 0)
  confetti[i] = CRGB.new(0, 0, 0)
end

local function loop(t)
  local millis = math.floor(t * 1000 + 0.5)
  for _ = 0, NUM_LEDS / 2000 do
    confetti[random16(NUM_LEDS)] = CRGB.fromCode(0xFFFFFF)
  end
  local seed = 4242 -- the same every frame, so that each LED keeps its own clock
  for i = 0, NUM_LEDS - 1 do
    seed = nextSeed(seed)
    local offset = seed
    seed = nextSeed(seed)
    local eighths = 8 + band(rshift(seed, 4), 15)
    local clock = rshift(millis * eighths, 3) + offset
    leds[i] = twinkle(clock, rshift(seed, 8)) + confetti[i]:nscale8(235)
  end
end

layer {
  frame = loop,
  shader = function(p)
    local led = leds[p.i - 1]
    return led.r / 255, led.g / 255, led.b / 255
  end,
}
