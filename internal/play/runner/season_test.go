package runner

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

// late is a show of one colour, which fails from some time on.
func late(settings, colour string, from float64) string {
	return fmt.Sprintf("show { fps = 20, %s }\nlayer { shader = function(p, t) if t >= %g then error('late ' .. t) end return %s end }", settings, from, colour)
}

// sequence is an uncompressed FSEQ 2.0 at 20 fps, with the first of 1,000 pixels lit.
func sequence(frames int, red, green, blue byte) string {
	const channels = 3000
	head := binary.LittleEndian.AppendUint32([]byte("PSEQ\x20\x00\x00\x02\x20\x00"), channels)
	head = append(binary.LittleEndian.AppendUint32(head, uint32(frames)), 50)
	head = append(head, make([]byte, 32-len(head))...)
	return string(head) + strings.Repeat(string(append([]byte{red, green, blue}, make([]byte, channels-3)...)), frames)
}

// song is a silent WAV, of 8,000 bytes a second.
func song(seconds uint32) string {
	head := binary.LittleEndian.AppendUint32([]byte("RIFF"), 36+8000*seconds)
	head = append(head, "WAVEfmt \x10\x00\x00\x00\x01\x00\x01\x00\x40\x1f\x00\x00\x40\x1f\x00\x00\x01\x00\x08\x00data"...)
	return string(binary.LittleEndian.AppendUint32(head, 8000*seconds)) + strings.Repeat("\x80", int(8000*seconds))
}

// copySlowly writes over a file in 40 steps, which take 6 s.
func (b *box) copySlowly(name, data string) {
	for part := range 40 {
		b.save(name, data[:len(data)*(part+1)/40])
	}
}

// changes counts the frames that differ in colour from the one before, over a while.
func (b *box) changes(span time.Duration) (count int) {
	b.locked(func() { b.frames = b.frames[len(b.frames)-1:] })
	b.wait(span)
	b.locked(func() {
		for k, f := range b.frames[1:] {
			if was := b.frames[k]; f.r != was.r || f.g != was.g || f.b != was.b {
				count++
			}
		}
	})
	return count
}

func TestAClipThatFails(t *testing.T) {
	inBubble(t, "is tried again", func(t *testing.T) {
		b := newBox(t, "show.lua", plain("", "math.abs(t - 3) < 0.1 and error('hiccup') or 1, 0, 0")).run(".")
		b.wait(4 * time.Second)
		b.shows(0, 0, 0)
		b.wait(2 * time.Second)
		b.shows(1, 0, 0)
		b.isAt(6.1)
	})
	inBubble(t, "is logged once", func(t *testing.T) {
		b := colours(t, "2026-12-21T17:00:00Z", `slot { from = "17:00", play = { "bad.lua", "green.lua" } }`)
		b.write("bad.lua", late("length = 9", "1, 0, 0", 3))
		b.run(".").wait(time.Minute)
		b.said(1, "late")
		b.said(0, "reloaded")
	})
	inBubble(t, "as it fades out is not the good one", func(t *testing.T) {
		b := colours(t, "2026-12-21T17:00:00Z", `slot { from = "17:00", crossfade = 2, play = { "red.lua", "green.lua" } }`).run(".")
		b.wait(3 * time.Second)
		b.save("red.lua", late("length = 10", "0, 0, 1", 9))
		b.wait(13 * time.Second)
		b.shows(1, 0, 0)
		b.said(1, "late")
	})
	inBubble(t, "in two edits running", func(t *testing.T) {
		b := newBox(t, "show.lua", plain("length = 20", "1, 0, 0")).run(".")
		for _, colour := range []string{"0, 1, 0", "0, 0, 1"} {
			b.wait(3 * time.Second)
			b.save("show.lua", late("length = 20", colour, 10))
		}
		if b.wait(10 * time.Second); b.changes(time.Minute) != 0 {
			t.Errorf("it never settles: %q", b.log)
		}
		b.shows(1, 0, 0)
		b.write("show.lua", "layer {")
		b.run(".").shows(1, 0, 0)
	})
	inBubble(t, "after many good passes brings no old version back", func(t *testing.T) {
		b := newBox(t, "show.lua", plain("length = 10", "1, 0, 0")).run(".")
		b.wait(3 * time.Second)
		b.save("show.lua", "local n = 0 "+plain("length = 10", "(function() n = n + 1 return n > 1500 and error('hiccup') or 0 end)(), 1, 0"))
		b.wait(85 * time.Second)
		b.said(1, "hiccup")
		b.shows(0, 1, 0)
	})
	inBubble(t, "for an operator's value gets its default again", func(t *testing.T) {
		b := newBox(t, "show.lua", `local n, glow = param { name = "n", default = 1, min = 1, max = 9 }, param { name = "glow", default = 1 } `+
			plain("", "({ 1, 1 })[n()] * glow(), 0, 0")).run(".")
		b.do("set", "glow=0.5")
		b.do("set", "n=7")
		b.wait(3 * time.Second)
		b.shows(0.5, 0, 0)
		b.run(".").shows(0.5, 0, 0)
	})
}

