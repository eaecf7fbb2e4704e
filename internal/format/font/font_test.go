package font

import (
	"bytes"
	"testing"
)

func TestColumnsRunLeftToRightWithTheTopRowInBitZero(t *testing.T) {
	for text, want := range map[string][]byte{
		"":    nil,
		"L!":  {0x7f, 0x40, 0x40, 0x40, 0x40, 0, 0x5f},
		"j":   {0x80, 0x80, 0x7d},
		". .": {0x40, 0, 0, 0, 0, 0x40},
	} {
		if got, missing := Columns(text); !bytes.Equal(got, want) || missing != 0 {
			t.Errorf("%q: got %x, missing %q", text, got, missing)
		}
	}
}

func TestEveryPromisedCharacterHasItsOwnGlyph(t *testing.T) {
	promised, seen := []rune("°£€♥★äöüÄÖÜßéèàçñåø"), map[string]rune{}
	for r := ' '; r <= '~'; r++ {
		promised = append(promised, r)
	}
	for _, r := range promised {
		columns, missing := Columns(string(r))
		if missing != 0 || len(columns) == 0 || len(columns) > 5 {
			t.Errorf("%q is %d wide", r, len(columns))
		}
		if twin, ok := seen[string(columns)]; ok {
			t.Errorf("%q looks like %q", r, twin)
		}
		seen[string(columns)] = r
		if r >= '0' && r <= '9' && len(columns) != 5 {
			t.Errorf("%q would make a clock jitter", r)
		}
	}
}

func TestStandIns(t *testing.T) {
	for text, plain := range map[string]string{
		"Łódź": "Lodz", "ÉÅǾệ": "EAOe", "“it’s” – a—b…": `"it's" - a-b...`,
		"e\u0301q\u0301": "éq", "a\u00a0b": "a b", "❤\ufe0f": "♥",
	} {
		want, _ := Columns(plain)
		if got, missing := Columns(text); !bytes.Equal(got, want) || missing != 0 {
			t.Errorf("%q is not drawn as %q; missing %q", text, plain, missing)
		}
	}
}

func TestTheFirstMissingCharacterIsNamed(t *testing.T) {
	want, _ := Columns("ab")
	for text, first := range map[string]rune{"a日本b": '日', "йab": 'й', "a≠b": '≠', "a\nb": '\n', "ab\xff": '\ufffd', "a\x00b": '␀'} {
		if got, missing := Columns(text); !bytes.Equal(got, want) || missing != first {
			t.Errorf("%q: got %x, missing %q", text, got, missing)
		}
	}
}
