-- The rain of The Matrix, in the style of a terminal toy: a screen of characters, and a font that is drawn in strings.
local size = require "size"
local dice = require "dice"

local FONT = {
  ["0"] = { "###", "# #", "# #", "# #", "###" },
  ["1"] = { " # ", "## ", " # ", " # ", "###" },
  ["7"] = { "###", "  #", " # ", " # ", " # " },
  ["Z"] = { "###", "  #", " # ", "#  ", "###" },
  ["H"] = { "# #", "# #", "###", "# #", "# #" },
  ["K"] = { "# #", "## ", "#  ", "## ", "# #" },
  ["+"] = { "   ", " # ", "###", " # ", "   " },
  ["="] = { "   ", "###", "   ", "###", "   " },
}
local ALPHABET = "017ZHK+="
local CELL_WIDTH, CELL_HEIGHT = 4, 6
local COLUMNS = math.ceil(size.w / CELL_WIDTH)
local LINES = math.ceil(size.h / CELL_HEIGHT)

local function random_char()
  local at = 1 + dice.below(#ALPHABET)
  return ALPHABET:sub(at, at)
end

local function new_drop()
  return { line = -dice.below(LINES), wait = 0, delay = 2 + dice.below(5) }
end

local screen, drops = {}, {}
for column = 1, COLUMNS do
  drops[column] = new_drop()
  screen[column] = {}
  for line = 1, LINES do
    screen[column][line] = { char = " ", brightness = 0 }
  end
end

local function tick()
  for column, drop in ipairs(drops) do
    for _, cell in ipairs(screen[column]) do
      cell.brightness = math.max(0, cell.brightness - 0.06 / drop.delay)
      if cell.brightness == 0 then
        cell.char = " "
      elseif dice.random() < 0.02 then
        cell.char = random_char()
      end
    end
    drop.wait = drop.wait + 1
    if drop.wait >= drop.delay then
      drop.wait = 0
      drop.line = drop.line + 1
      if drop.line > LINES then
        drops[column] = new_drop()
      elseif drop.line >= 1 then
        screen[column][drop.line] = { char = random_char(), brightness = 1 }
      end
    end
  end
end

local function draw(p)
  local column, x = math.floor((p.col - 1) / CELL_WIDTH) + 1, (p.col - 1) % CELL_WIDTH + 1
  local line, y = math.floor((p.row - 1) / CELL_HEIGHT) + 1, (p.row - 1) % CELL_HEIGHT + 1
  local cell = screen[column][line]
  local glyph = FONT[cell.char]
  if not glyph or not glyph[y] or glyph[y]:sub(x, x) ~= "#" then
    return 0, 0, 0
  elseif drops[column].line == line then
    return 0.8, 1, 0.8
  end
  return 0, cell.brightness, cell.brightness * 0.25
end

layer { frame = tick, shader = draw }
