package playback

import (
	"strings"
	"testing"
)

func TestFindNumber(t *testing.T) {
	for _, c := range []struct{ names, number, want string }{
		{"12|12.5|13", "12.5", "12.5"},
		{"12|12.5|13", "012.500", "12.5"},
		{"10|100", "10.000", "10"},
		{"0.5|1", ".5", "0.5"},
		{"1.1|1.10", "1.10", "1.10"},
		{"1.1 a|1.10 b", "1.10", "1.10 b"},
		{"1.2.1|1.2.10", "01.2.10", "1.2.10"},
		{"12.5 storm|12.5", "12.5", "12.5"},
		{"12 calm|12.5 storm", "12.5", "12.5 storm"},
		{"LX 7: dawn|Q8|9. dusk", "7", "LX 7: dawn"},
		{"LX 7: dawn|Q8|9. dusk", "8", "Q8"},
		{"LX 7: dawn|Q8|9. dusk", "9", "9. dusk"},
		{"dawn|act 1|1st dusk", "3.000", "1st dusk"},
		{"dawn|2|dusk", "3", "dusk"},
		{"dawn|dusk", "1.5", "no cue numbered 1.5"},
		{"dawn|dusk", "0", "no cue numbered 0"},
		{"dawn|dusk", "3", "no cue numbered 3"},
		{"10 dawn|dusk", "2", "no cue numbered 2"},
		{"12.5 storm|125", "12", "no cue numbered 12"},
		{"5 dawn|5 dusk", "5", `could be "5 dawn" or "5 dusk"`},
	} {
		got, err := FindNumber("cue", strings.Split(c.names, "|"), c.number)
		isRefusal := strings.HasPrefix(c.want, "no cue") || strings.HasPrefix(c.want, "could be")
		if isRefusal && (err == nil || !strings.Contains(err.Error(), c.want)) || !isRefusal && got != c.want {
			t.Errorf("%s among %s: got %q, %v, want %s", c.number, c.names, got, err, c.want)
		}
	}
}

func TestATypedNumberIsACuesOwnBeforeItIsAPlace(t *testing.T) {
	names := []string{"1 preset", "2 day", "5 storm", "5.5 tinted", "10 band"}
	for typed, want := range map[string]int{"5": 2, "5.5": 3, "10": 4, "3": -1, "2 day": 1, "2 da": -1} {
		if got := findCue(names, typed); got != want {
			t.Errorf("cue %s is at index %d, want %d", typed, got, want)
		}
	}
}
