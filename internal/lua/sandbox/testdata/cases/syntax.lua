-- Slips of syntax. Package luacase describes the marks.
--- not equal
if 1 != 2 then end --! Lua has no '!='; write ~=
--- and
x = true && false --! '&&'; write 'and'
--- plus equals
x += 1 --! '+='; write x = x + y
--- floor division
x = 7 // 2 --! '//'; write math.floor(a / b)
--- shift
x = 1 << 2 --! '<<'; write bit.lshift
--- exclusive or
x = 1 ~ 2 --! Lua has no '~'; write ~=
--- const
local x <const> = 1 --! '<const>'; leave it out
--- curly quotes
x = “red” --! use straight quotes
--- a letter outside ASCII
local café = 1 --! 'é' cannot stand outside a string
--- other languages in strings and comments
assert(#"!= && // é" == 11 and #[[+= ?]] == 4) -- != “
--- a hexadecimal escape
x = "\x41" --! no escape \x; *\65
--- an escape above a byte
x = "\300" --! \300*; *255
--- half a number
x = 1e --! '1e' is not a number
--- a number that runs into dots
x = 1.."a" --! '1..' is not a number; *space before
--- an open string
x = "red --! string is never closed; end it with "
--- an open long comment
x = 1 --[==[ ]] --! comment is never closed; end it with ]==]
--- a missing end
local function f()
  if true then --! the 'if' on this line is not closed; add its 'end'
end
--- a missing end at the end of the file
local function f()
  print(1) --! ends too soon; close the 'function' of line * with 'end'
--- the wrong closer
print({ 1,
  2 ) --! ')' is not expected here; first close the '{' of line
--- a missing comma
x = { a = 1
  b = 2 } --! 'b' is not expected here; *missing comma
--- assignment as a test
if x = 1 then end --! '=' is not expected here; compare with ==
--- an end too many
do end end --! 'end' too many
--- half a statement
x = --! ends in the middle of a statement
--- a bare colour
x = { #ff8800 } --! unknown name 'ff8800'; put a colour in quotes
--- a bare colour that starts with a digit
x = { #00ff88 } --! #00ff88 is not in quotes; put a colour in quotes
--- goto with no label
goto done --! no label 'done'
--- goto into a local's scope
goto done --! goto done jumps into the scope of local 'x'; declare it before
local x = 1
::done::
print(x)
--- break outside a loop
break --! no loop to break
--- dots outside a vararg function
local function f()
  return ... --! add ... to the function's parameters
end
--- lines after long strings and comments
local s = [[

]] --[[
]]
error("here") --! here
--- a time with no quotes
x = { length = 1:30 } --! ':' is not expected here; put a time in quotes
--- continue
for i = 1, 3 do
  if i == 2 then
    continue --! Lua has no 'continue'; write goto next
  end
end
--- the cure for continue
local sum = 0
for i = 1, 3 do
  if i == 2 then goto next end
  local square = i * i
  sum = sum + square
  ::next::
end
assert(sum == 10)
--- braces round a block
if (1 > 0) { x = 1 } --! no braces round a block
--- a for loop from C
for (i = 0; i < 3; i = i + 1) {} --! no brackets
--- a declaration from JavaScript
var a = 1 --! declares a variable with 'local'
--- a list from JavaScript
a = [1, 2] --! a list is in braces
--- else if
if x then
  y = 1
else if z then --! write 'elseif'
  y = 2
end
y = 3
