package mqtt

import (
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/ledseq/ledseq/output"
)

func TestAvailability(t *testing.T) {
	inHouse(t, nil, func(h *house) {
		h.play()
		h.wantRetained("availability", "online")
		h.cut()
		h.wait(100 * ms)
		h.wantRetained("availability", "offline") // the last will
		h.wait(settle)
		h.wantRetained("availability", "online")
		h.publish(base+"availability", "offline", true) // the will of a connection that the broker has only now given up on
		h.wait(settle)
		h.wantRetained("availability", "online")
		h.stop()
		h.wantRetained("availability", "offline")
	})
}

func TestBrokerThatIsAwayOrRestarts(t *testing.T) {
	inHouse(t, nil, func(h *house) {
		h.isAway = true
		h.play()
		h.wait(5 * time.Second)
		h.wantIn(h.service().Problem, "nothing listens there")
		if count := strings.Count(h.logged(), "nothing listens"); count != 1 || h.service().State != output.Failing {
			t.Errorf("it is %s, and was logged %d times", h.service().State, count)
		}
		for range 2 {
			h.cut()
			h.wait(100 * ms)
			h.change(func() {
				h.isAway = false
				clear(h.retained)
			})
			h.wait(settle)
			h.wantEntities("light")
			h.wantRetained("ha/health", "OK")
			h.send("command", "level -0.25")
		}
		h.wantRed(0.5, 0)
	})
}

func TestStalledBrokerDelaysNothing(t *testing.T) {
	inHouse(t, nil, func(h *house) {
		h.play()
		stall := make(chan struct{})
		defer close(stall)
		h.change(func() { h.stall = stall })
		began := time.Now()
		h.send("command", "level 0.5") // the state that follows cannot be written
		h.wait(11500 * ms)
		h.wantIn(h.service().Problem, "does not answer")
		if count := len(h.framesSince(began.Add(ms))); count != 12*20 {
			t.Errorf("%d frames were sent in 12 s at 20 a second", count)
		}
		h.wait(settle) // it is now waiting to log in
		began = time.Now()
		if h.stop(); time.Since(began) > 0 {
			t.Errorf("the exit took %v", time.Since(began))
		}
	})
	inHouse(t, nil, func(h *house) {
		h.play()
		stall := make(chan struct{})
		defer close(stall)
		h.change(func() { h.stall = stall })
		h.send("command", "level 0.5")
		began := time.Now()
		if h.stop(); time.Since(began) > 750*ms {
			t.Errorf("the exit took %v", time.Since(began))
		}
	})
}

func TestStateIsSentOnChangeAndAtABoundedRate(t *testing.T) {
	inHouse(t, nil, func(h *house) {
		h.play()
		h.wait(11 * time.Second)
		began := time.Now()
		h.wait(20 * time.Second)
		if sent := h.since(began, "#"); len(sent) > 0 {
			t.Errorf("with no change it sent %v", sent)
		}
		began = time.Now()
		for range 200 {
			h.publish(base+"command/level", "-0.001", false)
			h.wait(10 * ms)
		}
		if count := len(h.since(began, base+"state")); count < 9 || count > 11 {
			t.Errorf("the state was sent %d times in 2 s", count)
		}
		h.wait(time.Second)
		h.wantRetained("state", `{"on":true,"show":"show.lua","title":"show.lua","next_show":"","override":"","cue":"","next_cue":"",`+
			`"waiting":false,"paused":false,"blackout":false,"locked":false,"level":0.8,"volume":1,"speed":1,"dims":{},"params":{},"problem":""}`)
		h.wantRetained("meters", `{"fps":20,"amps":{}}`)
	})
}

func TestRetainedCommandsAreIgnored(t *testing.T) {
	inHouse(t, nil, func(h *house) {
		h.publish(base+"command", "level 0.1", true)
		h.publish(base+"command/blackout", "on", true)
		h.publish(base+"light/set", `{"state":"OFF"}`, true)
		h.publish(base+"command/level", strings.Repeat("0", 2<<20), true)
		h.play()
		h.publish(base+"command/blackout", "", true) // as one is cleared
		h.wait(time.Second)
		h.wantRed(1, 0)
		h.wantIn(h.logged(), "retained command")
		if service := h.service(); service.State != output.Working || service.Malformed != 1 || len(h.logins) != 1 {
			t.Errorf("%+v after %d logins", service, len(h.logins))
		}
	})
}

func TestNaturalPayloads(t *testing.T) {
	inHouse(t, []string{"show.lua", controlsShow, "rig.lua", `fixture { name = "tree", layout = strip(1) } mqtt { name = "porch" }`}, func(h *house) {
		h.play()
		for _, c := range []struct{ topic, payload, state string }{
			{"light/set", "OFF", `"on":false`}, {"light/set", "on\n", `"on":true`},
			{"command/level", "50%", `"level":0.5,`}, {"command", "level -10%", `"level":0.4,`}, {"command/level", "101%", `"level":0.4,`},
			{"command/volume", "25%", `"volume":0.25,`}, {"command/dim/tree", "12.5%", `"tree":0.125`},
			{"command/set/tint", "0,255,0", `"tint":"#00ff00"`},
		} {
			h.send(c.topic, c.payload)
			h.wantIn(h.holds(base+"state"), c.state)
		}
	})
}

