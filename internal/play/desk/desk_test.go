package desk

import (
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/ledseq/ledseq/internal/model/param"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/device"
	"github.com/ledseq/ledseq/internal/play/node"
	"github.com/ledseq/ledseq/internal/protocol/packet"
	"github.com/ledseq/ledseq/script"
)

// harness is one dmx_in on a clock of its own, with desks that send 50 times a second.
type harness struct {
	*testing.T
	universe *universe
	now      time.Time
	settings *wiring.DMXIn
	show     *show
	desks    map[byte]*packet.Message
	isFull   bool // the queue takes no fader

	commands, log []string
}

func newHarness(t *testing.T, keys string) *harness {
	h := &harness{T: t, now: time.Unix(1e9, 0), desks: map[byte]*packet.Message{}}
	h.show = &show{file: "a.lua", cues: strings.Fields("one two three four five"), triggers: []string{"flash", "bang"},
		params: map[string]param.Kind{"glow": param.Number, "tint": param.Colour}}
	h.loadRig(keys)
	h.universe = newUniverse(h, func() *wiring.DMXIn { return h.settings }, func() *show { return h.show }, h.now)
	return h
}

func (h *harness) loadRig(keys string) {
	text := `fixture { layout = strip(1) } dmx_in { protocol = "sacn", ` + keys + " }"
	rig, err := script.LoadRig("rig.lua", script.Options{Files: fstest.MapFS{"rig.lua": {Data: []byte(text)}}})
	if err != nil {
		h.Fatal(err)
	}
	h.settings = &rig.Patch.DMXIn[0]
}

func (h *harness) Submit(commands []device.Command) {
	for _, c := range commands {
		h.commands = append(h.commands, strings.TrimSpace(c.Verb+" "+c.Value))
	}
}

func (h *harness) Offer(commands []device.Command) bool {
	if !h.isFull {
		h.Submit(commands)
	}
	return !h.isFull
}

func (h *harness) LogProblem(_, line string) { h.log = append(h.log, line) }

func (h *harness) LogVisit(line string) { h.log = append(h.log, line) }

func (h *harness) pass(seconds float64) {
	for end := h.now.Add(time.Duration(seconds * 1e9)); h.now.Before(end); h.now = h.now.Add(node.TickTime) {
		for id := range byte(3) {
			if m := h.desks[id]; m != nil {
				m.Sequence++
				h.universe.Hear(m, [16]byte{id}, h.now)
			}
		}
		h.universe.Tick(h.now)
	}
}

// set gives a desk new levels. Its priority is 100 plus its number.
func (h *harness) set(desk byte, levels ...byte) {
	if h.desks[desk] == nil {
		h.desks[desk] = &packet.Message{Kind: packet.Levels, Priority: 100 + desk}
	}
	h.desks[desk].Channels = levels
}

// expect lets 3 s pass, and takes the commands since it was last called.
func (h *harness) expect(want string) {
	h.Helper()
	h.pass(3)
	if got := strings.Join(h.commands, "; "); got != want {
		h.Errorf("the commands are %q, want %q", got, want)
	}
	h.commands = nil
}

func (h *harness) move(want string, levels ...byte) {
	h.Helper()
	h.set(0, levels...)
	h.expect(want)
}

func TestEachKindOfChannel(t *testing.T) {
	h := newHarness(t, `[1] = "level", [2] = "set glow", [3] = { colour = "set tint" }, [6] = { fader = "dim pars", fine = true },
		[8] = "blackout", [9] = { fader = "speed", min = 1, max = 2 }, [10] = "standby", [11] = { choices = { "preset calm", { "preset wild 3", "go" } } }`)
	h.move("level 0.2; set glow=40%; set tint=#ff8001; dim pars=0.2; blackout false; speed 2", 51, 102, 255, 128, 1, 0x33, 0x33, 127, 255)
	h.move("blackout true; standby three; preset wild,3; go", 51, 102, 255, 128, 1, 0x33, 0x33, 128, 255, 3, 2)
	h.move("level 1; dim pars=0.000015259021896696422", 255, 102, 255, 128, 1, 0, 1, 200, 255, 3, 2)
}

func TestAFirstFrameSetsStatesAndFiresNothing(t *testing.T) {
	h := newHarness(t, `"go", "trigger", "cue", "level", { press = "trigger bang", release = "back" }, { choices = { { "next", "level +0.1", "preset calm" } } },
		{ fader = "seek", max = 255 }, "set absent"`)
	h.move("level 0; cue two; preset calm", 255, 1, 2, 0, 255, 1, 9, 9)
	h.move("", 0, 0, 2, 0, 0, 0, 9, 9)
	h.move("go; trigger bang; trigger flash; next; level +0.1; preset calm", 255, 1, 2, 0, 255, 1, 9, 9)
	h.move("seek 255; back", 255, 1, 2, 0, 0, 1, 255, 9)
}

func TestARunningCueIsNotRestartedByADeskThatComes(t *testing.T) {
	h := newHarness(t, `"cue"`)
	h.show.runningCue = "two"
	h.move("", 2)
	h.move("", 0)
	h.move("cue two", 2)
}

func TestAStandbyComesBeforeTheGoOfItsFrame(t *testing.T) {
	h := newHarness(t, `"go", "standby"`)
	h.move("", 0)
	h.move("standby four; go", 255, 4)
}

func TestADeskTakesOverFromTimecodeBeforeItPauses(t *testing.T) {
	h := newHarness(t, `"pause", { fader = "speed", min = 1, max = 2 }, "chase"`)
	h.move("chase false; pause true; speed 2", 255, 255, 0)
}

