package command

import (
	"strings"
	"testing"
)

var (
	valid = map[string]Command{
		" go ": {"go", ""}, "cue finale": {"cue", "finale"}, `cue "act two"`: {"cue", "act two"}, "cue Santa's": {"cue", "Santa's"},
		"level +0.1": {"level", "+0.1"}, "speed -0.05": {"speed", "-0.05"}, "seek -1:30": {"seek", "-1:30"}, "blackout": {"blackout", ""},
		"set glow=-1": {"set", "glow=-1"}, "set glow 1": {"set", "glow=1"}, "set mood='very calm'": {"set", "mood=very calm"},
		"level 50%": {"level", "50%"}, "volume -10%": {"volume", "-10%"}, "dim pars 100%": {"dim", "pars=100%"},
		"loop 10 1:30": {"loop", "10,1:30"}, "loop off": {"loop", "off"}, "mute wash 3": {"mute", "wash,3"},
		"dim pars 0.5": {"dim", "pars=0.5"}, "dim pars=-0.1": {"dim", "pars=-0.1"}, "blackout on 3": {"blackout", "on,3"}, "standby": {"standby", ""},
		`play "Santa's here, too.mp3"`: {"play", "Santa's here, too.mp3"}, "stop": {"stop", ""}, "volume -0.1": {"volume", "-0.1"},
		"test red": {"test", "red"}, "test ends 'left, top'": {"test", "ends,left, top"}, "test off": {"test", "off"},
		"preset calm": {"preset", "calm"}, "preset 'act two' 1:30": {"preset", "act two,1:30"}, "save-preset 12": {"save-preset", "12"},
	}
	invalid = map[string]string{
		"": "use one of back, blackout", "blackot": "did you mean 'blackout'?", "status": "there is no command", "go on": "as in 'go'",
		"cue": "as in 'cue finale'", "cue act two": "in quotes", "set glow": "as in 'set glow=0.5'", "set =1": "as in 'set glow=0.5'",
		"level 50": "0 to 1", "level nan": "0 to 1", "level --1": "0 to 1", "speed 0.05": "0.1 to 4", "seek soon": "a time",
		"dim pars": "as in 'dim pars 0.5'", "dim pars 50": "0 to 1", "lock on,3": "just on", "pause on,3": "just on", "blackout on soon": "seconds",
		"level 101%": "percentage", "level %": "percentage", "dim pars 5%%": "percentage", "speed 50%": "0.1 to 4",
		"loop 10": "two times", "pause togle": "did you mean 'toggle'?",
		"play silent night.mp3": "in quotes", "play ''": "name a file", "skip 2": "as in 'skip'", "volume 11": "0 to 1", "tap 120": "on each beat",
		"test": "as in 'test red arch'", "test cont": "did you mean 'count'?", "test red left arch": "in quotes",
		"preset": "as in 'preset calm 3'", "preset calm -1": "seconds", "save-preset act two": "in quotes", "save-preset a,b": "no comma",
	}
)

func TestRead(t *testing.T) {
	for text, want := range valid {
		if got, problem := Read(Words(text)); got != want || problem != nil {
			t.Errorf("%q is %v, %v; want %v", text, got, problem, want)
		}
	}
	for text, want := range invalid {
		if _, problem := Read(Words(text)); problem == nil || !strings.Contains(problem.Error(), want) {
			t.Errorf("%q gives %v; want %q", text, problem, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for text := range valid {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		words := Words(text)
		if c, problem := Read(words); problem == nil && (c.Verb != words[0] || LacksValue(words) && Forms[c.Verb].Least > 0) {
			t.Errorf("%q is read as %v", text, c)
		}
	})
}
