-- Metaballs, in the functional style: each frame maps the balls to new ones, and each pixel folds over them.
local size = require "size"
local dice = require "dice"

local function times(count, make)
  local list = {}
  for i = 1, count do
    list[i] = make(i)
  end
  return list
end

local function collect(list, change)
  return times(#list, function(i) return change(list[i]) end)
end

local function fold(list, total, combine)
  for _, item in ipairs(list) do
    total = combine(total, item)
  end
  return total
end

local function with(original, changes)
  local copy = {}
  for key, value in pairs(original) do
    copy[key] = value
  end
  for key, value in pairs(changes) do
    copy[key] = value
  end
  return copy
end

local function bounce(place, speed, limit)
  if place < 1 then
    return math.abs(speed)
  end
  return place > limit and -math.abs(speed) or speed
end

local function advance(dt)
  return function(ball)
    return with(ball, {
      x = ball.x + ball.vx * dt,
      y = ball.y + ball.vy * dt,
      vx = bounce(ball.x, ball.vx, size.w),
      vy = bounce(ball.y, ball.vy, size.h),
    })
  end
end

local balls = times(8, function()
  return {
    x = dice.random() * size.w,
    y = dice.random() * size.h,
    vx = (dice.random() - 0.5) * size.w * 0.6,
    vy = (dice.random() - 0.5) * size.h * 0.6,
    radius = (0.05 + dice.random() * 0.06) * size.h,
  }
end)

layer {
  frame = function(_, dt)
    balls = collect(balls, advance(dt))
  end,
  shader = function(p, t)
    local field = fold(balls, 0, function(sum, ball)
      return sum + ball.radius ^ 2 / ((p.col - ball.x) ^ 2 + (p.row - ball.y) ^ 2 + 1)
    end)
    return hsv(t / 20 + math.min(field, 4) / 16, 1, 0.15 * field + smoothstep(0.9, 1.1, field))
  end,
}
