package script

import (
	"github.com/ledseq/ledseq/internal/format/audio"
	"github.com/ledseq/ledseq/internal/model/beat"
	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/model/param"
	"github.com/ledseq/ledseq/internal/model/wiring"
)

// Patch is what a rig file says about wiring: each fixture's part, output and supply.
// Take it from [Rig.Patch], and give it to [github.com/ledseq/ledseq/output.Check].
type Patch = wiring.Patch

// Param is a value of a show that can be changed while it plays, as listed in [Show.Params].
// Its Name field is what the show calls it. Its Set method takes a new value as a person would type it,
// and its String method gives the value in the same form. Use it only on the goroutine that renders the show.
type Param = param.Param

// Music is a show's song, as found in [Show.Music]. Rendering a show does not play it.
// Its Track field is the sound, and its Offset field is the seconds by which the lights are delayed against that.
type Music = audio.Music

// BeatGrid is where a show's beats fall, as found in [Show.Beats]. Its BPM field is the tempo, its Time method gives the
// seconds at which a beat falls, and its Beat method the count of beats at a time.
type BeatGrid = beat.Grid

// Reference is a name in one of a rig's commands, as listed in [Rig.References]. Its Name field is the name, its Kind
// field is "cue", "trigger", "param" or "fixture or group", and its Pos field is where it is written.
type Reference = command.Reference
