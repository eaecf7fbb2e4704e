-- String patterns. This file passes in Lua 5.1 too.
local function gives(want, ...)
  local got = { ... }
  for i = 1, select("#", ...) do got[i] = tostring(got[i]) end
  assert(table.concat(got, "|") == want, table.concat(got, "|") .. " is not " .. want)
end
local function all(text, pattern)
  local found = {}
  for a, b in text:gmatch(pattern) do found[#found + 1] = a .. (b or "") end
  return unpack(found)
end

gives("3|4", ("hello"):find("l+"))
gives("4|4", ("hello"):find("l", -2))
gives("6|5", ("hello"):find("", 10))
gives("2|2", ("a.b"):find(".", 1, true))
gives("nil", ("hello"):find("^e"))
gives("2|2|e", ("hello"):find("^(e)", 2))
gives("key|a b", (" key = a b "):match("(%w+)%s*=%s*(.-)%s*$"))
gives("3|5", ("hello"):match("()ll()"))
gives("ab|a|b", ("ab"):match("((a)(b))"))
gives("(a(b))", ("x(a(b))y)"):match("%b()"))
gives("'|it", ("say 'it'"):match("(['\"])(.-)%1"))
gives("]-a", ("x]-ax"):match("[]a-]+"))
gives("a$b", ("a$b"):match("a$b"))
gives("12", ("ab12"):match("[^%a]%D?%d"))
gives("one|two", all("one, two", "%f[%a]%a+"))
gives("a1|b2", all("a=1 b=2", "(%a)=(%d)"))
gives("|b||", all("abc", "b*"))
gives("^a", all("a^a", "^a"))
gives("-a-b-|3", ("ab"):gsub("", "-"))
gives("b a%|1", ("a b"):gsub("(%a) (%a)", "%2 %1%%"))
gives("[a][a]a|2", ("aaa"):gsub("a", "[%1]", 2))
gives("xaa|1", ("aaa"):gsub("^a", "x"))
gives("1 $b|2", ("$a $b"):gsub("%$(%a)", { a = 1 }))
gives("Ab|2", ("ab"):gsub(".", function(c) return c == "a" and c:upper() end))
