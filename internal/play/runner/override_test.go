package runner

import (
	"strings"
	"testing"
	"time"

	"github.com/ledseq/ledseq/internal/model/command"
)

// evening plays red for 10 s, green for 6 and blue for 4, round and round for an hour.
const evening = `slot { from = "17:00", to = "18:00", play = { "red.lua", "green.lua", "blue.lua" } }`

// order gives an order, and waits until what it starts is 0.1 s old.
func (b *box) order(verb, value string) {
	b.Helper()
	b.do(verb, value)
	b.wait(orderLead + 100*ms)
}

func (b *box) refuses(verb, value, reason string) {
	b.Helper()
	if _, err := b.remote.Do(b.Context(), verb, value); err == nil || !strings.Contains(err.Error(), reason) {
		b.Errorf("%s %s gives %v, want %q", verb, value, err, reason)
	}
}

// plays checks the show, its time and the override.
func (b *box) plays(name string, seconds float64, override string) {
	b.Helper()
	if run := b.status().Programme; run.Show != name || run.Override != override {
		b.Errorf("it plays %q, with the override %q; want %q and %q", run.Show, run.Override, name, override)
	}
	if name == "" {
		b.shows(0, 0, 0)
	} else if b.isAt(seconds); b.last().Title != name {
		b.Errorf("the frame is of %s, want %s", b.last().Title, name)
	}
}

func TestSkip(t *testing.T) {
	inBubble(t, "forward and back, each from its first frame", func(t *testing.T) {
		b := colours(t, "2026-12-21T17:00:03Z", evening).run(".")
		b.order("skip", "")
		b.plays("green.lua", 0.1, "skip")
		for _, f := range b.seen() {
			if f.g == 1 {
				if f.Time > 1e-6 {
					t.Errorf("its first frame is at %g s", f.Time)
				}
				break
			}
		}
		b.wait(7 * time.Second)
		b.plays("blue.lua", 1.1, "skip")
		for _, name := range []string{"green.lua", "red.lua", "blue.lua"} {
			b.order("previous", "")
			b.plays(name, 0.1, "skip")
		}
		if slot := b.status().Programme.Slot; slot.Item != 3 || len(slot.Playlist) != 3 || slot.Line != 1 {
			t.Errorf("the slot is %+v", slot)
		}
	})
	inBubble(t, "outlasts a restart and a clock step, but not resume or the night", func(t *testing.T) {
		b := colours(t, "2026-12-21T17:00:02.82Z", evening).run(".")
		b.order("skip", "") // green starts at 17:00:03, so red at 17:00:13
		b.stop()
		b.setClock("2026-12-21T17:00:15Z")
		b.run(".").wait(100 * ms)
		b.plays("red.lua", 2.2, "skip")
		b.setClock("2026-12-21T17:30:04Z")
		b.wait(300 * ms)
		b.plays("green.lua", 1.3, "skip")
		b.stop()
		b.setClock("2026-12-22T17:00:04Z")
		b.run(".").wait(100 * ms)
		b.plays("red.lua", 4.2, "")
		b.order("skip", "")
		b.order("resume", "")
		b.plays("red.lua", 4.56, "")
		b.run(".").wait(100 * ms)
		b.plays("red.lua", 4.76, "")
	})
	inBubble(t, "is refused where it means nothing", func(t *testing.T) {
		b := colours(t, "2026-12-21T12:00:00Z", evening).run(".")
		b.refuses("skip", "", "no playlist is running")
		b.do("stop", "")
		b.refuses("previous", "", "give 'resume' first")
		b.do("lock", "on")
		b.refuses("resume", "", "locked")
		b.run("red.lua").refuses("skip", "", "one show is run")
	})
}

func TestPlayForNow(t *testing.T) {
	inBubble(t, "until a slot begins, from its top, over a restart", func(t *testing.T) {
		b := colours(t, "2026-12-21T16:59:55Z", evening).run(".")
		b.order(command.PlayForNow, "red.lua")
		b.order("previous", "")
		b.run(".").wait(100 * ms)
		b.plays("red.lua", 0.3, "play")
		b.wait(5340 * ms)
		b.plays("red.lua", 1, "")
	})
	inBubble(t, "not at all after a restart that is past the slot", func(t *testing.T) {
		b := colours(t, "2026-12-21T15:00:00Z", evening).run(".")
		b.order(command.PlayForNow, "white.lua")
		b.stop()
		b.setClock("2026-12-21T19:00:00Z")
		b.run(".").wait(100 * ms)
		b.plays("", 0, "")
	})
	inBubble(t, "until the slot ends, with its closing show", func(t *testing.T) {
		b := colours(t, "2026-12-21T17:59:57.9Z", `slot { from = "17:00", to = "18:00", play = "red.lua", close = "blue.lua" }`).run(".")
		b.order(command.PlayForNow, "white.lua")
		b.wait(2820 * ms)
		b.plays("blue.lua", 1, "")
		b.wait(4 * time.Second)
		b.plays("", 0, "")
	})
	inBubble(t, "until another slot interrupts, or a dark one ends", func(t *testing.T) {
		for _, other := range []string{
			`slot { from = "17:30", to = "17:40", play = "red.lua" }`, `slot { from = "17:20", to = "17:30", play = {} }`,
		} {
			b := colours(t, "2026-12-21T17:29:57.9Z", evening+other).run(".")
			b.order(command.PlayForNow, "white.lua")
			b.wait(2820 * ms)
			b.plays("red.lua", 1, "")
			b.stop()
		}
	})
	inBubble(t, "once, if the show ends first", func(t *testing.T) {
		b := colours(t, "2026-12-21T15:00:00Z", evening).run(".")
		b.order(command.PlayForNow, "blue.lua")
		b.wait(4200 * ms)
		b.plays("", 0, "")
	})
}