func TestAShortTurnIsKept(t *testing.T) {
	inBubble(t, "", func(t *testing.T) {
		b := colours(t, "2026-12-21T17:00:00Z", `slot { from = "17:00", duration = 1, play = { "red.lua", "green.lua" } }`).run(".")
		b.wait(4 * time.Second)
		b.write("red.lua", "layer {")
		b.run(".").shows(1, 0, 0)
	})
}

func TestAShaderThatRequiresAModule(t *testing.T) { // which it does on the frame loop, so this is for -race
	inBubble(t, "", func(t *testing.T) {
		b := newBox(t, "show.lua", plain("", "require('m' .. math.floor(t * 10)), 0, 0"))
		for k := range 50 {
			b.write(fmt.Sprintf("m%d.lua", k), "return 1")
		}
		b.adjust = func(o *Options) { o.Source.Drafts = func(string) ([]byte, bool) { return nil, false } }
		b.run(".")
		for range 100 {
			b.remote.Reload()
			time.Sleep(30 * ms)
		}
		b.shows(1, 0, 0)
	})
}

func TestRigsThatDoNotServe(t *testing.T) {
	absent := strings.Replace(oneLED, "{}", `{ port = "SPI1.0" }`, 1)
	inBubble(t, "a missing device leaves the last good rig in peace", func(t *testing.T) {
		b := newBox(t, "show.lua", plain("", "1, 0, 0")).run(".")
		b.wait(3 * time.Second)
		b.save("rig.lua", absent)
		b.wait(time.Minute)
		b.said(0, "reloaded")
	})
	inBubble(t, "and the shows on other rigs", func(t *testing.T) {
		b := colours(t, "2026-12-21T17:00:00Z", `slot { from = "17:00", play = { "a", "b" } }`)
		b.write("rig.lua", removed)
		b.write("a/rig.lua", oneLED)
		b.write("a/show.lua", plain("length = 7", "1, 0, 0"))
		b.write("b/rig.lua", absent)
		b.write("b/show.lua", plain("length = 3", "0, 1, 0"))
		b.run(".").wait(10 * time.Second)
		b.locked(func() { b.log = nil })
		b.wait(2 * time.Minute)
		b.said(0, "playing")
		b.said(0, "reloaded")
	})
	inBubble(t, "a show that needs the old rig does not bring it back", func(t *testing.T) {
		b := colours(t, "2026-12-21T17:00:00Z", `slot { from = "17:00", play = { "red.lua", "arch.lua" } }`)
		b.write("rig.lua", strings.Replace(oneLED, "gamma", `name = "arch", gamma`, 1))
		b.write("arch.lua", `show { length = 5, fps = 20 } layer { on = "arch", shader = function() return 1, 0, 0 end }`)
		b.run(".").wait(3 * time.Second)
		b.save("rig.lua", strings.Replace(oneLED, "gamma", `name = "gate", gain = 3, gamma`, 1))
		b.wait(3 * time.Second)
		for range 40 {
			if b.wait(time.Second); b.onWire() != "e30000ff" {
				t.Fatalf("the LED gets %s; the log is %q", b.onWire(), b.log)
			}
		}
	})
}

func TestSlowCopies(t *testing.T) {
	const slots = `slot { play = "white.lua" } slot { from = "17:00", play = "carol.lua" }`
	inBubble(t, "of a sequence", func(t *testing.T) {
		b := colours(t, "2026-12-21T17:00:00Z", slots)
		b.write("carol.lua", `show { fps = 20 } layer { clip { sequence = "carol.fseq" } }`)
		b.write("carol.fseq", sequence(600, 255, 0, 0))
		b.run(".").shows(1, 0, 0)
		b.copySlowly("carol.fseq", sequence(600, 0, 255, 0))
		b.wait(2 * time.Second)
		if b.shows(0, 1, 0); len(b.lines()) > 10 {
			t.Errorf("the log has %d lines", len(b.log))
		}
		b.save("carol.fseq", sequence(600, 0, 0, 255)[:9000]) // and there it stops
		b.wait(40 * time.Second)
		b.shows(1, 1, 1)
	})
	inBubble(t, "of a song", func(t *testing.T) {
		b := colours(t, "2026-12-21T17:00:00Z", slots)
		b.write("carol.lua", plain(`audio = "carol.wav"`, "1, 0, 0"))
		b.write("carol.wav", song(60))
		b.run(".").copySlowly("carol.wav", song(80))
		b.wait(2 * time.Second)
		if b.said(1, "reloaded"); b.last().Length != 80 {
			t.Errorf("it lasts %g s", b.last().Length)
		}
	})
}

