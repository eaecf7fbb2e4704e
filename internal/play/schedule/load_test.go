package schedule

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/script"
)

// faults are schedules, with the line and part of the message of their first error, missing file or warning.
var faults = [][2]string{
	{``, `0: has no slot`},
	{`slot { from = "17:00" }`, `1: slot has no play`},
	{`slot { play = true }`, `1: play = false keeps the lights dark`},
	{"slot {\nplay = 'a',\nform = '17:00' }", `3: did you mean 'from'?`},
	{"slot {\nplay = 'a',\nto = '25:00' }", `3: slot's to is "25:00"; use a time from`},
	{`slot { play = "a", from = 17.30 }`, `1: in quotes`},
	{`slot { play = "a", from = "sunsett-0:15" }`, `1: did you mean 'sunset'?`},
	{`slot { play = "a", from = "sunset-15" }`, `1: as in "sunset-0:15"`},
	{`slot { play = "a", to = "midnight" }`, `1: "24:00" for its end`},
	{"slot {\nplay = 'a',\nto = 'dawn' }", `3: give location { latitude`},
	{`slot { play = "a", days = "mon,wdnesday" }`, `1: has "wdnesday"; did you mean 'wednesday'?`},
	{`slot { play = "a", days = "mon-" }`, `1: name days`},
	{`slot { play = "a", days = {} }`, `1: days has a table`},
	{`slot { play = "a", dates = 12-25 }`, `1: dates has -13; give text in quotes`},
	{"slot { play = 'a', dates = {\n'12-24',\n'25-12' } }", `3: did you mean '12-25'?`},
	{`slot { play = "a", dates = "02-30" }`, `1: February has the days 01 to 29`},
	{`slot { play = "a", dates = "2027-02-29" }`, `1: February 2027 has the days 01 to 28`},
	{`slot { play = "a", dates = "12/25" }`, `1: write the month and day`},
	{`slot { play = "a", dates = "2026-12-01..01-06" }`, `1: year at both ends`},
	{`slot { play = "a", dates = "2026-12-01..2026-01-06" }`, `1: earlier date first`},
	{"location {\ntimezone = 'Europe/Londn' }", `2: did you mean 'Europe/London'?`},
	{`location { timezone = "new york" }`, `1: did you mean 'America/New_York'?`},
	{`location { timezone = "Eurpoe/Paris" }`, `1: did you mean 'Europe/Paris'?`},
	{`location { timezone = "utc" }`, `1: did you mean 'UTC'?`},
	{`location { timezone = "EST" } slot { play = "a" }`, `1: has no summer time; name a city, as in "America/New_York"`},
	{`location { timezone = "Local" }`, `1: name the area and a large city`},
	{`location { timezone = "../../etc/localtime" }`, `1: name the area and a large city`},
	{`location { latitude = 51.5 }`, `1: location has no longitude`},
	{`location { latitude = 151.2, longitude = -33.9 }`, `1: from -90 to 90`},
	{"location {}\nlocation {}", `2: already given`},
	{`location { latitude = 40.7, longitude = 74, timezone = "America/New_York" } slot { from = "dusk", play = "a" }`, `1: negative west of Greenwich`},
	{"slot { play = {\n'a', -- 'huose.lua'\n'b',\n'huose.lua',\n} }", `4: there is no file "huose.lua"; did you mean 'house.lua'?`},
	{"local all = {\n'a',\n'house' }\nslot { play = all }", `3: did you mean 'house.lua'?`},
	{"slot { play = {\n'a',\n{ 'a', fade = 2 } } }", `3: no key 'fade'`},
	{"slot { duration = 2, play = {\n'a',\n{ 'b',\nduration = 0 } } }", `4: the item's duration is 0`},
	{"slot { play = {\n'a',\n{ 'b', set = { tint = { 1, 0, 0 } } } } }", `3: set has a table for "tint"`},
	{`slot { play = { "a", nil, "b" } }`, `1: needs the name of one show`},
	{`slot { play = { "a", "b", shuffle = true } }`, `1: put shuffle after the list's closing brace`},
	{`slot { play = { { "a", "b" } } }`, `1: needs the name of one show`},
	{`slot { play = "rig.lua" }`, `1: is not a show`},
	{`slot { play = "schedule.lua" }`, `1: is not a show`},
	{`for i = 1, 1001 do slot { play = false } end`, `1: over the limit`},
	{`location { latitude = -0.12, longitude = 51.5, timezone = "Europe/London" } slot { from = "dusk", play = "a" }`, `1: not the latitude`},
	{"slot { play = 'a', from = '5pm',\nto = '11:00' }", `2: plays all night, until "11:00" on the next day; for the evening add pm`},
	{`slot { play = "a", from = "17:00", to = "12pm" }`, `1: for midnight write "24:00"`},
	{`layer {}`, `1: it belongs in a show`},
	{`button { pin = 17 }`, `1: put it in rig.lua`},
	{`osc {}`, `1: put it in rig.lua`},
}

