package colour

import (
	"strings"
	"testing"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"#ff8800": "#ff8800", "#F80": "#ff8800", "orange": "#ffa500", "Sky Blue": "#87ceeb",
		"": "", "#": "", "#ff88": "", "#ff880000": "", "#+f8": "", "#f_8": "", "ff8800": "", "#ggg": "",
	} {
		if got, ok := Parse(text); ok != (want != "") || ok && Hex(got) != want {
			t.Errorf("%q: got %v, %v", text, got, ok)
		}
	}
}

func TestPalettesAreColours(t *testing.T) {
	for name, list := range palettes {
		for text := range strings.FieldsSeq(strings.TrimSuffix(list, " +")) {
			if _, ok := Parse(text); !ok {
				t.Errorf("%s has %q", name, text)
			}
		}
	}
}
