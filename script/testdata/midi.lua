-- MIDI devices. cases_test.go describes the marks, and package midiin tests what they do.
--- all of it
layer { shader = function() end }
--: rig.lua
fixture { layout = strip(1) }
midi { device = "nanoKONTROL", ["note 60"] = "go", ["cc 7"] = "level", show_control = 1, clock = true }
midi { channel = 16, cc1 = "speed", bend = "level", program = "cue", ["macro 0"] = "go", show_control = { id = 0, group = 15, list = 1.5 } }
--- a rig's own name
layer { shader = function(p) return p.i / 10, 0, 0 end }
--= r 0: 0.1 0.2
--: rig.lua
midi = midi or 2
fixture { layout = strip(midi) }
--- in a show
midi {} --! belongs in the rig
--- a misspelt key
--: rig.lua
midi { clok = true } --! did you mean 'clock'?
--- a note by its name
--: rig.lua
midi { ["note 1"] = "go",
  ["note C4"] = "go" } --! write it as "note 60"
--- a bare number
--: rig.lua
midi { [60] = "go" } --! "60" is not a MIDI control
--- too high
--: rig.lua
midi { ["cc 128"] = "level" } --! from 0 to 127
--- channel 0
--: rig.lua
midi { ["cc 1 channel 0"] = "level" } --! from 1 to 16
--- twice
--: rig.lua
midi { channel = 2, ["cc 1"] = "go", ["CC 1 ch 2"] = "back" } --! cc 1 channel 2 is given twice
--- one device twice
--: rig.lua
midi {}
midi { clock = true } --! has a midi already, on line
--- a velocity is no cue
--: rig.lua
midi { ["note 60"] = "cue" } --! as in 'cue finale'
--- one program is no fader
--: rig.lua
midi { ["program 1"] = "level" } --! has no value to give to level
--- a program's release
--: rig.lua
midi { ["program 1"] = { release = "go" } } --! never released
--- a seek with no range
--: rig.lua
midi { ["cc 1"] = "seek" } --! give its seconds
--- a macro with no Show Control
--: rig.lua
midi { ["macro 1"] = "go" } --! add show_control
--- the all-call as an id
--: rig.lua
midi { show_control = 127 } --! or true for any id
--- a misspelt key of Show Control
--: rig.lua
midi { show_control = { grup = 1 } } --! did you mean 'group'?
--- a relative path
--: rig.lua
midi { device = "./in" } --! its whole path
