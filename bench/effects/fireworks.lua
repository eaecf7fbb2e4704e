-- Fireworks, in the object-oriented style: classes with inheritance, constructors with varargs, and timers as closures.
local size = require "size"
local dice = require "dice"

local function class(parent)
  local new = { super = parent }
  new.__index = new
  return setmetatable(new, {
    __index = parent,
    __call = function(self, ...)
      local object = setmetatable({}, self)
      object:init(...)
      return object
    end,
  })
end

local function between(low, high)
  return low + (high - low) * dice.random()
end

local function choose(...)
  return (select(1 + dice.below(select("#", ...)), ...))
end

local Screen = class()

function Screen:init(width, height)
  self.width = width
  self.height = height
  self.pixels = {}
  for i = 1, width * height do
    self.pixels[i] = { 0, 0, 0 }
  end
end

function Screen:each(action)
  for _, pixel in ipairs(self.pixels) do
    action(pixel)
  end
end

function Screen:fade(keep)
  self:each(function(pixel)
    for channel = 1, 3 do
      pixel[channel] = pixel[channel] * keep
    end
  end)
end

function Screen:plot(x, y, ...)
  if x < 0 or x >= 1 or y <= 0 or y > 1 then
    return
  end
  local pixel = self.pixels[math.floor((1 - y) * self.height) * self.width + math.floor(x * self.width) + 1]
  for channel, light in ipairs { ... } do
    pixel[channel] = math.min(1, pixel[channel] + light)
  end
end

local screen = Screen(size.w, size.h)
local particles, timers = {}, {}

local function after(delay, callback)
  table.insert(timers, function(dt)
    delay = delay - dt
    if delay <= 0 then
      callback()
      return true
    end
  end)
end

local Particle = class()
Particle.gravity = 0.25
Particle.drag = 1

function Particle:init(x, y, vx, vy)
  self.x, self.y = x, y
  self.vx, self.vy = vx, vy
  table.insert(particles, self)
end

function Particle:update(dt)
  self.vx = self.vx * self.drag
  self.vy = self.vy * self.drag - self.gravity * dt
  self.x = self.x + self.vx * dt
  self.y = self.y + self.vy * dt
end

function Particle:draw()
  screen:plot(self.x, self.y, self:color())
end

local Spark = class(Particle)
Spark.drag = 0.97

function Spark:init(hue, ...)
  Spark.super.init(self, ...)
  self.hue = hue
  self.life = between(0.8, 1.6)
end

function Spark:update(dt)
  Spark.super.update(self, dt)
  self.life = self.life - dt
  self.dead = self.life <= 0
end

function Spark:color()
  return hsv(self.hue, 0.85, self.life * 0.6)
end

local Glitter = class(Spark)
Glitter.gravity = 0.12

function Glitter:color()
  return hsv(0.12, 0.4, dice.random() < 0.3 and self.life or 0)
end

local Rocket = class(Particle)
Rocket.gravity = 2

function Rocket:init(onBurst)
  Rocket.super.init(self, between(0.15, 0.85), 0, between(-0.1, 0.1), between(1.3, 1.85))
  self.onBurst = onBurst
end

function Rocket:update(dt)
  Rocket.super.update(self, dt)
  if self.vy < 0.3 then
    self.dead = true
    self.onBurst(self.x, self.y)
  end
end

function Rocket:color()
  return 1, 0.7, 0.4
end

local function launch()
  local hue = dice.random()
  local Kind = choose(Spark, Spark, Glitter)
  Rocket(function(x, y)
    for _ = 1, size.w + 10 do
      local angle = between(0, 2 * math.pi)
      local speed = 0.5 * math.sqrt(dice.random())
      Kind(hue, x, y, speed * math.cos(angle), speed * math.sin(angle))
    end
  end)
  after(between(0.15, 0.6), launch)
end

launch()

layer {
  frame = function(_, dt)
    for i = #timers, 1, -1 do
      if timers[i](dt) then
        table.remove(timers, i)
      end
    end
    screen:fade(0.85)
    for i = #particles, 1, -1 do
      local particle = particles[i]
      particle:update(dt)
      if particle.dead then
        table.remove(particles, i)
      else
        particle:draw()
      end
    end
  end,
  shader = function(p)
    return unpack(screen.pixels[p.i])
  end,
}
