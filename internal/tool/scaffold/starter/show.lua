-- Play this with "ledseq play show.lua", then change a number or a colour and save.
show { title = "My show" }

local dusk = palette { "#10002b", "#7b1fa2", "#ff2d6f", "#ffb000" }

-- A shader gives the colour of one pixel at one time. p.x and p.y run from 0 to 1; t is in seconds.
local function waves(p, t)
  local swell = wave(p.x - t / 6 + noise(p.x * 2, p.y * 2, t / 4))
  return dusk(swell)
end

-- Clips follow each other. Try fx.fire, fx.ocean or fx.plasma in place of one.
layer {
  clip { length = 12, fade_in = 1, shader = waves },
  clip { length = 12, crossfade = 3, fade_out = 1, shader = fx.aurora { speed = 1.5 } },
}

-- A later layer lies on top; the longest sets the length of the show.
-- Try "ledseq play show.lua --set stars=0.5".
local stars = param { name = "stars", default = 0.06 }
layer { blend = "screen", length = 21, fade_in = 1, fade_out = 1, shader = fx.twinkle { density = stars } }
