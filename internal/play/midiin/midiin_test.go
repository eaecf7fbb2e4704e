package midiin

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"testing/synctest"
	"time"

	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/protocol/midi"
	"github.com/ledseq/ledseq/output"
	"github.com/ledseq/ledseq/script"
)

// harness is MIDI inputs on a fake clock, with the fake devices "a" and "b". Sending nil unplugs one.
type harness struct {
	*testing.T
	*Inputs
	wires map[string]chan []byte

	mutex sync.Mutex
	notes map[string][]string
}

func withRig(t *testing.T, rig string, test func(h *harness)) {
	synctest.Test(t, func(t *testing.T) {
		commands := make(chan player.Command)
		h := &harness{T: t, wires: map[string]chan []byte{"a": make(chan []byte), "b": make(chan []byte)}, notes: map[string][]string{}}
		h.Inputs = New(commands, h)
		h.receive = h.read
		go func() {
			for c := range commands {
				h.note("commands", strings.TrimSpace(c.Verb+" "+c.Value))
				c.Done <- nil
			}
		}()
		defer close(commands)
		defer h.Close()
		h.play(rig)
		h.taken("log")
		test(h)
	})
}

func (h *harness) read(ctx context.Context, name string, opened func(), handle func(midi.Message, time.Time)) error {
	opened()
	var parser midi.Parser
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case data := <-h.wires[name]:
			if data == nil {
				return errors.New("it has gone")
			}
			parser.Parse(data, func(m midi.Message) { handle(m, time.Now()) })
		}
	}
}

func (h *harness) play(lua string) {
	files := fstest.MapFS{"rig.lua": {Data: []byte("fixture { layout = strip(1) } " + lua)}}
	rig, err := script.LoadRig("rig.lua", script.Options{Files: files})
	if err != nil {
		h.Fatal(err)
	}
	h.Accompany(player.Moment{Playing: player.Act{Stage: &loader.Stage{Rig: rig}}})
	synctest.Wait()
}

func (h *harness) note(kind, line string) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	h.notes[kind] = append(h.notes[kind], line)
}

func (h *harness) Log(line string)   { h.note("log", line) }
func (h *harness) Fault(line string) { h.note("log", line) }

// taken lets things settle, and returns the notes of a kind since it was last asked.
func (h *harness) taken(kind string) string {
	time.Sleep(time.Second / 4)
	h.mutex.Lock()
	defer h.mutex.Unlock()
	defer delete(h.notes, kind)
	return strings.Join(h.notes[kind], "|")
}

// expect sends bytes to the device "a", and checks the commands that they give.
func (h *harness) expect(stream, want string) {
	h.Helper()
	data, err := hex.DecodeString(strings.ReplaceAll(stream, " ", ""))
	if err != nil {
		h.Fatal(err)
	}
	h.wires["a"] <- data
	if got := h.taken("commands"); got != want {
		h.Errorf("%s gives %q, want %q", stream, got, want)
	}
}

// expectLog checks that the log has one line for each text, with that in it.
func (h *harness) expectLog(want ...string) {
	h.Helper()
	lines := strings.FieldsFunc(h.taken("log"), func(r rune) bool { return r == '|' })
	if len(lines) != len(want) {
		h.Fatalf("the log is %q, want %q", lines, want)
	}
	for n, line := range lines {
		if !strings.Contains(line, want[n]) {
			h.Errorf("the log has %q, want %q", line, want[n])
		}
	}
}

func TestSwitches(t *testing.T) {
	withRig(t, `midi { device = "a", ["note 60"] = "go", ["Note 60 ch 2"] = { press = "level 1", release = "level 0" },
		["cc 64"] = "blackout", ["cc 80"] = "next", ["program 0"] = { "back", "tap" }, bend = "pause" }`, func(h *harness) {
		h.expect("90 3C 01 3C 00 80 3C 40", "go")
		h.expect("9F 3C 7F 3C 7F", "go|go") // a drum pad need send no note off
		h.expect("91 3C 7F 81 3C 40", "level 1|level 0")
		h.expect("B0 40 40 40 50 40 7F", "blackout on")
		h.expect("B0 40 7F", "")
		h.expect("B0 40 3F 40 00", "blackout off")
		h.expect("B0 50 7F 50 7F", "next") // this switch has sent no release
		h.expect("B0 50 7F", "next")
		h.expect("B0 50 00 50 7F", "next")
		h.expect("B0 50 7F", "")
		h.expect("C0 00 00", "back|tap|back|tap")
		h.expect("E0 00 70 7F 7F 00 40", "pause on|pause off")
		h.expect("A0 3C 40 D0 40 FE", "")
		h.expectLog()
	})
}

func TestValues(t *testing.T) {
	withRig(t, `midi { device = "a", ["cc 7"] = "level", ["cc 8"] = "set glow", ["cc 9"] = "speed", ["cc 10"] = "preset", ["note 1"] = "dim pars",
		bend = { fader = "speed", min = 0.5, max = 1.5 }, program = "cue", ["note channel 10"] = "trigger" }`, func(h *harness) {
		h.expect("B0 07 7F", "level 1")
		h.expect("B0 07 00", "level 0")
		h.expect("B0 07 40", fmt.Sprint("level ", 64.0/127))
		h.expect("B0 08 7F", "set glow=100%")
		h.expect("B0 09 00", "speed 0.1")
		h.expect("B0 0A 03 0A 00", "preset 3")
		h.expect("90 01 7F", "dim pars=1")
		h.expect("80 01 40", "dim pars=0")
		h.expect("E0 00 00", "speed 0.5")
		h.expect("E0 00 40", "speed 1")
		h.expect("E0 7F 7F", "speed 1.5")
		h.expect("C3 0C", "cue-number 12")
		h.expect("99 24 64 24 00", "macro 36")
		h.expectLog()
	})
}

