-- Patterns that are refused. Package luacase describes the marks.
--- an open set
string.find("a", "b[") --! the pattern "b[" has a [ with no ]
--- an open capture
string.match("a", "(a") --! has a ( with no )
--- a stray bracket
string.match("a", "a)") --! has a ) with no (
--- a last per cent
string.gmatch("5%", "5%") --! ends in %; *put % before it
--- a capture inside itself
string.match("aa", "(a%1)") --! has %1 before any such capture has ended
--- too many captures
string.match("", ("()"):rep(33)) --! limit of 32
--- too long
string.match("", ("a?"):rep(501)) --! limit of 1000 bytes
--- a missing capture
string.gsub("a", "(a)", "%2") --! %2, and its pattern has no such capture
--- nothing to put in
string.gsub("a", "a") --! is given nil to put in
--- a table to put in
string.gsub("a", "a", { a = {} }) --! gets a table to put in
--- a huge result
string.gsub("aaa", "a", ("x"):rep(9e6)) --! limit of 16 MB
--- endless recursion
local function f() return ("a"):gsub("a", f) end --! nested deeper than the limit of 1000
f()
