-- Package luacase describes the marks.
--- a module runs once, however it is spelt
local m = require "lib.tools"
assert(m.name == "lib.tools" and require "lib/tools" == m and require "./lib/tools.lua" == m)
--: lib/tools.lua
return { name = ... }
--- a module that returns nothing, and one that returns false
assert(require "a" == true and require "b" == false and shared == 1)
--: a.lua
shared = 1
--: b.lua
return false
--- a misspelt module
require "colors" --! no file colors.lua to require; did you mean 'colours.lua'?
--: colours.lua
--- a parent folder
require "../other" --! "../other" leads out of the show's folder
--- an absolute path
require "/other" --! leads out of the show's folder
--- a circle
require "a"
--: a.lua
require "b"
--: b.lua
require "a" --! a.lua is required while it is still loading
--- a slip in a module
require "a"
--: a.lua
x = = 1 --! '=' is not expected
--- a fault in a module's function
require("domain")()
--: domain.lua
return function() return nil + 1 end --! arithmetic on nil and number
--- a misspelt name in a module
require "a"
--: a.lua
return function() return tostrng(1) end --! did you mean 'tostring'?
--- a folder with an init.lua
assert(require "pkg" == "pkg.part" and require "pkg" == require "pkg.init" and runs == 1)
--: pkg/init.lua
runs = (runs or 0) + 1
return require(... .. ".part")
--: pkg/part.lua
return ...
--- a file comes before a folder, and before a standard library
assert(require "pkg" == 1 and require "table" == 2)
--: pkg.lua
return 1
--: pkg/init.lua
return 0
--: table.lua
return 2
--- a standard library
assert(require "string" == string and require "table" == table)
