package timecode

import (
	"encoding/hex"
	"fmt"
	"strings"
	"testing"

	"github.com/ledseq/ledseq/internal/protocol/midi"
)

// specExample is 01:37:52:16 at 30 frames a second, from MIDI Time Code 4.2.1.
const specExample = "f100 f111 f124 f133 f145 f152 f161 f176"

func unhex(text string) []byte {
	data, _ := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	return data
}

func describe(r Reading, err error) string {
	if err != nil {
		return "malformed"
	}
	return fmt.Sprintf("%s %s+%g@%.4g", []string{"passing", "stated", "located", "started"}[r.Kind], r.Rate.Format(r.Label), r.Past, r.Rate.FPS())
}

func readMTC(stream []byte, take func(Reading, error)) {
	var decoder MTC
	new(midi.Parser).Parse(stream, func(m midi.Message) {
		if reading, complete, err := decoder.Add(m); complete || err != nil {
			take(reading, err)
		}
	})
}

func TestMTC(t *testing.T) {
	const passing = "passing 01:37:52:16+1.75@30"
	for stream, want := range map[string]string{
		specExample:                                                      passing,
		"f161 f176" + specExample + specExample:                          passing + ", " + passing,
		"f104 f110 f8 f12e f131 903c40 f144 f151 f16a f172":              "passing 10:20:30:04+1.75@25",
		"f176 f161 f152 f145 f133 f124 f111 f100":                        "passing 01:37:52:16+0@30",
		"f100 f111 f124 f145 f152 f161 f176" + specExample:               passing,
		"f100 f119 f124 f13f f145 f15e f161 f17e":                        passing,
		"f10e f111 f124 f133 f145 f152 f161 f176":                        "malformed",
		"f07f7f0101 41020304 f7 f104 f110":                               "located 01:02:03;04+0@29.97, started 01:02:03;04+0@29.97",
		"f100 f111 f124 f133 f07f000101 00000000 f7 f145 f152 f161 f176": "located 00:00:00:00+0@24, started 00:00:00:00+0@24",
		"f07f7f0101 41010000 f7 f07f7f0101 01 f7":                        "malformed, malformed",
		"f07f7f0102 00000000 f7 f07f0102 0101 f7 f0f7":                   "",
	} {
		var got []string
		readMTC(unhex(stream), func(r Reading, err error) { got = append(got, describe(r, err)) })
		if strings.Join(got, ", ") != want {
			t.Errorf("%s gives %q, want %q", stream, got, want)
		}
	}
}

func FuzzMTC(f *testing.F) {
	f.Add(unhex(specExample + "f07f7f0101 41020304 f7 f104"))
	f.Fuzz(func(t *testing.T, stream []byte) {
		readMTC(stream, func(r Reading, err error) {
			if err == nil && !r.Rate.Has(r.Label) {
				t.Errorf("it reads %+v", r)
			}
		})
	})
}
