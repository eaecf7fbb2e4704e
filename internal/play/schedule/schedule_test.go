package schedule

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/ledseq/ledseq/script"
)

const london = `location { latitude = 51.5, longitude = -0.12, timezone = "Europe/London" }` + "\n"

// lengths are those of the tests' shows. Any other is broken.
var lengths = map[string]float64{"a": 60, "b": 120, "c": 180, "d": 240, "blink": 1e-6, "endless": math.Inf(1)}

func length(item *Item) (float64, bool) {
	seconds, ok := lengths[item.Name]
	return seconds, ok
}

func tryLoad(text string) (*Schedule, error) {
	files := fstest.MapFS{"schedule.lua": {Data: []byte(text)}, "broken": {}, "house.lua": {}, "rig.lua": {}, "carol/show.lua": {}}
	for name := range lengths {
		files[name] = &fstest.MapFile{}
	}
	return Load("schedule.lua", script.Options{Files: files})
}

func load(t testing.TB, text string) *Schedule {
	t.Helper()
	s, err := tryLoad(text)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

const stamp = "2006-01-02 15:04:05Z07"

func moment(t testing.TB, text string) time.Time {
	t.Helper()
	at, err := time.Parse(stamp, text)
	if err != nil {
		t.Fatal(err)
	}
	return at
}

// describe gives "start name", then any "+seconds into the show", "~crossfade" and "loop".
func describe(turn Turn, layout string) string {
	text := turn.Start.Format(layout) + " dark"
	if turn.Item != nil {
		text = turn.Start.Format(layout) + " " + turn.Item.Name
		if !turn.Start.Equal(turn.Origin) {
			text += fmt.Sprint(" +", turn.Start.Sub(turn.Origin).Seconds())
		}
	}
	if turn.Crossfade != 0 {
		text += fmt.Sprint(" ~", turn.Crossfade)
	}
	if turn.Loop {
		text += " loop"
	}
	return text
}

// expect checks the turns that follow the one that a time is in.
func expect(t *testing.T, s *Schedule, after, layout, want string) {
	t.Helper()
	var got []string
	turn := s.At(moment(t, after), length)
	for range strings.Split(want, ", ") {
		turn = s.At(turn.End, length)
		got = append(got, describe(turn, layout))
		if late := s.At(turn.End.Add(-1), length); late != turn && (late.Item != nil || turn.Item != nil) { // a long dark moves its limits
			t.Errorf("%s has changed by its end", describe(turn, layout))
		}
	}
	if got := strings.Join(got, ", "); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestPlaylists(t *testing.T) {
	const evening = `slot { from = "18:00", to = "18:07", `
	for name, c := range map[string][2]string{
		"repeats":   {evening + `play = { "a", "b" } }`, "00:00 a, 01:00 b, 03:00 a, 04:00 b, 06:00 a, 07:00 dark"},
		"lone":      {evening + `play = "a", crossfade = 3 }`, "00:00 a ~3 loop, 07:00 dark ~3"},
		"skips":     {evening + `play = { "broken", "c", "broken", "d" } }`, "00:00 c, 03:00 d, 07:00 dark"},
		"left lone": {evening + `play = { "broken", "b" } }`, "00:00 b loop, 07:00 dark"},
		"endless":   {evening + `play = { "a", "endless", "b" } }`, "00:00 a, 01:00 endless, 07:00 dark"},
		"durations": {evening + `duration = 150, play = { "a", { "endless", duration = "0:30" }, "d" } }`, "00:00 a loop, 02:30 endless, 03:00 d, 05:30 a loop, 07:00 dark"},
		"overlaps":  {evening + `crossfade = 10, play = { { "c", crossfade = 20 }, "b" } }`, "00:00 c ~10, 02:50 b ~10, 04:30 c ~20, 07:00 dark ~10"},
		"by halves": {evening + `play = { "d", { "a", crossfade = 100 } } }`, "00:00 d, 03:30 a ~30, 04:30 d, 07:00 dark"},
		"resumes": {
			evening + `crossfade = 2, play = { "c", "d" } } slot { from = "18:01", to = "18:04", crossfade = 5, play = "endless" }`,
			"00:00 c ~2, 01:00 endless ~5, 04:00 d +62 ~2, 06:56 c ~2, 07:00 dark ~2",
		},
		"resumes on an item": {
			evening + `crossfade = 2, play = { "a", { "d", crossfade = 0 } } } slot { from = "18:00:30", to = "18:01", play = "endless" }`,
			"00:00 a ~2, 00:30 endless, 01:00 d ~2",
		},
		"yields":    {evening + `play = "endless" } slot { from = "18:01", to = "18:04", play = "broken" }`, "00:00 endless, 07:00 dark"},
		"kept dark": {evening + `play = "endless", crossfade = 2 } slot { from = "18:01", to = "18:04", play = {} }`, "00:00 endless ~2, 01:00 dark ~2, 04:00 endless +240 ~2"},
		"own fade":  {evening + `play = "endless" } slot { from = "18:01", to = "18:09", play = false, crossfade = 9 }`, "00:00 endless, 01:00 dark ~9, 00:00 endless"},
	} {
		t.Run(name, func(t *testing.T) { expect(t, load(t, london+c[0]), "2026-12-21 12:00:00Z", "04:05", c[1]) })
	}
}

func TestClockSteps(t *testing.T) {
	s := load(t, london+`slot { from = "18:00", to = "1:00", play = { "a", "b" } }`)
	for _, step := range [][2]string{
		{"1970-01-01 00:00:05Z", "1970-01-01 01:00:00 dark"}, // a Pi with no clock, when Britain kept +01 all year
		{"2026-12-21 20:01:30Z", "2026-12-21 20:01:00 b"},
		{"2026-12-21 18:00:59Z", "2026-12-21 18:00:00 a"},
		{"2027-06-30 23:59:59Z", "2027-07-01 00:58:00 b"},
		{"2026-12-22 00:00:00Z", "2026-12-22 00:00:00 a"},
		{"2026-12-21 17:59:59Z", "2026-12-21 01:00:00 dark"},
		{"2099-12-31 18:02:59Z", "2099-12-31 18:01:00 b"},
	} {
		if got := describe(s.At(moment(t, step[0]), length), time.DateTime); got != step[1] {
			t.Errorf("at %s: got %s", step[0], got)
		}
	}
}

func TestOnlyNeededShowsAreAskedFor(t *testing.T) {
	s := load(t, london+`slot { play = "a" } slot { from = "18:00", to = "20:00", play = { "b", "c" } } slot { from = "19:00", to = "19:30", play = "d" }`)
	s.At(moment(t, "2026-12-21 18:30:00Z"), func(item *Item) (float64, bool) {
		if item.Pos.Line != 2 || item.Name != "b" && item.Name != "c" {
			t.Errorf("it asks for %s", item.Name)
		}
		return length(item)
	})
}

func TestShuffle(t *testing.T) {
	for _, names := range []string{"ab", "abc", "abcd"} {
		text := london + fmt.Sprintf(`slot { shuffle = true, crossfade = 0.2, play = { "%s" } }`, strings.Join(strings.Split(names, ""), `", "`))
		short := func(item *Item) (float64, bool) { return lengths[item.Name] / 600, true }
		played := func(day string, turns int) (order string) {
			s, now := load(t, text), moment(t, day+" 00:00:00Z")
			for range turns {
				turn := s.At(now, short)
				if !turn.Start.Equal(now) {
					t.Fatalf("%s: the turn at %v starts at %v", names, now, turn.Start)
				}
				order, now = order+turn.Item.Name, turn.End
			}
			return order
		}
		order, rounds := played("2026-12-21", cycleTurns+40), map[string]bool{}
		for round := range slices.Chunk([]byte(order), len(names)) {
			rounds[string(round)] = true
			if string(slices.Sorted(slices.Values(round))) != names {
				t.Fatalf("a round is %s", round)
			}
		}
		if len(slices.Compact([]byte(order))) != len(order) {
			t.Errorf("%s: a show plays twice running", names)
		} else if !strings.HasPrefix(order, played("2026-12-21", 40)) {
			t.Errorf("%s: a restart finds another order", names)
		} else if want := map[int]int{2: 1, 3: 6, 4: 24}[len(names)]; len(rounds) != want {
			t.Errorf("%s: there are %d orders", names, len(rounds))
		} else if len(names) > 2 && strings.HasPrefix(order, played("2026-12-22", 40)) {
			t.Errorf("%s: the next day has the same order", names)
		}
	}
}

func BenchmarkAt(b *testing.B) {
	for name, text := range map[string]string{
		"usual":       `for i = 1, 10 do slot { from = "sunset", to = "24:00", play = { "a", "b", "c" }, shuffle = true } end`,
		"tiny, late":  `slot { play = { "blink", "blink", "blink" }, shuffle = true }`,
		"1,000 slots": `for i = 1, 1000 do slot { from = "sunset", to = "23:00", play = "a" } end`,
	} {
		s, now := load(b, london+text), moment(b, "2026-12-21 23:59:00Z")
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				s.At(now, length)
			}
		})
	}
}

