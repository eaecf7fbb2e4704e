-- Falling sand and water, in the style of a game jam: a world with methods, nil for air, and rules looked up by name.
local size = require "size"
local dice = require "dice"

local world = { width = size.w, height = size.h, cells = {}, tick = 0 }

function world:inside(x, y)
  return x >= 1 and x <= self.width and y >= 1 and y <= self.height
end

function world:get(x, y)
  return self.cells[(y - 1) * self.width + x]
end

function world:set(x, y, grain)
  self.cells[(y - 1) * self.width + x] = grain
end

local materials = {
  stone = { density = 9, color = { 0.45, 0.45, 0.5 } },
  sand = { density = 2, color = { 1, 0.75, 0.3 } },
  water = { density = 1, color = { 0.1, 0.4, 1 } },
}

function world:spawn(x, y, kind)
  if self:inside(x, y) and not self:get(x, y) then
    self:set(x, y, { kind = kind, shade = 0.7 + 0.3 * dice.random() })
  end
end

function world:tryMove(x, y, dx, dy)
  if not self:inside(x + dx, y + dy) then
    return false
  end
  local grain, other = self:get(x, y), self:get(x + dx, y + dy)
  if other and materials[other.kind].density >= materials[grain.kind].density then
    return false
  end
  self:set(x, y, other)
  self:set(x + dx, y + dy, grain)
  return true
end

function materials.sand.update(x, y)
  local side = dice.random() < 0.5 and -1 or 1
  return world:tryMove(x, y, 0, 1) or world:tryMove(x, y, side, 1) or world:tryMove(x, y, -side, 1)
end

function materials.water.update(x, y)
  local side = dice.random() < 0.5 and -1 or 1
  return materials.sand.update(x, y) or world:tryMove(x, y, side, 0) or world:tryMove(x, y, -side, 0)
end

function world:reset()
  self.cells = {}
  for _ = 1, 6 do
    local left = dice.below(self.width)
    local y = math.floor(self.height * (0.25 + 0.5 * dice.random()))
    for x = left, left + math.floor(self.width / 6) do
      self:spawn(x, y, "stone")
    end
  end
end

function world:update()
  if self.tick % (self.height * 10) == 0 then
    self:reset()
  end
  self.tick = self.tick + 1

  for i, kind in ipairs { "sand", "water", "sand" } do
    local spout = math.floor(self.width * (i / 4 + 0.1 * math.sin(self.tick / 50 + i)))
    for _ = 1, math.ceil(self.width / 40) do
      self:spawn(spout + dice.below(7) - 3, 1, kind)
    end
  end

  local first, last, step = 1, self.width, 1
  if self.tick % 2 == 0 then
    first, last, step = last, first, -1
  end
  for y = self.height, 1, -1 do
    for x = first, last, step do
      local grain = self:get(x, y)
      if grain and grain.updated ~= self.tick then
        grain.updated = self.tick
        local rule = materials[grain.kind].update
        if rule then
          rule(x, y)
        end
      end
    end
  end
end

layer {
  frame = function()
    world:update()
  end,
  shader = function(p)
    local grain = world:get(p.col, p.row)
    if not grain then
      return 0, 0, 0
    end
    local color = materials[grain.kind].color
    return color[1] * grain.shade, color[2] * grain.shade, color[3] * grain.shade
  end,
}
