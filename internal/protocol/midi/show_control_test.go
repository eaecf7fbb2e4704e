package midi

import (
	"math"
	"strings"
	"testing"
)

func TestShowControl(t *testing.T) {
	for data, want := range map[string]ShowControl{
		"01 32 33 35 2E 36 00 33 36 2E 36 00 35 39": {Command: ShowGo, Cue: "235.6", List: "36.6"},
		"01 00 33":             {Command: ShowGo, List: "3"},
		"01 31 00 00":          {Command: ShowGo, Cue: "1"},
		"04 21 02 03 05 32 39": {Command: ShowTimedGo, Fade: 3723.22, Cue: "9"}, // 5.5 frames at 25 a second
		"04 60 40 42 2F 7F":    {Command: ShowTimedGo, Fade: 2.5},               // with flags, and a status
		"04 00 00 05 40 00":    {Command: ShowTimedGo},                          // negative
		"06 7E 03 00 40":       {Command: ShowSet, Number: 510, Value: 8192},
		"07 7F 00":             {Command: ShowFire, Number: 127},
		"11 34":                {Command: ShowStandbyNext, List: "4"},
		"1B 41":                {Command: 0x1B},
	} {
		want.ID, want.Format = 5, Lighting
		got, err := Message{SysEx: fromHex(t, "7F 05 02 01"+data)}.ShowControl()
		got.Fade = math.Round(got.Fade*1000) / 1000
		if err != nil || got != want {
			t.Errorf("%s: got %+v, %v, want %+v", data, got, err, want)
		}
	}
	for _, data := range []string{"", "01 31 20 32", "01 2E", "01 31 00 41", "04 00 00 01 00", "05", "05 00 31", "06 7E 03 00", "07"} {
		if got, err := (Message{SysEx: fromHex(t, "7F 05 02 01"+data)}).ShowControl(); err == nil {
			t.Errorf("%s is read as %+v", data, got)
		}
	}
}

func FuzzShowControl(f *testing.F) {
	f.Add(fromHex(f, "7F 01 02 01 04 21 02 03 05 32 39 2E 35 00 31"))
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := Message{SysEx: data}.ShowControl()
		if err == nil && (strings.Trim(s.Cue+s.List, "0123456789.") != "" || !(s.Fade >= 0 && s.Fade < 33*3600)) {
			t.Errorf("% X is read as %+v", data, s)
		}
	})
}

func FuzzParseAddress(f *testing.F) {
	f.Add("Note 60 ch 2")
	f.Add("fader 510")
	f.Fuzz(func(t *testing.T, text string) {
		if a, cure := ParseAddress(text); cure == "" {
			if again, _ := ParseAddress(a.String()); again != a || a.Channel > 16 || a.Number > MaxWide {
				t.Errorf("%q is read as %+v, and then as %+v", text, a, again)
			}
		}
	})
}
