package mqtt

import (
	"testing"

	"github.com/ledseq/ledseq/internal/model/command"
)

var commandCases = []struct{ path, payload, want string }{
	{"", "cue 'act two'\n", "cue act two"},
	{"", "blackout on 3", "blackout on,3"},
	{"", "cue act two", ""},
	{"/cue", "act two", "cue act two"},
	{"/cue", `"act two"`, "cue act two"},
	{"/play", "don't stop.fseq", "play don't stop.fseq"},
	{"/go", "1766224800000", "go "},
	{"/tap", "PRESS", "tap "},
	{"/tap", "off", "tap off"},
	{"/level", "+0.1", "level +0.1"},
	{"/level", "50", ""},
	{"/blackout", "ON", "blackout on"},
	{"/blackout", "0", "blackout off"},
	{"/pause", "true", "pause true"},
	{"/set/tint", "#ff8800", "set tint=#ff8800"},
	{"/set", "glow=1", "set glow=1"},
	{"/dim/tree/star", "0.5", "dim tree/star=0.5"},
	{"/preset", "calm 3", "preset calm,3"},
	{"/cue/finale", "1", ""},
	{"/", "go", ""},
	{"/reboot", "now", ""},
}

func TestReadCommand(t *testing.T) {
	for _, c := range commandCases {
		got, err := readCommand(c.path, c.payload)
		if (err != nil) != (c.want == "") || err == nil && got.Verb+" "+got.Value != c.want {
			t.Errorf("%+v: %+v, %v", c, got, err)
		}
	}
}

func FuzzReadCommand(f *testing.F) {
	for _, c := range commandCases {
		f.Add(c.path, c.payload)
	}
	f.Fuzz(func(t *testing.T, path, payload string) {
		got, err := readCommand(path, payload)
		if _, isKnown := command.Forms[got.Verb]; err == nil && !isKnown {
			t.Errorf("it gave %+v", got)
		}
	})
}
