-- Langton's ants with several colours, in the style of closures: a sparse board keyed by numbers, and a rule in a string.
local size = require "size"
local dice = require "dice"

local RULE = "LRRRRRLLR"
local TURNS = {
  L = function(dx, dy) return dy, -dx end,
  R = function(dx, dy) return -dy, dx end,
}

local board = {}

local function square_at(x, y)
  return y * 4096 + x
end

local function new_ant(x, y)
  local dx, dy = 0, -1
  return function()
    local square = square_at(x, y)
    local colour = board[square] or 0
    dx, dy = TURNS[string.sub(RULE, colour + 1, colour + 1)](dx, dy)
    board[square] = colour + 1 < #RULE and colour + 1 or nil
    x = (x + dx) % size.w
    y = (y + dy) % size.h
  end
end

local function population()
  local count = 0
  for _ in pairs(board) do
    count = count + 1
  end
  return count
end

local ants = {}

local function restart()
  for square in pairs(board) do
    board[square] = nil
  end
  for i = 1, 5 do
    ants[i] = new_ant(dice.below(size.w), dice.below(size.h))
  end
end

restart()

layer {
  frame = function()
    if population() > size.n * 0.7 then
      restart()
    end
    for _, step in ipairs(ants) do
      for _ = 1, math.ceil(size.n / 200) do
        step()
      end
    end
  end,
  shader = function(p)
    local colour = board[square_at(p.col - 1, p.row - 1)]
    if colour == nil then
      return 0, 0, 0
    end
    return hsv(colour / #RULE, 0.9, 1)
  end,
}
