package param

import (
	"testing"
)

func FuzzSet(f *testing.F) {
	for _, seed := range []string{"1.5\r\n", "#f80", "ON", "wild", "NaN"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, kind := range []Kind{Number, Colour, Toggle, Choice} {
			p := Param{Kind: kind, Min: -1, Max: 2, Choices: []string{"calm", "wild"}}
			before := p.String()
			err := p.Set(text)
			after := p.String()
			if err != nil && after != before || !(p.Number >= p.Min && p.Number <= p.Max) || p.Set(after) != nil || p.String() != after {
				t.Errorf("%q makes a %s %s, with error %v", text, kind, after, err)
			}
		}
	})
}
