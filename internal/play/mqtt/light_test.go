package mqtt

import (
	"testing"
	"time"
)

const stackShow = `show { fps = 20 }
stack {
  look { name = "bright", shader = function() return 1, 0, 0 end },
  look { name = "None", fade = 0, shader = function() return 0.5, 0, 0 end },
}`

// nightFiles is dark but for two short slots.
var nightFiles = []string{
	"schedule.lua", `location { timezone = "UTC" }
		slot { from = "0:00", to = "0:01", play = "show.lua" }
		slot { from = "0:01", to = "0:02", play = "dim.lua" }`,
	"dim.lua", "show { fps = 20 } layer { shader = function() return 0.5, 0, 0 end }",
}

// step is how far a fade of 4 s may be behind, in a frame and a poll.
const step = 0.03

func TestLight(t *testing.T) {
	inHouse(t, nil, func(h *house) {
		h.play()
		h.send("light/set", `{"state":"ON","brightness":102}`)
		h.wantRed(0.4, 1e-9)
		h.send("light/set", `{"state":"OFF","transition":4}`)
		h.wantRetained("light", `{"state":"OFF","brightness":102,"color_mode":"brightness","effect":null}`)
		h.wait(1500 * ms)
		h.wantRed(0.2, step)
		h.wait(2100 * ms)
		h.wantRed(0, 0)
		h.send("light/set", `{"state":"ON"}`)
		h.wantRed(0.4, 1e-9)

		h.send("light/set", `{"state":"ON","brightness":204,"transition":4}`)
		h.wantRetained("light", `{"state":"ON","brightness":204,"color_mode":"brightness","effect":null}`)
		h.wait(1500 * ms)
		h.wantRed(0.6, step)
		h.wait(2100 * ms)
		h.wantRed(0.8, 1e-9)

		h.send("light/set", `{"state":"ON","brightness":1,"transition":4}`)
		h.send("command", "level 0") // an operator wins over a transition
		h.wait(time.Second)
		h.wantRed(0, 0)
		h.wantIn(h.holds(base+"light"), `"OFF"`)
		h.send("light/set", `{"state":"ON","transition":4}`)
		h.wait(1500 * ms)
		h.wantRed(0.5, step)
	})
}

func TestLoneStackKeepsItsLook(t *testing.T) {
	inHouse(t, []string{"show.lua", stackShow}, func(h *house) {
		h.run("show.lua")
		h.wantIn(h.holds(configTopic), `"effect_list":["bright","\"None\""]`)
		h.send("light/set", `{"state":"ON","effect":"\"None\""}`)
		h.wantRed(0.5, 0)
		h.send("light/set", `{"state":"OFF"}`)
		h.run("show.lua")
		h.wantRed(0, 0)
		h.send("light/set", `{"state":"ON"}`)
		h.wantRed(0.5, 0)
		h.wantIn(h.holds(base+"light"), `"effect":"\"None\""`)
	})
}

func TestLoneShowStaysOffOverARestart(t *testing.T) {
	inHouse(t, []string{"show.lua", whiteLayer + `cue { name = "late", at = 100 }`}, func(h *house) {
		began := time.Now()
		h.run("show.lua")
		h.send("light/set", `{"state":"OFF"}`)
		h.run("show.lua")
		h.wantRed(0, 0)
		h.wantIn(h.holds(configTopic), `"effect_list":["late"]`)
		h.send("light/set", `{"state":"ON","effect":"late"}`)
		h.wantRed(1, 0)
		if cue := h.snapshot().Cue; cue != "late" || h.removedSince(began) != "" {
			t.Errorf("the cue is %q, and it removed %q", cue, h.removedSince(began))
		}
	})
}

func TestLightUnderASchedule(t *testing.T) {
	inHouse(t, nightFiles, func(h *house) {
		h.run("schedule.lua")
		h.wantIn(h.holds(configTopic), `"effect_list":["show.lua","dim.lua"]`)
		h.send("light/set", `{"state":"OFF","transition":4}`)
		h.send("light/set", `{"state":"ON"}`) // a change of mind
		h.wait(5 * time.Second)
		h.wantRed(1, 0)

		h.send("light/set", `{"effect":"typo.lua","brightness":51}`) // refused whole
		h.wantRed(1, 0)
		h.send("light/set", `{"state":"ON","effect":"dim.lua"}`)
		h.wantRed(0.5, 0)
		h.send("light/set", `{"state":"OFF"}`)
		h.wantRed(0, 0)
		h.send("light/set", `{"state":"ON"}`) // back to the schedule
		h.wantRed(1, 0)

		began := time.Now()
		h.send("light/set", `{"state":"OFF","transition":4}`)
		h.wait(5 * time.Second)
		frames := h.framesSince(began)
		for at, each := range frames[1:] {
			if each.red > frames[at].red {
				t.Errorf("the light rose to %g at %v", each.red, each.at.Sub(began))
			}
		}
		if s := h.snapshot(); s.Blackout || s.Programme.Override != "stop" {
			t.Errorf("the blackout is %v, and the override %q", s.Blackout, s.Programme.Override)
		}
		h.wait(50 * time.Second) // into the next slot
		h.wantRetained("light", `{"state":"ON","brightness":255,"color_mode":"brightness","effect":"dim.lua"}`)
		h.wantRed(0.5, 0)

		h.wait(time.Minute) // past the last
		h.wantIn(h.holds(base+"light"), `"OFF"`)
		h.wantRetained("ha/show", "None")
		h.send("light/set", `{"state":"ON","transition":4}`)
		h.wait(1600 * ms)
		h.wantRed(0.25, step)

		h.send("command", "lock")
		h.send("light/set", `{"state":"OFF"}`)
		h.wantRed(0, 0)
	})
}

// eveningFiles has one slot, from 20 s to 50 s after the start.
var eveningFiles = []string{
	"schedule.lua", `location { timezone = "UTC" }
		slot { from = "0:00:20", to = "0:00:50", play = { { "show.lua", duration = 5 }, { "dim.lua", duration = 5 } } }`,
	"dim.lua", nightFiles[3],
}

func TestLightGivesWayToTheSchedule(t *testing.T) {
	inHouse(t, eveningFiles, func(h *house) {
		began := time.Now()
		waitUntil := func(seconds time.Duration) { h.wait(time.Until(began.Add(seconds * time.Second))) }
		h.run("schedule.lua")
		h.wantRetained("ha/schedule", "ON")
		h.send("light/set", `{"state":"OFF"}`)
		h.wantRetained("ha/schedule", "OFF")
		h.send("light/set", `{"state":"ON"}`)
		h.run("schedule.lua")
		h.wantRed(1, 0)
		h.wantRetained("ha/schedule", "OFF")
		waitUntil(26)
		h.wantRed(0.5, 0)
		h.wantRetained("ha/schedule", "ON")

		h.send("light/set", `{"effect":"dim.lua"}`) // which is playing, and is now held
		waitUntil(32)
		h.send("light/set", `{"effect":"dim.lua","brightness":255}`)
		h.wantRed(0.5, 0)
		if seconds := h.snapshot().Time; seconds < 6 {
			t.Errorf("it has started afresh, and is at %g s", seconds)
		}
		waitUntil(51)
		h.wantRed(0, 0)
		h.wantRetained("ha/schedule", "ON")
	})
}
