-- The indentation shows which bracket or block is not closed. Package luacase describes the marks.
--- a brace in a list
print {
  print { 1, print {}, --! the '{' on this line is not closed; add its '}'
  print { 2, print {} },
}

print {}
--- a brace at the top level
print { --! the '{' on this line is not closed
  1,
print {}
print {}
--- a round bracket
local function f()
  local x = tostring(1 --! the '(' on this line is not closed; add its ')'
  return x
end
--- a square bracket
local x = t[1 --! the '[' on this line is not closed
local y = 2
--- the innermost of three blocks
local function f()
	for i = 1,
			3 do
		if i then --! the 'if' on this line is not closed
			print(i)
		else
			print(0)
	end
end
f()
--- a loop in a function in braces
print { f = function()
  while true do --! the 'do' on this line is not closed
    print(1)
  return 1
end }
--- a function in braces
print {
  f = function() --! the 'function' on this line is not closed
    print(1)
}
--- a repeat
repeat --! the 'repeat' on this line is not closed; add its 'until'
  print(1)
print(2)
--- a loosely indented call before the slip
local function f()
  print(1,
      function()
  end)
  if f then --! the 'if' on this line is not closed
    print(1)
end
--- an earlier slip comes first
x = = 1 --! '=' is not expected
print {
print {}
--- an end too many in braces
print { f = function()
  end
end } --! 'end' is not expected
