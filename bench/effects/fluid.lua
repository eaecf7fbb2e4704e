-- Smoke by Stam's stable fluids, in the style of numerical C: flat arrays with a border, an index function and relaxation.
local size = require "size"

local NX, NY = size.w, size.h
local ITERATIONS = 8
local SCALAR, HORIZONTAL, VERTICAL = 0, 1, 2

local function IX(i, j)
  return i + (NX + 2) * j
end

local function new_field()
  local field = {}
  for k = 0, IX(NX + 1, NY + 1) do
    field[k] = 0
  end
  return field
end

local u, v, u_old, v_old = new_field(), new_field(), new_field(), new_field()
local smoke, smoke_old = new_field(), new_field()
local pressure, divergence = new_field(), new_field()

local function set_border(kind, field)
  local across = kind == HORIZONTAL and -1 or 1
  local upward = kind == VERTICAL and -1 or 1
  for j = 1, NY do
    field[IX(0, j)] = across * field[IX(1, j)]
    field[IX(NX + 1, j)] = across * field[IX(NX, j)]
  end
  for i = 0, NX + 1 do
    field[IX(i, 0)] = upward * field[IX(i, 1)]
    field[IX(i, NY + 1)] = upward * field[IX(i, NY)]
  end
end

local function advect(kind, to, from, flow_x, flow_y, keep)
  for j = 1, NY do
    for i = 1, NX do
      local x = math.max(0.5, math.min(NX + 0.5, i - flow_x[IX(i, j)]))
      local y = math.max(0.5, math.min(NY + 0.5, j - flow_y[IX(i, j)]))
      local left, right_share = math.modf(x)
      local top, bottom_share = math.modf(y)
      local upper = (1 - right_share) * from[IX(left, top)] + right_share * from[IX(left + 1, top)]
      local lower = (1 - right_share) * from[IX(left, top + 1)] + right_share * from[IX(left + 1, top + 1)]
      to[IX(i, j)] = keep * ((1 - bottom_share) * upper + bottom_share * lower)
    end
  end
  set_border(kind, to)
end

local function project()
  for j = 1, NY do
    for i = 1, NX do
      divergence[IX(i, j)] = (u[IX(i + 1, j)] - u[IX(i - 1, j)] + v[IX(i, j + 1)] - v[IX(i, j - 1)]) / 2
    end
  end
  for _ = 1, ITERATIONS do
    for j = 1, NY do
      for i = 1, NX do
        local around = pressure[IX(i - 1, j)] + pressure[IX(i + 1, j)] + pressure[IX(i, j - 1)] + pressure[IX(i, j + 1)]
        pressure[IX(i, j)] = (around - divergence[IX(i, j)]) / 4
      end
    end
    set_border(SCALAR, pressure)
  end
  for j = 1, NY do
    for i = 1, NX do
      u[IX(i, j)] = u[IX(i, j)] - (pressure[IX(i + 1, j)] - pressure[IX(i - 1, j)]) / 2
      v[IX(i, j)] = v[IX(i, j)] - (pressure[IX(i, j + 1)] - pressure[IX(i, j - 1)]) / 2
    end
  end
  set_border(HORIZONTAL, u)
  set_border(VERTICAL, v)
end

local function blow(t)
  local radius = math.ceil(NX / 40)
  local middle = math.floor(NX / 2)
  local angle = 0.8 * math.sin(t * 2.5)
  for j = NY - 2 * radius - 1, NY - 1 do
    for i = middle - radius, middle + radius do
      smoke[IX(i, j)] = 1
      u[IX(i, j)] = math.sin(angle) * NY / 50
      v[IX(i, j)] = -math.cos(angle) * NY / 50
    end
  end
end

local function step(t)
  blow(t)
  u, u_old = u_old, u
  v, v_old = v_old, v
  advect(HORIZONTAL, u, u_old, u_old, v_old, 0.999)
  advect(VERTICAL, v, v_old, u_old, v_old, 0.999)
  project()
  smoke, smoke_old = smoke_old, smoke
  advect(SCALAR, smoke, smoke_old, u, v, 0.996)
end

layer {
  frame = step,
  shader = function(p)
    local density = smoke[IX(p.col, p.row)]
    return density * density * 1.5, density * 1.2, math.sqrt(density)
  end,
}
