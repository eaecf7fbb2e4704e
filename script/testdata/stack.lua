-- Stacks and looks, as they play with no operator. cases_test.go describes the marks.
--- each look has its fade, and then 2 s or its follow
local function red(level) return function() return level, 0, 0 end end
stack {
  look { shader = red(0.2) },
  look { fade = 4, follow = 1, shader = red(1) },
  look { delay = 1, fade = 2 },
}
--= r 1.9: .2
--= r 3: .4
--= r 7.9: 1
--= r 9: .5
--= r 99: 0
--- channels that rise and fall have their own fades
stack {
  look { shader = function() return 1, 0, 0.5 end },
  look { fade_up = 1, fade_down = 4, shader = function() return 0, 1, 0.5 end },
}
--= rgb 2.5: .875 .5 .5
--= rgb 4: .5 1 .5
--- a look replaces the one before, unless it tracks
local function white() return 1, 1, 1 end
stack {
  look { on = "a:1", shader = white },
  look { on = "a:2", fade = 0, track = true, shader = white },
  look { on = "a:3", fade = 0, shader = white },
}
--= r 1: 1 0 0
--= r 3: 1 1 0
--= r 5: 0 0 1
--: rig.lua
fixture { name = "a", layout = strip(3) }
--- a look's time starts with its fade, and layers below show through
layer { shader = function() return 0, 0, 1 end }
stack { look {}, look { fade = 2, shader = function(p, t) return t / 10, 0, 0 end } }
--= rb 1: 0 1
--= rb 3: .05 .5
--= rb 7: .5 0
--- a transition orders a look's pixels
stack {
  look {},
  look { fade = 2, transition = function(p) return p.i - 1, 0, 0 end, softness = 0.5, shader = function() return 1, 0, 0 end },
}
--= r 2.5: .5 0
--= r 3.5: 1 .5
--: rig.lua
fixture { name = "a", layout = strip(2) }
--- a script's own stack and look are left alone
stack, look = { 0.5 }, 0.25
layer { shader = function() return stack[1], look, 0 end }
--= rg 0: .5 .25
--- a repeated name
stack {
  look { name = "storm" },
  look { name = "storm" }, --! is named "storm" too; give each a name of its own
}
--- a name that is another look's place
stack {
  look {},
  look { name = 1 }, --! is named "1" too
}
--- a negative fade
stack { look { fade = -1 } } --! fade
--- an endless fade
stack { look { fade_down = 1 / 0 } } --! fade_down
--- a look with a timecode starts as it comes in, and plays once
stack { look { timecode = "2:00:00;00", clip { length = 1, shader = function(p, t) return t, 0, 0 end } } }
--= r 0.5: .5
--= r 1.5: 0
--- a timecode that is no frame
stack { look { timecode = 3600 } } --! as in "01:00:00:00"
--- a negative follow
stack { look { follow = -2 } } --! follow
--- a misspelt key
stack { look { folow = 2 } } --! did you mean 'follow'?
--- an empty stack
stack {} --! the stack is empty
--- two stacks
stack { look {} }
stack { look {} } --! a stack is already given
--- an item that is no look
stack { look {}, fx.rain {} } --! item 2 of the stack is
--- a look twice
local dark = look { name = "dark" }
stack { dark, dark } --! is in the stack twice
--- a look in no stack
stack { look {} }
look { name = "lost" } --! this look is in no stack
--- layers and a shader
stack { look { shader = fx.rain {}, layer { shader = fx.rain {} } } } --! a look with layers cannot have shader too
--- a cue beside a stack
stack { look {} }
cue { name = "a", at = 1 } --! both a cue and a stack
--- a transition with no fade
stack { look { fade = 0, transition = "wipe_up" } } --! give it a fade above 0
--- a fault within a helper names the look's line too
local function wash(on) return layer { on = on, shader = fx.solid {} } end --! when called from line
stack { look { wash "nowhere" } }
