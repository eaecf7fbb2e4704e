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

func TestPercentageIsAFadersPosition(t *testing.T) {
	number := Param{Kind: Number, Min: 10, Max: 50}
	choice := Param{Kind: Choice, Choices: []string{"a", "b", "c", "10%"}}
	for _, each := range []struct {
		param      Param
		text, want string
	}{
		{number, "0%", "10"}, {number, "25%", "20"}, {number, "100%", "50"}, {number, "101%", "refused"}, {number, "NaN%", "refused"},
		{Param{Kind: Toggle}, "49.9%", "false"}, {Param{Kind: Toggle}, "50%", "true"}, {Param{Kind: Colour}, "50%", "refused"},
		{Param{Kind: Colour}, "0,255,0", "#00ff00"}, {Param{Kind: Colour}, "255, 136, 1", "#ff8801"}, {Param{Kind: Colour}, "0,256,0", "refused"},
		{Param{Kind: Colour}, "1,0.5,0", "refused"}, {Param{Kind: Colour}, "0,255", "refused"}, {Param{Kind: Colour}, "0,0,0,0", "refused"},
		{choice, "24%", "a"}, {choice, "25%", "b"}, {choice, "100%", "10%"}, {choice, "10%", "10%"},
	} {
		got := "refused"
		if each.param.Set(each.text) == nil {
			got = each.param.String()
		}
		if got != each.want {
			t.Errorf("a %s that is set to %s is %s, want %s", each.param.Kind, each.text, got, each.want)
		}
	}
}