func TestRefusalsArePublished(t *testing.T) {
	inHouse(t, nil, func(h *house) {
		h.play()
		for _, c := range []struct{ topic, payload, reason string }{
			{"command", "reboot", "there is no command"}, {"command/set/glow", "1", "has no param"}, {"command/set/glow", "1", "has no param"},
			{"command", "save-preset calm", "may not give"}, {"light/set", `{"effect":"fog"}`, "no effect"},
		} {
			began := time.Now()
			h.send(c.topic, c.payload)
			if told := h.since(began, base+"refused"); len(told) != 1 || !strings.Contains(told[0].payload, c.reason) {
				t.Errorf("%+v brought %v", c, told)
			}
		}
		h.wantRetained("refused", "")

		began := time.Now()
		for range 100 {
			h.publish(base+"command", "reboot", false)
		}
		h.wait(time.Second)
		if count := len(h.since(began, base+"refused")); count < 4 || count > 6 {
			t.Errorf("%d were told in a second", count)
		}
		h.wait(10 * time.Second)
		count := 0
		for _, each := range h.since(began, base+"refused") {
			var told struct{ Missed int }
			h.must(json.Unmarshal([]byte(each.payload), &told))
			count += 1 + told.Missed
		}
		if count != 100 {
			t.Errorf("%d of 100 were told or counted", count)
		}
	})
}

func TestBadMessagesAndFloods(t *testing.T) {
	inHouse(t, nil, func(h *house) {
		h.play()
		for _, bad := range [][2]string{
			{"command", "reboot"}, {"command", "\xff"}, {"command", strings.Repeat("go ", 2000)}, {"command/level/1", "1"},
			{"light/set", "BRIGHT"}, {"light/set", `{"brightness":256}`}, {"light/set", `{"effect":"\u001b[2J"}`}, {"ha/nothing/set", "1"},
			{"light/set", `{"color":{"r":255}}`},
		} {
			h.send(bad[0], bad[1])
		}
		if service := h.service(); service.Malformed != 9 || service.Received != 0 || strings.Contains(h.logged(), "\x1b") {
			t.Errorf("%+v\n%q", service, h.logged())
		}
		for range 5000 {
			h.publish(base+"light/set", `{"brightness":1}`, false)
		}
		h.publish(base+"command/speed", "2", false)
		h.wait(3 * time.Second)
		h.wantIn(h.holds(base+"state"), `"speed":2`)
		if received := h.service().Received; received > 501 {
			t.Errorf("%d of a flood were carried out", received)
		}
		h.send("command/level", "0.5")
		h.wantRed(0.5, 0)
	})
}

func TestLaterPlayerYieldsItsName(t *testing.T) {
	inHouse(t, nil, func(first *house) {
		first.play()
		began := time.Now()
		second := newHouse(first.T, first.broker, nil)
		second.play()
		second.wait(12 * time.Second)
		second.wantIn(second.service().Problem, "another ledseq")
		first.send("command", "level 0.5")
		first.wantRed(0.5, 0)
		second.wantRed(1, 0)
		if sent := first.since(began, base+"availability"); len(sent) > 0 {
			t.Errorf("the first player's availability was changed: %v", sent)
		}
		first.stop()
		second.wait(12 * time.Second)
		second.wantRetained("availability", "online")
	})
}

func TestReloadKeepsTheConnection(t *testing.T) {
	inHouse(t, nil, func(h *house) {
		h.play()
		h.send("command", "save-preset calm")
		h.wantIn(h.logged(), "the broker may not give save-preset")
		h.save("rig.lua", rigWith(`commands = { "go" }`))
		h.send("command", "level 0.5")
		h.send("light/set", `{"state":"OFF"}`)
		h.wait(settle)
		h.wantRed(1, 0)
		h.wantEntities("")
		if len(h.logins) != 1 {
			t.Errorf("it logged in %d times", len(h.logins))
		}
		h.save("rig.lua", "fixture { layout = strip(1) }")
		h.wantRetained("availability", "offline")
	})
}

func TestDiscoveryPrefixAndDeniedTopic(t *testing.T) {
	inHouse(t, []string{"rig.lua", rigWith("discovery = false")}, func(h *house) {
		h.play()
		h.send("light/set", `{"brightness":51}`)
		h.wantRed(0.2, 1e-9)
		if sent := append(h.since(time.Time{}, "homeassistant/#"), h.since(time.Time{}, base+"ha/#")...); len(sent) > 0 {
			t.Errorf("with no discovery it sent %v", sent)
		}
		h.change(func() { h.denied = "home/ha/status" })
		h.save("rig.lua", rigWith(`discovery = "home/ha"`))
		h.wantIn(h.holds("home/ha/device/ledseq_porch/config"), `"components"`)
		h.wantIn(h.service().Problem, "does not let ledseq read home/ha/status")
	})
}
