package device

import (
	"testing"

	"github.com/ledseq/ledseq/internal/model/wiring"
)

func TestFaderAt(t *testing.T) {
	for want, control := range map[string]wiring.Control{
		"level 0.25":   {Words: []string{"level"}},
		"speed 1.5":    {Words: []string{"speed"}, Range: &[2]float64{1, 3}},
		"set glow=25%": {Words: []string{"set", "glow"}},
		"set glow=6":   {Words: []string{"set", "glow"}, Range: &[2]float64{8, 0}},
	} {
		got, err := FaderAt(control, 0.25)
		if err != nil || got[0].Verb+" "+got[0].Value != want || !got[0].IsFader {
			t.Errorf("a quarter gives %v, %v, want the fader's command %s", got, err, want)
		}
	}
}
