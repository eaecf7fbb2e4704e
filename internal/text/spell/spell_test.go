package spell

import (
	"strings"
	"testing"
)

func TestCure(t *testing.T) {
	known := []string{"length", "fade_in", "at", "NOM67S13IC", "x"}
	const all = "use one of length, fade_in, at, NOM67S13IC, x"
	for word, want := range map[string]string{
		"lengh":                  "did you mean 'length'?",
		"fadein":                 "did you mean 'fade_in'?",
		"ta":                     "did you mean 'at'?",
		"nom67s13":               "did you mean 'NOM67S13IC'?",
		"X":                      "did you mean 'x'?",
		"q":                      all,
		"duration":               all,
		strings.Repeat("é", 500): all,
	} {
		if got := Cure(word, known); got != want {
			t.Errorf("%q: got %q, want %q", word, got, want)
		}
	}
}

func TestAnUnfinishedNameWinsATie(t *testing.T) {
	if got, _ := Nearest("ws2812", []string{"WS2811", "WS2812B", "WS2812B-V5", "WS2815"}); got != "WS2812B" {
		t.Errorf("got %q", got)
	}
}
