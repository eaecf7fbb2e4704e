-- Flocking boids, in the style of a LÖVE demo: a vector class with metamethods, which makes a new table for every sum.
local size = require "size"
local dice = require "dice"

local Vector = {}
Vector.__index = Vector

setmetatable(Vector, {
  __call = function(class, x, y)
    return setmetatable({ x = x or 0, y = y or 0 }, class)
  end,
})

function Vector.__add(a, b) return Vector(a.x + b.x, a.y + b.y) end
function Vector.__sub(a, b) return Vector(a.x - b.x, a.y - b.y) end
function Vector.__div(a, divisor) return Vector(a.x / divisor, a.y / divisor) end
function Vector.__unm(a) return Vector(-a.x, -a.y) end

function Vector.__mul(a, b)
  if type(a) == "number" then
    return Vector(a * b.x, a * b.y)
  end
  return Vector(a.x * b, a.y * b)
end

function Vector:length()
  return math.sqrt(self.x * self.x + self.y * self.y)
end

function Vector:normalized()
  local length = self:length()
  return length > 0 and self / length or Vector()
end

function Vector:limited(most)
  return self:length() > most and self:normalized() * most or self
end

local MAX_SPEED = 0.9
local MAX_FORCE = 0.03
local SIGHT = 14
local PERSONAL_SPACE = 6

local Boid = {}
Boid.__index = Boid

function Boid.new()
  local self = setmetatable({}, Boid)
  self.position = Vector(dice.random() * size.w, dice.random() * size.h)
  self.velocity = Vector(dice.random() - 0.5, dice.random() - 0.5)
  self.hue = 0.45 + dice.random() * 0.4
  return self
end

function Boid:steer(direction)
  if direction:length() == 0 then
    return Vector()
  end
  return (direction:normalized() * MAX_SPEED - self.velocity):limited(MAX_FORCE)
end

function Boid:update(flock)
  local separation, alignment, cohesion = Vector(), Vector(), Vector()
  for _, other in ipairs(flock) do
    if other ~= self then
      local offset = other.position - self.position
      local distance = offset:length()
      if distance < SIGHT then
        alignment = alignment + other.velocity
        cohesion = cohesion + offset
      end
      if distance > 0 and distance < PERSONAL_SPACE then
        separation = separation + -offset:normalized() / distance
      end
    end
  end
  local force = 1.6 * self:steer(separation) + self:steer(alignment) + self:steer(cohesion)
  self.velocity = (self.velocity + force):limited(MAX_SPEED)
  self.position = self.position + self.velocity
  self.position.x = self.position.x % size.w
  self.position.y = self.position.y % size.h
end

local flock = {}
for _ = 1, math.max(8, math.floor(size.n / 160)) do
  table.insert(flock, Boid.new())
end

local glow, hues = {}, {}
for i = 1, size.n do
  glow[i] = 0
  hues[i] = 0
end

layer {
  frame = function()
    for i, value in ipairs(glow) do
      glow[i] = value * 0.85
    end
    for _, boid in ipairs(flock) do
      boid:update(flock)
      local i = math.floor(boid.position.y) * size.w + math.floor(boid.position.x) + 1
      glow[i] = 1
      hues[i] = boid.hue
    end
  end,
  shader = function(p)
    return hsv(hues[p.i], 1 - glow[p.i] / 2, glow[p.i])
  end,
}
