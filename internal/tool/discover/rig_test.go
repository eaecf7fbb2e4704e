package discover

import (
	"fmt"
	"math/rand/v2"
	"net/netip"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ledseq/ledseq/internal/compute/mdns"
	"github.com/ledseq/ledseq/internal/format/wled"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/protocol/syncpacket"
	"github.com/ledseq/ledseq/internal/text/fault"
)

// load loads a rig as check does.
func load(t *testing.T, rig string) *loader.Stage {
	t.Helper()
	path := filepath.Join(t.TempDir(), "rig.lua")
	if err := os.WriteFile(path, []byte(rig), 0o600); err != nil {
		t.Fatal(err)
	}
	stage, err := loader.Source{Show: path, Rig: path}.LoadRig()
	if err != nil {
		t.Fatalf("%v, in\n%.2000s", err, rig)
	}
	return stage
}

// wledRig returns the rig of a WLED with some settings.
func wledRig(info wled.Info, config wled.Config) string {
	s := newSurvey()
	info.Name = "w"
	s.note(at(1), at(1), func(a *answers) { a.info, a.config = &info, config })
	return s.report().Rig
}

func TestAWLEDsFixtures(t *testing.T) {
	rgb := func(start, count int) wled.Output { return wled.Output{Start: start, Count: count, Part: "WS2812B"} }
	rgbw := func(start, count int) wled.Output {
		return wled.Output{Start: start, Count: count, Part: "SK6812-RGBW", White: true}
	}
	for _, c := range []struct {
		info   wled.Info
		config wled.Config
		want   []string
	}{
		{wled.Info{Count: 30}, wled.Config{Gamma: true}, []string{`strip(30), gamma = 1, output`}},
		{wled.Info{Count: 30, White: true}, wled.Config{}, []string{`strip(30), order = "RGBW", output`}},
		{wled.Info{Count: 30, White: true, AutoWhite: true}, wled.Config{Outputs: []wled.Output{rgbw(0, 30)}}, []string{`"SK6812-RGBW", white_led = false, output`}},
		{wled.Info{Count: 250}, wled.Config{Outputs: []wled.Output{rgb(0, 100), rgb(100, 100), rgb(200, 50)}}, []string{`strip(250), part = "WS2812B", runs = 2, output`}},
		{wled.Info{Count: 30, White: true}, wled.Config{Outputs: []wled.Output{rgb(0, 10), rgbw(10, 20)}}, []string{
			`strip(10), part = "WS2812B", order = "RGBW", white_led = false, output`, `strip(20), part = "SK6812-RGBW", output`,
		}},
		{wled.Info{Count: 40, White: true}, wled.Config{Outputs: []wled.Output{rgb(0, 10), rgbw(15, 25)}}, []string{`strip(40), order = "RGBW", white_led = false, output`}},
		{wled.Info{Count: 13, Width: 4, Height: 3}, wled.Config{Panels: []wled.Panel{{Width: 4, Height: 3, Serpentine: true}}}, []string{
			`matrix { width = 4, height = 3 }, output`, `"w strip", layout = strip(1), output`,
		}},
		{wled.Info{}, wled.Config{Shifted: true}, []string{"strip(50)", "length is not known", "DMX start address to 1"}},
	} {
		rig := wledRig(c.info, c.config)
		for _, want := range c.want {
			if !strings.Contains(rig, want) {
				t.Errorf("%s is not in\n%s", want, rig)
			}
		}
		if stage := load(t, rig); c.info.Count > 0 && stage.Rig.Space.Len() != c.info.Count {
			t.Errorf("there are %d pixels in\n%s", stage.Rig.Space.Len(), rig)
		}
	}
}