func TestFaults(t *testing.T) {
	for _, c := range faults {
		s, err := tryLoad(c[0])
		if err == nil {
			err = cmp.Or(slices.Concat(s.Missing, s.Warnings)...)
		}
		line, want, _ := strings.Cut(c[1], ": ")
		if f := new(fault.Error); !errors.As(err, &f) || fmt.Sprint(f.Line) != line || !strings.Contains(f.Error(), want) {
			t.Errorf("%s\ngot %v", c[0], err)
		}
	}
}

func write(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
}

func TestFilesOnTheDisk(t *testing.T) {
	write(t, map[string]string{"pi/schedule.lua": "saved()", "pi/list.lua": "saved()", "pi/sub/carol/show.lua": "", "common/a.lua": ""})
	drafts := map[string]string{
		"schedule.lua": `print "hello" slot { play = require "list" }`,
		"list.lua":     `return { { "sub\\carol", set = { glow = 0.5, on = true, tint = "red" } }, "later.lua", "../common/a.lua" }`,
	}
	settings := sandbox.Settings{Drafts: func(path string) ([]byte, bool) { return []byte(drafts[filepath.Base(path)]), true }}
	if _, err := Load("pi/schedule.lua", script.Options{Context: sandbox.WithSettings(t.Context(), settings)}); !strings.Contains(fmt.Sprint(err), "leads out of the schedule's folder") {
		t.Errorf("got %v", err)
	}
	settings.Allow = []string{"common"}
	var told []string
	tell := func(text string) { told = append(told, filepath.ToSlash(text)) }
	s, err := Load("pi/schedule.lua", script.Options{Context: sandbox.WithSettings(t.Context(), settings), Read: tell, Print: tell})
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"pi/schedule.lua", "pi/list.lua", "pi/later.lua", "pi/schedule.lua:1: hello"} {
		if !slices.Contains(told, want) {
			t.Errorf("%s is not among %v", want, told)
		}
	}
	carol := s.Slots[0].Items[0]
	if carol.Name != "sub/carol" || filepath.ToSlash(carol.Path) != "pi/sub/carol/show.lua" || !maps.Equal(carol.Set, map[string]string{"glow": "0.5", "on": "true", "tint": "red"}) {
		t.Errorf("got %+v", carol)
	} else if len(s.Missing) != 1 || !s.Slots[0].Items[1].Missing || s.Zone != time.Local {
		t.Errorf("got %v, in %v", s.Missing, s.Zone)
	}
}

func TestIs(t *testing.T) {
	files := map[string]string{
		"schedule.lua": "", "yes.lua": `slot { play = "a" }`, "yes-half-typed.lua": `slot { play = `, "show.lua": `layer { shader = slot }`,
		"own.lua": `slot = 2 require "layers" print(slot)`, "rig.lua": `fixture { position = location }`, "half-typed.lua": `layer { `,
		"yes-module.lua": `require "names" slot { play = input }`, "stack.lua": `stack { look { name = slot } }`,
	}
	write(t, files)
	for name := range files {
		if got := Is(name); got != (name == "schedule.lua" || strings.HasPrefix(name, "yes")) {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestAShowMayHaveTheNameOfASchedule(t *testing.T) {
	const requires = `layer { at = require("schedule").at }`
	for _, c := range []struct {
		schedule, show string
		want           bool
	}{
		{`layer {}`, "", false},
		{`return { at = 1 }`, requires, false},
		{`slot { play = "show.lua" }`, requires, true},
		{`slot {} layer {}`, "", true},
		{`slots {}`, `layer {}`, true},
		{`slot {`, requires, true},
	} {
		write(t, map[string]string{"schedule.lua": c.schedule, "show.lua": c.show})
		if _, found := Find("."); found != c.want || Is("schedule.lua") != c.want {
			t.Errorf("%+v: got %v", c, found)
		}
	}
}

func FuzzLoad(f *testing.F) {
	for _, c := range faults {
		if !strings.Contains(c[0], "timezone") { // their cures are slow
			f.Add(c[0], uint32(1_797_000_000))
		}
	}
	f.Add(`location { latitude = 78, longitude = 15 } slot { from = "dusk-1:00", to = "2am", shuffle = true, crossfade = 9, play = { "a", "blink", { "c", duration = 1 } } }`, uint32(0))
	f.Fuzz(func(t *testing.T, text string, unix uint32) {
		s, err := tryLoad(text)
		if f := new(fault.Error); err != nil && !errors.As(err, &f) {
			t.Fatal(err)
		} else if err != nil {
			return
		}
		now := time.Unix(int64(unix), 0)
		for range 5 {
			turn := s.At(now, length)
			if turn.Start.After(now) || !turn.End.After(now) || turn.Origin.After(turn.Start) || !(turn.Crossfade >= 0) {
				t.Fatalf("at %v: %+v", now, turn)
			}
			now = turn.End
		}
	})
}
