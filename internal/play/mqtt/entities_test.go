package mqtt

import (
	"encoding/json"
	"fmt"
	"reflect"
	"testing"
	"time"
)

const controlsShow = whiteLayer + `
param { name = "glow", min = -5, max = 5, default = 1 }
param { name = "sparks", default = false }
param { name = "mood", choices = { "calm", "none", " wild " } }
param { name = "tint", default = "#804000" }
cue { name = "act two", at = 100 }
layer { trigger = "flash", clip { length = 9, shader = function() return 0.25, 0, 0 end } }
`

const playlist = `location { timezone = "UTC" }
slot { from = "0:00", to = "1:00", play = { { "a.lua", duration = 10 }, { "b.lua", duration = 10 } } }`

var playlistFiles = []string{
	"schedule.lua", playlist,
	"a.lua", whiteLayer + `param { name = "glow" } param { name = "snow" }`,
	"b.lua", whiteLayer + `param { name = "glow", max = 10, default = 7 } param { name = "rain" }`,
}

func (h *house) wantEntity(key, text string) {
	h.Helper()
	var want map[string]any
	h.must(json.Unmarshal([]byte(text), &want))
	if got := h.entities()[key]; !reflect.DeepEqual(got, want) {
		h.Errorf("%s is\n%v, want\n%v", key, got, want)
	}
}

func TestDiscoveryMessage(t *testing.T) {
	inHouse(t, []string{"show.lua", controlsShow}, func(h *house) {
		h.play()
		h.wantIn(h.holds(configTopic), `{"device":{"identifiers":["ledseq_porch"],"name":"porch","model":"ledseq","sw_version":"1.2.3"},`+
			`"origin":{"name":"ledseq","sw_version":"1.2.3"},"availability":[{"topic":"ledseq/porch/availability"}],"components":{`)
		h.wantEntities("back choice_mood colour_tint cue go light number_glow toggle_sparks trigger_flash")
		h.wantEntity("light", `{"platform": "light", "unique_id": "ledseq_porch:light", "name": null, "icon": "mdi:led-strip-variant",
			"state_topic": "ledseq/porch/light", "command_topic": "ledseq/porch/light/set", "schema": "json", "brightness": true,
			"supported_color_modes": ["brightness"], "flash": false, "transition": true, "effect": true, "effect_list": ["act two"]}`)
		h.wantEntity("number_glow", `{"platform": "number", "unique_id": "ledseq_porch:number_glow", "name": "glow",
			"state_topic": "ledseq/porch/ha/number_glow", "command_topic": "ledseq/porch/ha/number_glow/set",
			"min": -5, "max": 5, "step": 0.1, "mode": "slider", "availability_mode": "all", "availability": [
				{"topic": "ledseq/porch/availability"},
				{"topic": "ledseq/porch/ha/active", "value_template": "{{ 'online' if 'number_glow' in value_json else 'offline' }}"}],
			"ledseq": {"kind": "number", "name": "glow", "min": -5, "max": 5, "shows": ["show.lua"]}}`)
		began := time.Now()
		for range 50 {
			h.publish("homeassistant/status", "online", false)
			h.wait(20 * ms)
		}
		if len(h.since(began, configTopic)) != 1 || len(h.since(began, base+"ha/number_glow")) != 1 {
			t.Errorf("a second of birth messages brought %v", h.since(began, base+"#"))
		}
	})
}

func TestDiscoveryMessageIsRepeatedOnce(t *testing.T) {
	inHouse(t, nil, func(h *house) {
		began := time.Now()
		h.play()
		h.wait(30 * time.Second)
		if sent := h.since(began, configTopic); len(sent) != 2 || sent[0].payload != sent[1].payload {
			t.Errorf("it sent %v", sent)
		}
	})
}

func TestControls(t *testing.T) {
	inHouse(t, []string{"show.lua", controlsShow, "rig.lua", rigWith("commands = true")}, func(h *house) {
		h.play()
		h.wantRetained("ha/cue", "None")
		h.wantRetained("ha/colour_tint", `{"state":"ON","color_mode":"rgb","brightness":128,"color":{"r":255,"g":128,"b":0}}`)
		for _, c := range []struct{ key, payload, value, state string }{
			{"number_glow", "-2.5", "-2.5", `"glow":-2.5`},
			{"toggle_sparks", "ON", "ON", `"sparks":true`},
			{"choice_mood", `"none"`, `"none"`, `"mood":"none"`},
			{"choice_mood", " wild ", " wild ", `"mood":" wild "`},
			{"cue", "act two", "act two", `"cue":"act two"`},
			{"colour_tint", `{"state":"ON","color":{"r":0,"g":0,"b":255}}`, `{"state":"ON","color_mode":"rgb","brightness":128,"color":{"r":0,"g":0,"b":255}}`, `"tint":"#000080"`},
			{"colour_tint", `{"state":"ON","brightness":16}`, `{"state":"ON","color_mode":"rgb","brightness":16,"color":{"r":0,"g":0,"b":255}}`, `"tint":"#000010"`},
			{"colour_tint", `{"state":"OFF"}`, `{"state":"OFF"}`, `"tint":"#000000"`},
			{"colour_tint", `{"state":"ON"}`, `{"state":"ON","color_mode":"rgb","brightness":16,"color":{"r":0,"g":0,"b":255}}`, `"tint":"#000010"`},
		} {
			h.send("ha/"+c.key+"/set", c.payload)
			h.wantRetained("ha/"+c.key, c.value)
			h.wantIn(h.holds(base+"state"), c.state)
		}
		h.send("command/save-preset", "calm")
		h.send("command/set/glow", "5")
		h.wait(settle)
		h.wantIn(h.holds(configTopic), `"name":"Preset calm"`)
		h.send("ha/preset_calm/set", "PRESS")
		h.send("ha/trigger_flash/set", "PRESS")
		h.wait(time.Second)
		h.wantRetained("ha/number_glow", "-2.5")
		h.wantRed(0.25, 0)
	})
}

