package param

import "testing"

func TestSet(t *testing.T) {
	for kind, texts := range map[Kind]map[string]string{ // with "" for one that is refused
		Number: {"1.5\r\n": "1.5", "-1": "-1", "2e0": "2", "2.1": "", "NaN": "", "inf": "", "": "", "1,5": ""},
		Colour: {"#f80": "#ff8800", "ff8800": "#ff8800", "Red": "#ff0000", "": "", "reddish": ""},
		Toggle: {"ON": "true", "1": "true", "no": "false", "2": "", "": ""},
		Choice: {"wild": "wild", "1": "", "": ""},
	} {
		for text, want := range texts {
			p := Param{Kind: kind, Min: -1, Max: 2, Choices: []string{"calm", "wild"}}
			before := p.String()
			if err := p.Set(text); want == "" && (err == nil || p.String() != before) || want != "" && (err != nil || p.String() != want) {
				t.Errorf("a %s set to %q: %s, %v", kind, text, &p, err)
			}
		}
	}
}