func TestASequenceIsNotKept(t *testing.T) {
	inBubble(t, "", func(t *testing.T) {
		b := newBox(t, "carol.fseq", sequence(2, 255, 0, 0)).run("carol.fseq")
		b.wait(3 * time.Second)
		b.stop()
		if kept, _ := filepath.Glob(filepath.Join(b.folder, ".state", "*", "*")); len(kept) != 1 || !strings.HasPrefix(filepath.Base(kept[0]), "rig.lua") {
			t.Errorf("the state has %q", kept)
		}
	})
}

func TestAFolderThatGoesAndComesBack(t *testing.T) {
	for name, files := range map[string][]string{
		"a schedule":  {"schedule.lua", `slot { play = "a" }`, "a/show.lua"},
		"a lone show": {"show.lua"},
	} {
		inBubble(t, name, func(t *testing.T) {
			b := newBox(t)
			restore := func(colour string) {
				all := append(append([]string{"rig.lua", oneLED}, files...), plain("", colour))
				for k := len(all) - 2; k >= 0; k -= 2 {
					b.save("stick/"+all[k], all[k+1])
				}
			}
			restore("1, 0, 0")
			b.run("stick").wait(3 * time.Second)
			b.must(os.RemoveAll(filepath.Join(b.folder, "stick")))
			if b.run("stick"); b.onWire() != "e80000ff" {
				t.Errorf("the LED gets %s; the log is %q", b.onWire(), b.log)
			}
			restore("0, 1, 0")
			b.wait(3 * time.Second)
			if b.shows(0, 1, 0); len(b.status().Errors) > 0 {
				t.Errorf("the status has %v", b.status().Errors)
			}
		})
	}
}

func TestTheWorkingFolderGoesAndComesBack(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("it cannot be removed there")
	}
	inBubble(t, "", func(t *testing.T) {
		b := newBox(t)
		restore := func(colour string) {
			b.write("stick/rig.lua", oneLED)
			b.write("stick/schedule.lua", `slot { duration = 1, play = { "a.lua", "a.lua" } }`)
			b.write("stick/a.lua", plain("", colour))
		}
		restore("1, 0, 0")
		t.Chdir(filepath.Join(b.folder, "stick"))
		b.adjust = func(o *Options) { o.Source.Show = "schedule.lua" }
		b.run("stick").wait(3 * time.Second)
		b.must(os.RemoveAll(filepath.Join(b.folder, "stick")))
		if b.wait(5 * time.Second); b.onWire() != "e80000ff" {
			t.Errorf("the LED gets %s; the log is %q", b.onWire(), b.lines())
		}
		restore("0, 1, 0")
		b.wait(20 * time.Second)
		b.shows(0, 1, 0)
	})
}

func TestEveryShowBreaksAndIsMended(t *testing.T) {
	inBubble(t, "", func(t *testing.T) {
		b := colours(t, "2026-12-21T17:00:00Z", `slot { from = "17:00", play = { "red.lua", "green.lua" } }`)
		b.write("rig.lua", "fixture {")
		b.run(".").wait(time.Minute)
		if b.shows(0, 0, 0); len(b.status().Errors) != 1 {
			t.Errorf("the status has %v", b.status().Errors)
		}
		b.save("rig.lua", oneLED)
		b.shows(0, 1, 0)
	})
}

func TestAHoldGoesWithItsTurn(t *testing.T) {
	inBubble(t, "", func(t *testing.T) {
		b := colours(t, "2026-12-21T17:00:00Z", `slot { from = "17:00", play = { "held.lua", "green.lua" } }`)
		b.write("held.lua", plain("length = 5, loop = false", "c.time / 10, 0, 0")+` cue { at = 2, hold = true }`)
		b.run(".").wait(4 * time.Second)
		b.shows(0.2, 0, 0)
		b.wait(time.Second)
		b.shows(0, 1, 0)
	})
}