func TestPlay(t *testing.T) {
	inBubble(t, "once, and then the playlist from the start of a show", func(t *testing.T) {
		b := colours(t, "2026-12-21T17:00:07Z", evening).run(".")
		b.order("play", "blue.lua")
		b.plays("blue.lua", 0.1, "play")
		b.wait(4 * time.Second)
		b.plays("green.lua", 0.1, "")
		b.run(".").wait(100 * ms)
		b.plays("green.lua", 0.3, "")
	})
	inBubble(t, "but not the same show again", func(t *testing.T) {
		b := colours(t, "2026-12-21T17:00:01Z", evening).run(".")
		b.order("play", "red.lua")
		b.order("skip", "")
		b.plays("green.lua", 0.1, "")
	})
	inBubble(t, "over a slot's end, a clock step and a restart", func(t *testing.T) {
		b := colours(t, "2026-12-21T17:59:58Z", evening).run(".")
		b.order("play", "red.lua")
		b.wait(3 * time.Second)
		b.plays("red.lua", 3.1, "play")
		b.setClock("2026-12-21T20:00:00Z")
		b.wait(time.Second)
		b.plays("red.lua", 4.1, "play")
		b.run(".").wait(100 * ms)
		b.plays("red.lua", 4.3, "play")
		b.wait(6 * time.Second)
		b.plays("", 0, "")
	})
	inBubble(t, "a show with no end plays until told", func(t *testing.T) {
		b := colours(t, "2026-12-21T16:59:50Z", evening).run(".")
		b.order("play", "white.lua")
		b.wait(20 * time.Second)
		b.plays("white.lua", 20.1, "play")
		b.stop()
		b.setClock("2026-12-21T17:00:01Z")
		b.run(".").shows(1, 1, 1)
		b.order("skip", "")
		b.plays("red.lua", 0.1, "")
	})
	inBubble(t, "beside a lone show", func(t *testing.T) {
		b := colours(t, "2026-12-21T12:00:00Z", evening).run("white.lua")
		b.order("play", "blue.lua")
		b.plays("blue.lua", 0.1, "play")
		b.wait(4200 * ms)
		b.shows(1, 1, 1)
	})
	inBubble(t, "a bad name changes nothing", func(t *testing.T) {
		b := colours(t, "2026-12-21T17:00:00Z", evening).run(".")
		b.write("bad.lua", "layer {")
		b.refuses("play", "gren.lua", "did you mean 'green.lua'")
		b.refuses("play", "bad.lua", "bad.lua:1")
		for _, name := range []string{"../red.lua", "/etc/passwd", "rig.lua", "schedule.lua", "", ".state/x.lua"} {
			b.refuses("play", name, "within the show folder")
		}
		b.wait(100 * ms)
		b.plays("red.lua", 0.2, "")
	})
}

func TestStop(t *testing.T) {
	inBubble(t, "until the next slot begins, through a restart with a wrong clock", func(t *testing.T) {
		b := colours(t, "2026-12-21T17:30:00Z", evening).run(".")
		b.order("stop", "")
		b.plays("", 0, "stop")
		if until := b.status().Programme.Until.Format(time.RFC3339); until != "2026-12-22T17:00:00Z" {
			t.Errorf("it is dark until %s", until)
		}
		b.stop()
		for _, clock := range []string{"2026-12-20T17:10:00Z", "2026-12-21T17:40:00Z", "2026-12-22T16:59:58Z"} {
			b.setClock(clock)
			b.run(".").wait(100 * ms)
			b.plays("", 0, "stop")
		}
		b.wait(2 * time.Second)
		b.plays("red.lua", 0.2, "")
	})
	inBubble(t, "a clock that is put right does not end it", func(t *testing.T) {
		b := colours(t, "2026-12-01T17:30:00Z", evening).run(".")
		b.order("stop", "")
		b.setClock("2026-12-21T17:10:00Z")
		b.wait(time.Second)
		b.plays("", 0, "stop")
		b.order("resume", "")
		b.plays("red.lua", 1.18, "")
	})
	inBubble(t, "a lone show stays stopped until resume", func(t *testing.T) {
		b := colours(t, "2026-12-21T12:00:00Z", evening).run("white.lua")
		b.order("stop", "")
		b.stop()
		b.setClock("2027-12-21T12:00:00Z")
		b.run("white.lua").shows(0, 0, 0)
		b.order("resume", "")
		b.shows(1, 1, 1)
	})
}

