-- Gray-Scott reaction-diffusion, in the style of a Processing sketch: a grid of records and a Laplacian by field name.
local size = require "size"
local dice = require "dice"

local settings = {
  diffusionA = 1.0,
  diffusionB = 0.5,
  feed = 0.055,
  kill = 0.062,
  stepsPerFrame = 2,
}

local width, height = size.w, size.h
local grid, nextGrid = {}, {}

local function setup()
  for x = 1, width do
    grid[x] = {}
    nextGrid[x] = {}
    for y = 1, height do
      grid[x][y] = { a = 1, b = 0 }
      nextGrid[x][y] = { a = 1, b = 0 }
    end
  end
  for _ = 1, math.ceil(size.n / 500) do
    local left, top = 2 + dice.below(width - 6), 2 + dice.below(height - 6)
    for x = left, left + 4 do
      for y = top, top + 4 do
        grid[x][y].b = 1
      end
    end
  end
end

local function laplace(x, y, chemical)
  local sum = -grid[x][y][chemical]
  sum = sum + grid[x - 1][y][chemical] * 0.2
  sum = sum + grid[x + 1][y][chemical] * 0.2
  sum = sum + grid[x][y - 1][chemical] * 0.2
  sum = sum + grid[x][y + 1][chemical] * 0.2
  sum = sum + grid[x - 1][y - 1][chemical] * 0.05
  sum = sum + grid[x + 1][y - 1][chemical] * 0.05
  sum = sum + grid[x - 1][y + 1][chemical] * 0.05
  sum = sum + grid[x + 1][y + 1][chemical] * 0.05
  return sum
end

local function react()
  for x = 2, width - 1 do
    for y = 2, height - 1 do
      local a, b = grid[x][y].a, grid[x][y].b
      local reaction = a * b * b
      local changeA = settings.diffusionA * laplace(x, y, "a") - reaction + settings.feed * (1 - a)
      local changeB = settings.diffusionB * laplace(x, y, "b") + reaction - (settings.kill + settings.feed) * b
      nextGrid[x][y].a = clamp(a + changeA, 0, 1)
      nextGrid[x][y].b = clamp(b + changeB, 0, 1)
    end
  end
  grid, nextGrid = nextGrid, grid
end

setup()

layer {
  frame = function()
    for _ = 1, settings.stepsPerFrame do
      react()
    end
  end,
  shader = function(p)
    local cell = grid[p.col][p.row]
    return hsv(0.7 - cell.b, 0.8, cell.b * 3.5)
  end,
}
