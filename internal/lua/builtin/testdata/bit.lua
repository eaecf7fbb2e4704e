-- Writes the expected values of bit_test.go: luajit bit.lua > bit.txt
-- Each line has a function's name, its arguments, "=" and its result.

local numbers = {
  0, 1, -1, 0.5, 1.5, 2.5, -0.5, -2.7, 0x12345678, 0x87654321, 2 ^ 31, -2 ^ 31 - 1, 2 ^ 32 + 5, 1e15 + 0.5,
  2 ^ 51 + 3, -2 ^ 52 - 3, 1e17, -1e300, -1.7976931348623157e308, 1 / 0, -1 / 0, 0 / 0,
}
local operands = { 0x87654321, -6.5, 1e17, 0 / 0 }
local counts = { 0, 1, 4.5, 31, 32, 45, -1, -12, 2 ^ 51 + 3, 0 / 0 }

---@param name string
---@param ... number
local function case(name, ...)
  local words = { name }
  for _, argument in ipairs { ... } do words[#words + 1] = ("%.17g"):format(argument) end
  print(table.concat(words, " ") .. " = " .. bit[name](...))
end

for _, x in ipairs(numbers) do
  for _, name in ipairs { "tobit", "bnot", "bswap", "band" } do case(name, x) end
  case("band", x, 0x87654321)
  case("bor", -6.5, x)
  case("bxor", x, 0xff00, 1e17)
end
for _, x in ipairs(operands) do
  for _, n in ipairs(counts) do
    for _, name in ipairs { "lshift", "rshift", "arshift", "rol", "ror", "tohex" } do case(name, x, n) end
  end
end
