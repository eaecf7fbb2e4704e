-- A maze that is dug, flooded and solved, in the style of a textbook: a stack, a frontier, recursion and named states.
local size = require "size"
local dice = require "dice"

local SCALE = size.w >= 64 and 2 or 1
local COLS, ROWS = math.floor(size.w / SCALE), math.floor(size.h / SCALE)
local DIRECTIONS = { { 0, -1 }, { 1, 0 }, { 0, 1 }, { -1, 0 } }

local grid, stack, frontier, deepest, rest
local state = "reset"

local function cell_at(x, y)
  return grid[y] and grid[y][x]
end

local function shuffled(list)
  local result = { unpack(list) }
  for i = #result, 2, -1 do
    local j = 1 + dice.below(i)
    result[i], result[j] = result[j], result[i]
  end
  return result
end

local function dig_once()
  local cell = stack[#stack]
  for _, direction in ipairs(shuffled(DIRECTIONS)) do
    local dx, dy = unpack(direction)
    local beyond = cell_at(cell.x + 2 * dx, cell.y + 2 * dy)
    if beyond and beyond.wall then
      cell_at(cell.x + dx, cell.y + dy).wall = false
      beyond.wall = false
      beyond.on_stack = true
      table.insert(stack, beyond)
      return
    end
  end
  table.remove(stack).on_stack = nil
end

-- Floods a few cells deep by recursion, and leaves the rest for the next frame.
local function flood(cell, reach)
  if reach == 0 then
    frontier[#frontier + 1] = cell
    return
  end
  for _, direction in ipairs(DIRECTIONS) do
    local neighbour = cell_at(cell.x + direction[1], cell.y + direction[2])
    if neighbour and not neighbour.wall and not neighbour.distance then
      neighbour.distance = cell.distance + 1
      neighbour.parent = cell
      if neighbour.distance > deepest.distance then
        deepest = neighbour
      end
      flood(neighbour, reach - 1)
    end
  end
end

local states = {}

function states.reset()
  grid = {}
  for y = 1, ROWS do
    grid[y] = {}
    for x = 1, COLS do
      grid[y][x] = { x = x, y = y, wall = true }
    end
  end
  grid[2][2].wall = false
  stack = { grid[2][2] }
  return "dig"
end

function states.dig()
  for _ = 1, math.ceil(COLS * ROWS / 300) do
    dig_once()
    if #stack == 0 then
      deepest = grid[2][2]
      deepest.distance = 0
      frontier = { deepest }
      return "flood"
    end
  end
end

function states.flood()
  local edge = frontier
  frontier = {}
  for _, cell in ipairs(edge) do
    flood(cell, math.ceil(COLS / 8))
  end
  if next(frontier) == nil then
    return "solve"
  end
end

function states.solve()
  repeat
    deepest.on_path = true
    deepest = deepest.parent
  until deepest == nil
  rest = 45
  return "rest"
end

function states.rest()
  rest = rest - 1
  return rest == 0 and "reset" or nil
end

layer {
  frame = function()
    state = states[state]() or state
  end,
  shader = function(p)
    local cell = cell_at(math.ceil(p.col / SCALE), math.ceil(p.row / SCALE))
    if not cell or cell.wall then
      return 0, 0, 0
    elseif cell.on_path then
      return 1, 1, 1
    elseif cell.distance then
      return hsv(cell.distance / 600, 1, 0.9)
    elseif cell.on_stack then
      return 1, 0.5, 0
    end
    return 0.2, 0.2, 0.4
  end,
}
