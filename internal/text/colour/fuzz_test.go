package colour

import (
	"testing"
)

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"#ff8800", "#F80", "Sky Blue", "#+f8"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		c, ok := Parse(text)
		if again, _ := Parse(Hex(c)); ok && again != c || Cure(text) == "" {
			t.Errorf("%q is %v, and is written as %s", text, c, Hex(c))
		}
	})
}