func TestEditingAPlaylistCutsNoShow(t *testing.T) {
	slot := func(from, list string) string {
		return london + `slot { from = "` + from + `", to = "18:00", play = { ` + list + ` } }`
	}
	for name, c := range map[string]struct{ from, list, next string }{
		"appended":            {"17:00", `"red.lua", "green.lua", "blue.lua"`, "blue.lua"},
		"reordered":           {"17:00", `"green.lua", "blue.lua", "red.lua"`, "blue.lua"},
		"replaced":            {"17:00", `"red.lua", "blue.lua"`, "blue.lua"},
		"removed":             {"17:00", `"red.lua"`, "red.lua"},
		"given another start": {"16:33", `"red.lua", "green.lua"`, "red.lua"},
	} {
		inBubble(t, name, func(t *testing.T) {
			b := colours(t, "2026-12-21T17:26:51Z", "") // the 100th round of 16 s began 11 s ago
			b.write("schedule.lua", slot("17:00", `"red.lua", "green.lua"`))
			b.run(".").save("schedule.lua", slot(c.from, c.list))
			b.wait(time.Second)
			b.plays("green.lua", 2.25, "")
			b.said(1, "playing")
			b.run(".").wait(100 * ms)
			b.plays("green.lua", 2.45, "")
			b.wait(4 * time.Second)
			b.plays(c.next, 0.45, "")
		})
	}
}

func TestHowASlotEnds(t *testing.T) {
	const ending = `slot { from = "17:00", to = "17:00:07", finish = true, open = "blue.lua", close = "green.lua", play = "red.lua" }`
	inBubble(t, "it opens, finishes and closes, also through restarts", func(t *testing.T) {
		b := colours(t, "2026-12-21T17:00:01Z", ending).run(".")
		b.wait(100 * ms)
		b.plays("blue.lua", 1.2, "")
		b.wait(8 * time.Second)
		b.plays("red.lua", 5.2, "")
		b.run(".").wait(100 * ms)
		b.plays("red.lua", 5.4, "")
		b.wait(6 * time.Second)
		b.run(".").wait(100 * ms)
		b.plays("green.lua", 1.6, "")
		b.wait(5 * time.Second)
		b.plays("", 0, "")
	})
	inBubble(t, "skip hurries that, and the next slot waits and starts from its top", func(t *testing.T) {
		b := colours(t, "2026-12-21T17:00:06Z", ending+` slot { from = "17:00:07", play = { "blue.lua", "red.lua" } }`).run(".")
		b.wait(3 * time.Second)
		b.order("skip", "")
		b.plays("green.lua", 0.1, "skip")
		b.wait(6 * time.Second)
		b.plays("blue.lua", 0.1, "")
	})
	inBubble(t, "a dark slot lets it finish, but a later show interrupts on time", func(t *testing.T) {
		const long = `slot { from = "17:00", finish = true, play = "red.lua" } `
		b := colours(t, "2026-12-21T17:00:01Z", long+`slot { from = "17:00:03", play = false }`).run(".")
		b.wait(8 * time.Second)
		b.plays("red.lua", 9.1, "")
		b.wait(1100 * ms)
		b.plays("", 0, "")
		b.stop()
		b = colours(t, "2026-12-21T17:00:01Z", long+`slot { from = "17:00:03", play = "green.lua" }`).run(".")
		b.wait(2100 * ms)
		b.plays("green.lua", 0.2, "")
	})
	inBubble(t, "its level multiplies the operator's, and can be edited live", func(t *testing.T) {
		const dim = `slot { from = "17:00", level = 0.5, play = "white.lua" }`
		b := colours(t, "2026-12-21T17:00:01Z", dim).run(".")
		b.order("level", "0.5")
		b.shows(0.25, 0.25, 0.25)
		b.save("schedule.lua", london+strings.Replace(dim, "0.5", "0.8", 1))
		b.shows(0.4, 0.4, 0.4)
		b.said(1, "playing")
		b.order("play", "red.lua")
		b.shows(0.4, 0, 0)
	})
}