func TestIdleSlots(t *testing.T) {
	for text, want := range map[string]string{
		`slot { play = "a", dates = "2025-12-25" }`:                                              "dates are past",
		`slot { play = "a", dates = "2026-12-25", days = "mon" }`:                                "none of its days",
		`slot { play = "a", dates = "02-29", days = "sun" }`:                                     "",
		`slot { play = "a", dates = "2099-01-01" }`:                                              "",
		`slot { play = "a", from = "22:00", to = "sunset" }`:                                     "end before it starts",
		`slot { play = "a", from = "21:00", to = "sunset" }`:                                     "",
		`slot { play = "a", from = "22:00", to = "2:00" } slot { play = false }`:                 "later slots always win",
		`slot { play = "a" } slot { play = "b", to = "9am" } slot { play = "c", from = "9am" }`:  "later slots always win",
		`slot { play = "a" } slot { play = "b", to = "9am" } slot { play = "c", from = "9:01" }`: "",
		`slot { play = "a" } slot { play = "b", dates = "03-01..02-28" }`:                        "",
	} {
		got := load(t, london+text).Idle(dateFor(2026, 12, 21))
		if (want == "") != (len(got) == 0) || len(got) > 1 || !strings.Contains(fmt.Sprint(got), want) {
			t.Errorf("%s: got %v", text, got)
		}
	}
}