// A WLED that does not map live data is sent each panel in the order of its wire.
func TestPanelsAreWiredAsWLEDsAre(t *testing.T) {
	// The cells of a panel of 3 by 2 are "abc" above "def".
	for wire, second := range map[string]wled.Panel{
		"abcdef": {}, "abcfed": {Serpentine: true}, "cbafed": {Right: true}, "defabc": {Bottom: true}, "fedabc": {Bottom: true, Right: true, Serpentine: true},
		"adbecf": {Vertical: true}, "dabefc": {Vertical: true, Bottom: true, Serpentine: true}, "cfebad": {Vertical: true, Right: true, Serpentine: true},
	} {
		second.X, second.Y, second.Width, second.Height = 4, 1, 3, 2
		config := wled.Config{Unmapped: true, Panels: []wled.Panel{{Width: 4, Height: 3}, second}, Outputs: []wled.Output{{Count: 18}}}
		space := load(t, wledRig(wled.Info{Count: 21, Width: 7, Height: 3}, config)).Rig.Space
		got := ""
		for pixel := 12; pixel < space.Len(); pixel++ {
			column := space.Point(pixel).X - space.Point(0).X - 4
			row := space.Point(0).Y - space.Point(pixel).Y - 1
			got += string(rune('a' + 3*row + column))
		}
		if got != wire {
			t.Errorf("%+v is wired %s, and not %s", second, got, wire)
		}
	}
}

func TestAnyWLEDGivesARigThatLoads(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	flip := func() bool { return random.IntN(2) == 0 }
	s := newSurvey()
	for number := range 200 {
		info := wled.Info{Name: "w", Count: random.IntN(9), White: flip(), AutoWhite: flip()}
		if flip() {
			info.Width, info.Height = 1+random.IntN(3), 1+random.IntN(3)
		}
		config := wled.Config{Unmapped: flip(), Gamma: flip()}
		for start := 0; start < info.Count && random.IntN(5) > 0; start += 2 {
			kind := []wled.Output{{}, {White: true}, {Part: "WS2812B"}, {Part: "APA102"}, {Part: "WS2801"}, {Part: "SK6812-RGBW", White: true}}[random.IntN(6)]
			kind.Start, kind.Count = start, 2
			config.Outputs = append(config.Outputs, kind)
		}
		for range random.IntN(3) {
			config.Panels = append(config.Panels, wled.Panel{X: random.IntN(3), Width: 1 + random.IntN(3), Height: 1 + random.IntN(3), Serpentine: flip()})
		}
		s.note(at(number+1), at(number+1), func(a *answers) { a.info, a.config = &info, config })
	}
	if stage := load(t, s.report().Rig); len(stage.Plan.Outputs) != 200 {
		t.Errorf("there are %d outputs", len(stage.Plan.Outputs))
	}
}

func TestWhatARigCannotHoldIsLeftOut(t *testing.T) {
	s := newSurvey()
	s.hearPing(syncpacket.Ping{System: syncpacket.SystemFPP, Ranges: "0-12000002"}.Encode(), at(1))
	s.hearPing(syncpacket.Ping{System: syncpacket.SystemFPP, Ranges: "0-29"}.Encode(), at(2))
	if rig := s.report().Rig; !strings.Contains(rig, "left out") || load(t, rig).Rig.Space.Len() != 10 {
		t.Error(rig)
	}
}

// FuzzNames holds that whatever devices call themselves stays text.
func FuzzNames(f *testing.F) {
	for _, name := range []string{"", "a\nerror('run')", `" .. error("run") .. "\`, "[[", "\x1b[2J\u202e\xff\r", "Küche 灯", "a/b", "50%s", strings.Repeat("\x00", 999)} {
		f.Add(name, "0-29,30-31")
	}
	f.Fuzz(func(t *testing.T, name, ranges string) {
		s := newSurvey()
		s.hearOffer(mdns.Offer{Service: wledService, Sender: at(1), Address: at(1), Host: name + ".local"})
		s.heard[at(1)].info = &wled.Info{Name: name, Version: name, Count: 1}
		s.hearPing(syncpacket.Ping{System: syncpacket.SystemOther, Hostname: name, Hardware: name, Ranges: ranges}.Encode(), at(2))
		s.hearPollReply(pollReply(name, name, 0), at(3))
		s.hearPollReply(pollReply(name, name, 0), at(4))
		rig := s.report().Rig
		for line := range strings.SplitSeq(rig, "\n") {
			if line != fault.Printable(line) || len(line) > 4000 {
				t.Errorf("%q is not printable", line)
			}
		}
		if fixtures := load(t, rig).Rig.Patch.Fixtures; len(fixtures) != 3 {
			t.Errorf("there are %d fixtures in\n%s", len(fixtures), rig)
		}
	})
}

func at(number int) netip.Addr { return netip.MustParseAddr(fmt.Sprint("192.0.2.", number)) }
