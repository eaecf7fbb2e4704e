package font

import (
	"testing"
)

func FuzzColumns(f *testing.F) {
	f.Add("Æsop's e\u0301 ẞ \x00\xff")
	f.Fuzz(func(t *testing.T, text string) {
		if columns, _ := Columns(text); len(columns) > 32*len(text) {
			t.Errorf("%q takes %d columns", text, len(columns))
		}
	})
}
