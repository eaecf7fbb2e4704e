-- A KITT scanner that throws sparks, in the style of Pixelblaze: globals throughout, arrays from 0, and a colour set by a call.
size = require "size"
dice = require "dice"

-- What a Pixelblaze provides.
pixelCount = size.n
floor, abs, max = math.floor, math.abs, math.max

function array(length)
  local items = {}
  for i = 0, length - 1 do
    items[i] = 0
  end
  return items
end

function random(limit)
  return dice.random() * limit
end

function paint(h, s, v)
  red, green, blue = hsv(h, s, v)
end

-- The pattern.
width = size.w
leader = 0
direction = 1
speed = width / 900
decay = 0.0016
trail = array(width)

numSparks = floor(pixelCount / 80) + 1
friction = 0.0012
sparkPlace = array(numSparks)
sparkSpeed = array(numSparks)
sparkRow = array(numSparks)
heat = array(pixelCount)

function beforeRender(delta)
  lastLeader = floor(leader)
  leader = leader + direction * delta * speed
  if leader >= width then
    direction = -1
    leader = width - 1
  elseif leader < 0 then
    direction = 1
    leader = 0
  end
  for i = 0, width - 1 do
    trail[i] = max(0, trail[i] - delta * decay)
  end
  for i = lastLeader, floor(leader), lastLeader < leader and 1 or -1 do
    trail[i] = 1
  end

  for i = 0, pixelCount - 1 do
    heat[i] = heat[i] * 0.86
  end
  for i = 0, numSparks - 1 do
    if abs(sparkSpeed[i]) < 0.15 and random(1) < 0.05 then
      sparkPlace[i] = leader
      sparkRow[i] = floor(random(size.h))
      sparkSpeed[i] = -direction * (0.2 + random(0.8))
    end
    sparkSpeed[i] = sparkSpeed[i] * (1 - friction * delta)
    sparkPlace[i] = sparkPlace[i] + sparkSpeed[i] * delta * speed / 2
    if sparkPlace[i] < 0 or sparkPlace[i] >= width then
      sparkSpeed[i] = 0
    else
      cell = sparkRow[i] * width + floor(sparkPlace[i])
      heat[cell] = heat[cell] + abs(sparkSpeed[i])
    end
  end
end

function render2D(index, x, y)
  v = trail[index % width]
  v = v * v * v * smoothstep(0.25, 0.1, abs(y - 0.5))
  spark = heat[index]
  if spark > v then
    paint(0.07, 1.2 - spark, spark)
  else
    paint(0, 1, v)
  end
end

layer {
  frame = function(t, dt)
    beforeRender(dt * 1000)
  end,
  shader = function(p)
    render2D(p.i - 1, p.x, 1 - p.y)
    return red, green, blue
  end,
}
