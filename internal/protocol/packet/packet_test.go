package packet

import (
	"bytes"
	"encoding/hex"
	"slices"
	"strings"
	"testing"
)

func TestBytes(t *testing.T) {
	const (
		preamble = "0010 0000 4153432d45312e3137000000"
		cid      = "0102030405060708090a0b0c0d0e0f10"
		artNet   = "4172742d4e657400"
	)
	source := Source{CID: [16]byte{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16}, Name: "ab", Priority: 100, Sync: 0x1234}
	wordy := Source{CID: source.CID, Name: strings.Repeat("a", 70)}
	rgb, before := []byte{0xff, 0x99, 0x33}, slices.Clip([]byte{0xee})
	for name, c := range map[string]struct {
		got  []byte
		want string
	}{
		"sACN": {source.Data(before, 63999, 7, false, rgb), preamble + "7071 00000004" + cid + "705b 00000002 6162" + strings.Repeat("00", 62) +
			"64 1234 07 00 f9ff 700e 02a100000001 0004 00 ff9933"},
		"a full universe, ending": {wordy.Data(before, 1, 255, true, bytes.Repeat([]byte{5}, 512)), preamble + "726e 00000004" + cid + "7258 00000002" +
			strings.Repeat("61", 63) + "00 00 0000 ff 40 0001 720b 02a100000001 0201 00" + strings.Repeat("05", 512)},
		"sACN sync":      {source.Synchronise(before, 9), preamble + "7021 00000008" + cid + "700b 00000001 09 1234 0000"},
		"ArtDmx, padded": {ArtDmx(before, 0x1234, 7, rgb), artNet + "0050 000e 07 00 3412 0004 ff993300"},
		"ArtDmx, full":   {ArtDmx(before, 0, 255, make([]byte, 512)), artNet + "0050 000e ff 00 0000 0200" + strings.Repeat("00", 512)},
		"ArtSync":        {ArtSync(before), artNet + "0052 000e 0000"},
		"DDP":            {DDP(before, 0, 1, false, true, []byte{255, 0, 0}), "41 01 0b 01 00000000 0003 ff0000"},
		"DDP, RGBW":      {DDP(before, 0x01020304, 15, true, false, []byte{1, 2, 3, 4}), "40 0f 1b 01 01020304 0004 01020304"},
		"OPC":            {OPC(before, 2, rgb), "02 00 0003 ff9933"},
		"a group":        {append(before, Group(0x1234).AsSlice()...), "ef ff 12 34"},
	} {
		if got, want := hex.EncodeToString(c.got), "ee"+strings.ReplaceAll(c.want, " ", ""); got != want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, want)
		}
	}
}
