-- Snakes that hunt for food, in the style of a beginner's game: queues by table.insert and remove, sorted moves and goto.
local size = require "size"
local dice = require "dice"

local MOVES = {
  { name = "up", x = 0, y = -1 },
  { name = "down", x = 0, y = 1 },
  { name = "left", x = -1, y = 0 },
  { name = "right", x = 1, y = 0 },
}
local OPPOSITE = { up = "down", down = "up", left = "right", right = "left" }
local SNAKE_COUNT = math.ceil(size.w / 6)

local snakes = {}
local foods = {}
local board = {}

local function randomPlace()
  return { x = dice.below(size.w) + 1, y = dice.below(size.h) + 1 }
end

local function newSnake()
  return { body = { randomPlace() }, length = 8, heading = "up", hue = dice.random() }
end

local function distance(a, b)
  return math.abs(a.x - b.x) + math.abs(a.y - b.y)
end

local function nearestFood(place)
  local best, bestDistance = nil, math.huge
  for index, food in ipairs(foods) do
    if distance(place, food) < bestDistance then
      best, bestDistance = index, distance(place, food)
    end
  end
  return best
end

local function isFree(place)
  if place.x < 1 or place.x > size.w or place.y < 1 or place.y > size.h then
    return false
  end
  for _, snake in ipairs(snakes) do
    for _, segment in ipairs(snake.body) do
      if segment.x == place.x and segment.y == place.y then
        return false
      end
    end
  end
  return true
end

local function moveSnakes()
  for index, snake in ipairs(snakes) do
    local head = snake.body[1]
    local target = nearestFood(head)
    local options = {}
    for order, move in ipairs(MOVES) do
      local place = { x = head.x + move.x, y = head.y + move.y }
      if move.name ~= OPPOSITE[snake.heading] and isFree(place) then
        local score = distance(place, foods[target]) + order / 10
        table.insert(options, { place = place, heading = move.name, score = score })
      end
    end
    if #options == 0 then
      snakes[index] = newSnake()
      goto continue
    end

    table.sort(options, function(a, b) return a.score < b.score end)
    snake.heading = options[1].heading
    table.insert(snake.body, 1, options[1].place)
    if distance(snake.body[1], foods[target]) == 0 then
      table.remove(foods, target)
      table.insert(foods, randomPlace())
      snake.length = snake.length + 5
    end
    while #snake.body > snake.length do
      table.remove(snake.body)
    end
    ::continue::
  end
end

local function drawBoard()
  board = {}
  for y = 1, size.h do
    board[y] = {}
    for x = 1, size.w do
      board[y][x] = false
    end
  end
  for _, food in ipairs(foods) do
    board[food.y][food.x] = { 1, 1, 1 }
  end
  for _, snake in ipairs(snakes) do
    for index, segment in ipairs(snake.body) do
      board[segment.y][segment.x] = { hsv(snake.hue, 1, 1 - 0.7 * index / #snake.body) }
    end
  end
end

for _ = 1, SNAKE_COUNT do
  table.insert(snakes, newSnake())
  table.insert(foods, randomPlace())
end

layer {
  frame = function()
    moveSnakes()
    drawBoard()
  end,
  shader = function(p)
    local color = board[p.row][p.col]
    if color then
      return color[1], color[2], color[3]
    else
      return 0, 0, 0
    end
  end,
}
