-- A starfield and a spinning cube, in the style of ledseq's manual: a canvas, a param and math.random. LuaJIT cannot play it.
local size = require "size"

local warp = param { name = "warp", default = 0.5, max = 2 }
local tint = palette { "#4060ff", "white", "#ffc080" }
local screen = canvas { size.w, size.h }

local function scatter(star, depth)
  star.x = math.random() * 2 - 1
  star.y = math.random() * 2 - 1
  star.z = depth
  star.warmth = math.random()
  return star
end

local function project(x, y, z)
  return (size.w + 1) / 2 + x / z * size.h / 2, (size.h + 1) / 2 - y / z * size.h / 2
end

local stars = {}
for i = 1, math.ceil(size.n / 40) do
  stars[i] = scatter({}, 0.1 + math.random() * 0.9)
end

local function draw_stars(dt)
  for _, star in ipairs(stars) do
    local from_col, from_row = project(star.x, star.y, star.z)
    star.z = star.z - warp() * dt
    if star.z < 0.05 then
      scatter(star, 1)
    else
      local col, row = project(star.x, star.y, star.z)
      screen:line(from_col, from_row, col, row, tint(star.warmth, 1 - star.z))
    end
  end
end

local function corner(number, t)
  local x = bit.band(number, 1) == 0 and -1 or 1
  local y = bit.band(number, 2) == 0 and -1 or 1
  local z = bit.band(number, 4) == 0 and -1 or 1
  x, z = rotate(x, z, t / 7)
  y, z = rotate(y, z, t / 11)
  return project(x, y, z + 3.5)
end

local function draw_cube(t)
  for number = 0, 7 do
    local col, row = corner(number, t)
    for _, side in ipairs { 1, 2, 4 } do
      if bit.band(number, side) == 0 then
        local to_col, to_row = corner(number + side, t)
        screen:line(col, row, to_col, to_row, hsv(t / 10 + side / 12))
      end
    end
    screen:disc(col, row, size.h / 64, rgb "white")
  end
end

layer {
  shader = screen,
  frame = function(t, dt)
    screen:fade(0.001 ^ dt)
    screen:blur(0.05)
    draw_stars(dt)
    draw_cube(t)
  end,
}