func TestWhatDoesNothingIsToldOnce(t *testing.T) {
	const rig = `midi { device = "a", channel = 2, ["cc 7"] = "level", ["cc 8 channel 1"] = "go" }`
	withRig(t, rig, func(h *harness) {
		h.expect("B0 07 05 07 06 08 7F B1 07 00 F8 F8 F0 7F 71 02 01 01 F7", "go|level 0")
		h.expectLog(`midi a: nothing is at "cc 7 channel 1", which sent 5`, "clock = true", "show_control = { group = 2 }")
		h.play(rig)
		h.expect("B0 07 05", "")
		h.expectLog("cc 7 channel 1")
		time.Sleep(time.Minute)
		for key := range 128 {
			h.wires["a"] <- []byte{0x90, byte(key), 1}
		}
		if got := strings.Count(h.taken("log"), "nothing is at"); got != 80 {
			t.Errorf("a sweep of the keys logs %d lines, want 80", got)
		}
	})
}

func TestShowControl(t *testing.T) {
	withRig(t, `midi { device = "a", show_control = { id = 1, group = 2 }, ["fader 128"] = "dim pars" }`, func(h *harness) {
		for data, want := range map[string]string{
			"01": "go", "01 00 31": "go", "01 31 32 2E 35": "cue-number 12.5", "01 35 34 00 31 00 32 00": "cue-number 54",
			"04 00 01 04 0C 00 37 35": "cue-number 75,64.5", "04 20 00 00 00 00": "cue-number ,0",
			"02": "pause on", "02 30 2E 30 30 30": "pause on", "03": "pause off", "02 35": "pause-number 5,on", "03 35": "pause-number 5,off",
			"05 37": "standby-number 7", "11": "standby-step +1", "12 31": "standby-step -1",
			"06 7E 03 7F 7F": "level 1", "06 7E 03 00 00 00 00 05 00 00": "level 0", "06 00 01 7F 7F": "dim pars=1",
			"07 02": "macro 2", "08": "blackout on", "09": "blackout off", "0A": "reset",
		} {
			h.expect("F0 7F 01 02 01"+data+"F7", want)
		}
		h.expect("F0 7F 7F 02 7F 01 F7  F0 7F 71 02 01 01 F7", "go|go")
		h.expect("F0 7F 7F 01 01 21 00 00 00 F7  F0 42 40 02 01 01 F7", "") // time code, and a maker's own
		h.expectLog()
		h.expect("F0 7F 02 02 01 01 F7  F0 7F 70 02 01 01 F7  F0 7F 01 02 10 01 F7  F0 7F 01 02 01 0B F7", "")
		h.expectLog("show_control = 2", "group = 1", "format 10", "command 0B")
		h.expect("F0 7F 01 02 01 01 31 41 F7  F0 7F 01 02 01 01 31 90", "")
		h.expectLog(`"1A" is not a number`, "not whole")
		if got := h.Services()[0].Malformed; got != 2 {
			t.Errorf("%d are counted as malformed, want 2", got)
		}
		h.expect("F0 7F 01 02 01 01 33 00 32 F7", "cue-number 3")
		h.expectLog("both list 1 and list 2")

		h.play(`midi { device = "a", show_control = { list = 2 }, ["macro 5"] = "tap" }`)
		h.expect("F0 7F 33 02 01 01 33 00 31 F7  F0 7F 33 02 01 01 34 00 32 F7  F0 7F 33 02 01 01 35 F7", "cue-number 4|cue-number 5")
		h.expect("F0 7F 33 02 01 07 05 F7  F0 7F 33 02 01 07 01 F7", "tap")
		h.expectLog("cue list 1 is ignored", `"macro 1"`)
	})
}

func TestTwoDevices(t *testing.T) {
	const rig = `midi { device = "a", ["note 60"] = "go" } midi { device = "b", ["note 60"] = "back", clock = true }`
	withRig(t, rig, func(h *harness) {
		for range 24 {
			time.Sleep(25 * time.Millisecond)
			h.wires["a"] <- []byte{0xF8, 0xF8}
			h.wires["b"] <- []byte{0xF8}
		}
		synctest.Wait()
		if got := h.Tempo(); math.Abs(got.BPM-100) > 1e-6 || got.Source != "midi" {
			t.Errorf("the tempo is %+v, want 100 from the second device", got)
		}
		h.expectLog("midi a: it sends a clock")
		h.play(rig) // this opens nothing again
		h.wires["b"] <- nil
		h.expect("90 3C 7F", "go")
		h.expectLog("rig.lua:1: it has gone")
		if got := h.Services(); got[0].State != output.Working || got[1].State != output.Failing {
			t.Errorf("the services are %+v, want only the second to fail", got)
		}
		h.wires["b"] <- []byte{0x90, 60, 127}
		if got := h.taken("commands"); got != "back" || h.Tempo().BPM != 0 {
			t.Errorf("once it is plugged in again, there is %q and %+v", got, h.Tempo())
		}
		h.expectLog("midi b is ready")
	})
}

func TestAFrameWithNoMIDIAllocatesNothing(t *testing.T) {
	in := New(nil, nil)
	defer in.Close()
	if got := testing.AllocsPerRun(10, func() { in.Accompany(player.Moment{}); in.Tempo(); in.Services() }); got != 0 {
		t.Errorf("it allocates %g times", got)
	}
}