func TestReloadRemovesWhatHasGone(t *testing.T) {
	inHouse(t, []string{"show.lua", whiteLayer + `param { name = "a" } param { name = "b" } param { name = "c" }`}, func(h *house) {
		began := time.Now()
		h.play()
		h.save("show.lua", "layer {")
		h.wantRetained("ha/problem", "ON")
		h.wantIn(h.holds(base+"ha/health"), "show.lua:1:")
		h.save("show.lua", whiteLayer+`param { name = "a" } param { name = "b", default = true }`)
		h.wantEntities("light number_a toggle_b")
		h.wantRetained("ha/number_c", "")
		h.wantRetained("ha/problem", "OFF")
		if got := h.removedSince(began); got != "number_b number_c" {
			t.Errorf("it removed %q", got)
		}
	})
}

func TestPlaylistKeepsItsEntities(t *testing.T) {
	inHouse(t, playlistFiles, func(h *house) {
		began := time.Now()
		h.run("schedule.lua")
		h.wantRetained("ha/active", `["number_glow","number_snow"]`)
		h.wait(10 * time.Second)
		h.wantRetained("ha/active", `["number_glow","number_rain"]`)
		h.wantRetained("ha/number_glow", "7")
		configs := h.since(began, configTopic)
		values := h.since(began, base+"ha/number_glow")
		if gap := values[len(values)-1].at.Sub(configs[len(configs)-1].at); gap < 500*ms {
			t.Errorf("a value beyond the old range came %v after the new range", gap)
		}
		h.run("schedule.lua") // a restart, in which a.lua has not played
		h.wantEntities("light number_glow number_rain number_snow previous resume skip")
		if got := h.removedSince(began); got != "" {
			t.Errorf("it removed %q", got)
		}

		h.stop()
		h.write("schedule.lua", `location { timezone = "UTC" } slot { from = "0:00", to = "1:00", play = "b.lua" }`)
		h.run("schedule.lua")
		h.wait(settle)
		h.wantEntities("light number_glow number_rain previous resume skip")
		h.wantRetained("ha/number_snow", "")
		if got := h.removedSince(began); got != "number_snow" {
			t.Errorf("it removed %q", got)
		}

		h.send("command/play", "a.lua") // the schedule no longer has it
		h.wait(settle)
		h.send("ha/resume/set", "PRESS")
		h.wait(settle)
		h.wantEntities("light number_glow number_rain number_snow previous resume skip")
		h.publish(configTopic, "", true) // the user has deleted the device
		h.wait(2 * settle)
		h.wantEntities("light number_glow number_rain previous resume skip")
	})
}

func TestForeignDiscoveryMessage(t *testing.T) {
	inHouse(t, playlistFiles, func(h *house) {
		h.publish(configTopic, `{"components": {"a/#": {"platform": "number"}, "x": {"platform": "toaster"}, "old": {"platform": "switch"},
			"number_bad": {"platform": "number", "ledseq": {"kind": "number", "name": "bad", "shows": ["b.lua"]}}}}`, true)
		h.wait(ms)
		began := time.Now()
		h.run("schedule.lua")
		if got := h.removedSince(began); got != "number_bad old" {
			t.Errorf("it removed %q", got)
		}
	})
}

func TestTooManyControls(t *testing.T) {
	show := whiteLayer + `local long = {}
		for i = 1, 1000 do long[i] = ("<"):rep(200) .. i end
		param { name = "huge", choices = long }
		for i = 1, 300 do param { name = "p" .. i } end`
	inHouse(t, []string{"show.lua", show}, func(h *house) {
		h.play()
		h.wantIn(h.logged(), "is not given 51 of")
		entities := h.entities()
		if entities[fmt.Sprint("number_p", 250)] == nil || entities["number_p251"] != nil || len(h.holds(configTopic)) > maxPacketBytes/2 {
			t.Errorf("there are %d entities in %d bytes", len(entities), len(h.holds(configTopic)))
		}
	})
}
