-- The fire of Doom, in the style of a port from JavaScript: one flat array of indices into a palette of hex strings.
local size = require "size"
local dice = require "dice"

local STOPS = { "070707", "571707", "af3f07", "df5707", "cf7f0f", "bfa727", "cfcf6f", "ffffff" }
local SHADES_PER_STOP = 5

local function parseHex(text)
  local r, g, b = text:match("(%x%x)(%x%x)(%x%x)")
  return { tonumber(r, 16) / 255, tonumber(g, 16) / 255, tonumber(b, 16) / 255 }
end

local colors = {}
for stop = 1, #STOPS - 1 do
  local from, to = parseHex(STOPS[stop]), parseHex(STOPS[stop + 1])
  for shade = 0, SHADES_PER_STOP - 1 do
    local color = {}
    for channel = 1, 3 do
      color[channel] = mix(from[channel], to[channel], shade / SHADES_PER_STOP)
    end
    colors[#colors + 1] = color
  end
end
colors[#colors + 1] = parseHex(STOPS[#STOPS])

local decayChance = math.min(1, #colors / (size.h * 0.7))
local firePixels = {}
for i = 1, size.n do
  firePixels[i] = i > size.n - size.w and #colors or 1
end

local function spreadFire(source)
  local intensity = firePixels[source]
  if intensity == 1 then
    firePixels[source - size.w] = 1
    return
  end
  local drift = math.floor(dice.random() * 3) - 1
  local decay = dice.random() < decayChance and 1 or 0
  local target = math.max(source - size.w + drift, 1)
  firePixels[target] = intensity - decay
end

local function update()
  for x = 1, size.w do
    for y = 1, size.h - 1 do
      spreadFire(y * size.w + x)
    end
  end
end

local function draw(p)
  return unpack(colors[firePixels[p.i]])
end

layer { frame = update, shader = draw }