func TestAWaveringFaderPressesOnce(t *testing.T) {
	h := newHarness(t, `"go"`)
	h.move("", 0)
	for _, level := range []byte{126, 129, 127, 130, 125, 140} {
		h.set(0, level)
		h.pass(0.02)
	}
	h.expect("go")
}

func TestACueChannelOnItsWay(t *testing.T) {
	for step, want := range map[float64]string{
		0.02: "cue five", 0.12: "cue five",
		0.4: "cue two; cue five", // nothing tells the first step of a slow fade from a snap
		0.5: "cue two; cue three; cue four; cue five",
	} {
		h := newHarness(t, `"cue"`)
		h.move("cue one", 1)
		for cue := range byte(4) {
			h.set(0, 2+cue)
			h.pass(step)
		}
		h.expect(want)
		h.move("", 6)
		if !strings.Contains(h.log[len(h.log)-1], "channel 1 is at 6, but the show has 5 cues") {
			t.Errorf("the log is %q", h.log)
		}
	}
}

func TestATriggerCanBeBumpedInRhythm(t *testing.T) {
	h := newHarness(t, `"trigger"`)
	h.move("", 0)
	for range 3 {
		h.set(0, 2)
		h.pass(0.2)
		h.set(0, 0)
		h.pass(0.04)
	}
	h.expect("trigger bang; trigger bang; trigger bang")
}

func TestABackupThatIsHeardFirstIsNotObeyed(t *testing.T) {
	h := newHarness(t, `"level", "go"`)
	h.set(0, 255, 0)
	h.pass(1)
	h.set(1, 51, 255)
	h.expect("level 0.2")
	h.set(1, 51, 0)
	h.set(0, 255, 255)
	h.expect("")
	delete(h.desks, 1)
	h.expect("level 1") // and no GO, although its channel has risen
}

func TestHoldingWhenTheDeskGoes(t *testing.T) {
	h := newHarness(t, `"cue", "level", "go"`)
	h.move("level 1; cue two", 2, 255, 0)
	clear(h.desks)
	h.expect("")
	if c := h.universe.Condition(); !c.HasFailed || !strings.Contains(c.Problem, "held") {
		t.Errorf("the condition is %+v", c)
	}
	h.move("", 2, 255, 255)
	h.desks[0].Kind = packet.Terminated
	h.pass(0.02)
	if c := h.universe.Condition(); c.HasFailed || c.IsReceiving {
		t.Errorf("the condition is %+v", c)
	}
	clear(h.desks)
	h.move("cue three", 3, 255, 255)
	clear(h.desks)
	h.pass(70)
	h.move("level 1", 3, 255, 255)
	if got := strings.Count(strings.Join(h.log, "\n"), "a desk is heard"); got != 4 {
		t.Errorf("the log is %q", h.log)
	}
}

func TestADeskThatReturnsFromABlackoutLeavesTheCue(t *testing.T) {
	h := newHarness(t, `"cue", "blackout", lost = "blackout on 1"`)
	h.move("blackout false; cue two", 2, 0)
	clear(h.desks)
	h.expect("blackout on,1")
	h.move("blackout false", 2, 0)
}

func TestAnEditThatMovesCuesIsLogged(t *testing.T) {
	h := newHarness(t, `"cue"`)
	h.show = &show{file: "a.lua", cues: strings.Fields("one new two")}
	h.expect("")
	if len(h.log) != 1 || !strings.Contains(h.log[0], `"two" has moved from 2 to 3`) {
		t.Errorf("the log is %q", h.log)
	}
}

func TestCommandsWhenTheDeskGoes(t *testing.T) {
	h := newHarness(t, `"cue", lost = { "cue one", "blackout on 3" }, found = "lock on"`)
	h.expect("")
	h.move("lock on; cue two", 2)
	clear(h.desks)
	h.expect("cue one; blackout on,3")
	h.move("blackout off; lock on; cue two", 2)
}

func TestAnotherShow(t *testing.T) {
	h := newHarness(t, `"cue", "level", "set glow"`)
	change := func(file string, cues ...string) {
		h.show = &show{file: file, cues: cues, params: map[string]param.Kind{"glow": param.Number}}
	}
	h.move("level 1; set glow=100%; cue two", 2, 255, 255)
	change("a.lua", "one", "two")
	h.expect("")
	change("b.lua", "x", "y")
	h.expect("set glow=100%")
	h.show = &show{}
	h.expect("")
	change("c.lua", "p", "q")
	h.expect("cue q; set glow=100%")
	h.set(0, 1, 255, 255)
	h.pass(0.5)
	change("d.lua", "v", "w")
	h.expect("cue p; cue v; set glow=100%")
}

func TestAReloadSendsOnlyWhatIsNew(t *testing.T) {
	h := newHarness(t, `"cue", "level"`)
	h.move("level 1; cue two", 2, 255, 51, 255)
	h.loadRig(`"cue", "level", "volume", "go"`)
	h.expect("volume 0.2")
}

func TestAFullQueueLosesNoFader(t *testing.T) {
	h := newHarness(t, `"level"`)
	h.isFull = true
	h.move("", 51)
	h.isFull = false
	h.expect("level 0.2")
}

func TestAColourOnOneChannelIsExplained(t *testing.T) {
	h := newHarness(t, `"set tint"`)
	h.move("", 51)
	if !strings.Contains(h.log[len(h.log)-1], `{ colour = "set tint" }`) {
		t.Errorf("the log is %q", h.log)
	}
}
