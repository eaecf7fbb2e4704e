-- Conway's Life, in the style of a scripter: the living cells are a set keyed by "x,y", which is walked with `pairs`.
local size = require "size"
local dice = require "dice"

local function key(x, y)
  return x .. "," .. y
end

local function unkey(name)
  local x, y = name:match("^(%d+),(%d+)$")
  return tonumber(x), tonumber(y)
end

local function soup()
  local cells = {}
  for _ = 1, size.n / 6 do
    cells[key(dice.below(size.w), dice.below(size.h))] = 1
  end
  return cells
end

-- A cell's value is its age.
local function evolve(cells)
  local neighbours = {}
  for name in pairs(cells) do
    local x, y = unkey(name)
    for dx = -1, 1 do
      for dy = -1, 1 do
        if dx ~= 0 or dy ~= 0 then
          local other = key((x + dx) % size.w, (y + dy) % size.h)
          neighbours[other] = (neighbours[other] or 0) + 1
        end
      end
    end
  end

  local survivors = {}
  for name, count in pairs(neighbours) do
    if count == 3 or (count == 2 and cells[name]) then
      survivors[name] = (cells[name] or 0) + 1
    end
  end
  return survivors
end

local alive = soup()
local generation = 0

layer {
  frame = function()
    generation = generation + 1
    alive = generation % 600 == 0 and soup() or evolve(alive)
  end,
  shader = function(p)
    local age = alive[key(p.col - 1, p.row - 1)]
    if age then
      return hsv(0.3 + math.min(age, 20) / 50, 0.8, 1)
    end
    return 0, 0, 0
  end,
}
