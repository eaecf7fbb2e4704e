package timecode

import "testing"

const artStart = "4172742d4e657400 0097 000e 00"

func TestArtTimeCode(t *testing.T) {
	for fields, want := range map[string]string{
		"07 0c2d1701 00": "stated 01:23:45:12+0@24", "07 183b3b17 01 0000": "stated 23:59:59:24+0@25",
		"07 00000a00 02": "stated 00:10:00;00+0@29.97", "07 1d000000 03": "stated 00:00:00:29+0@30",
		"07 00000100 02": "malformed", "07 19000000 01": "malformed", "07 00000018 01": "malformed", "07 00000000 04": "malformed", "07 00000000": "malformed",
	} {
		reading, stream, err := ReadArtTimeCode(unhex(artStart + fields))
		if got := describe(reading, err); got != want || err == nil && stream != 7 {
			t.Errorf("%s gives %s on stream %d, want %s", fields, got, stream, want)
		}
	}
}

func FuzzArtTimeCode(f *testing.F) {
	f.Add(unhex(artStart + "00 0c2d1701 00"))
	f.Fuzz(func(t *testing.T, packet []byte) {
		if r, _, err := ReadArtTimeCode(packet); err == nil && !r.Rate.Has(r.Label) {
			t.Errorf("it reads %+v", r)
		}
	})
}
