package homeassistant

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestIDs(t *testing.T) {
	// The hashes are the start of what sha256sum gives.
	for name, want := range map[string]string{"glow_2": "glow_2", "Glow": "glow-f534ed976d", "a b": "a_b-c8687a08aa", "a-b": "a_b-d44362d67d", "": "-e3b0c44298"} {
		if got := idOf(name); got != want {
			t.Errorf("%q has the id %q, want %q", name, got, want)
		}
	}
}

func TestLabels(t *testing.T) {
	long := strings.Repeat("é", 300)
	cut := strings.Repeat("é", 239) + "…"
	got := labelsOf([]string{"none", `"none"`, "Unknown", "", "{{ 1 }}", "a\nb", long, long + "!"})
	want := []string{`"none" (1)`, `"none"`, `"Unknown"`, `""`, "{{ 1 }}", `a\nb`, cut, cut + " (8)"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func FuzzNames(f *testing.F) {
	f.Add("none", `"none"`)
	f.Add("a/+#'}}", "\xff\uffff")
	f.Fuzz(func(t *testing.T, a, b string) {
		if key := (control{Kind: trigger, Name: a}).key(); !keyPattern.MatchString(key) || a != b && idOf(a) == idOf(b) {
			t.Errorf("%q has the key %q", a, key)
		}
		labels := labelsOf([]string{a, b})
		label := labels[0]
		if found, _ := labelFor([]string{a, b}, a); found != label || label == labels[1] {
			t.Errorf("the labels are %q, and the first is found as %q", labels, found)
		}
		if !utf8.ValidString(label) || utf8.RuneCountInString(label) > 255 || strings.TrimSpace(label) == "" || strings.EqualFold(label, "none") {
			t.Errorf("Home Assistant would not take %q", label)
		}
	})
}
