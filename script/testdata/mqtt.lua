-- The rig's MQTT broker. cases_test.go describes the marks, and package mqtt tests what it does.
--- all of it
local function mqtt(x) return x end
layer { shader = function() return mqtt(0.5), 0, 0 end }
--= r 0: 0.5
--: rig.lua
fixture { layout = strip(1) }
mqtt { host = "::1", port = 1, name = "Küche & Flur", user = "led", tls = true, discovery = "home/ha", commands = { "go", "go" } }
--- a rig's own name
layer { shader = function(p) return p.n / 10, 0, 0 end }
--= r 0: 0.1
--: rig.lua
mqtt = (mqtt or 0) + 1
fixture { layout = strip(mqtt) }
--- a password
--: rig.lua
mqtt {
  user = "led",
  password = "secret", --! set LEDSEQ_MQTT_PASSWORD
}
--- a login in the host
--: rig.lua
mqtt { host = "mqtt://led:secret@localhost" } --! the host has a login in it
--- a port in the host
--: rig.lua
mqtt { host = "localhost:1883" } --! any port as port =
--- a wildcard in the name
--: rig.lua
mqtt { name = "porch #1" } --! none of / + #
--- a name that a broker would refuse
--: rig.lua
mqtt { name = "a\0b" } --! 1 to 60 characters
--- a prefix with a slash at its end
--: rig.lua
mqtt { discovery = "homeassistant/" } --! no / at either end
--- a misspelt command
--: rig.lua
mqtt { commands = { "levle" } } --! did you mean 'level'
--- two brokers
--: rig.lua
mqtt {}
mqtt { port = 1884 } --! an mqtt already
