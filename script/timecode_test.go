package script

import (
	"math"
	"net/netip"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/ledseq/ledseq/internal/model/smpte"
	"github.com/ledseq/ledseq/internal/model/wiring"
)

func TestTimecodeSettings(t *testing.T) {
	type input = wiring.TimecodeInput
	for text, want := range map[string]wiring.Timecode{
		`timecode { from = "mtc" } midi { device = "UM-ONE" }`:                    {TimecodeInput: input{From: "mtc", Device: "UM-ONE"}, Freewheel: 3},
		`midi { device = "a" } timecode { from = "mtc", device = "b" }`:           {TimecodeInput: input{From: "mtc", Device: "b"}, Freewheel: 3},
		`timecode { from = "ltc", channel = "right", freewheel = true }`:          {TimecodeInput: input{From: "ltc", Channel: 2}, Freewheel: math.Inf(1)},
		`timecode { from = "ltc", start = "01:02:03:04", freewheel = false }`:     {TimecodeInput: input{From: "ltc"}, Start: smpte.Label{Hours: 1, Minutes: 2, Seconds: 3, Frames: 4}},
		`timecode { from = "artnet", stream = 2, offset = -0.5, freewheel = 10 }`: {TimecodeInput: input{From: "artnet", Listen: netip.MustParseAddrPort("127.0.0.1:6454"), Stream: 2}, Offset: -0.5, Freewheel: 10},
	} {
		path := filepath.Join(t.TempDir(), "rig.lua")
		if err := os.WriteFile(path, []byte("fixture { layout = strip(1) } "+text), 0o600); err != nil {
			t.Fatal(err)
		}
		rig, err := LoadRig(path, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := *rig.Patch.Timecode; !reflect.DeepEqual(got, want) {
			t.Errorf("%s gives %+v", text, got)
		}
	}
}
