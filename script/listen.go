package script

import (
	"cmp"
	"context"
	"path/filepath"

	"github.com/ledseq/ledseq/internal/format/audio"
	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/text/fault"
	lua "github.com/yuin/gopher-lua"
)

func noSong(pos fault.Pos) error {
	return fault.New(pos, "audio is used, but the show has no song", `name one before this line, as in show { audio = "song.mp3" }`)
}

func (l *showLoader) outline() bool { return sandbox.TermsOf(l.options.Context).Outline }

func (l *showLoader) defineMusic() {
	l.runtime.InstallAudio(l.analyse, func() bool { return !l.loaded })
	l.timeline.Origin = l.runtime.SetOrigin
	l.define(map[string]lua.LGFunction{"marks": l.marks})
	l.MarkAddedGlobals("audio", "marks")
}

// analyse listens to the song, the first time that it is asked. The trial frames of a show that is loaded
// in outline do without.
func (l *showLoader) analyse() (_ *audio.Analysis, err error) {
	switch {
	case l.music.Track == nil:
		return nil, noSong(l.Where())
	case l.analysis != nil:
	case l.loaded && l.outline():
		l.analysis = audio.StandIn()
	default:
		l.analysis, err = l.music.Track.Analyse(cmp.Or(l.options.Context, context.Background()))
	}
	return l.analysis, err
}

// prepareAudio does the listening now, if a frame may need it. A module may well have functions for
// other shows, so only the show's own file is faulted for having no song.
func (l *showLoader) prepareAudio() (err error) {
	if name, ok := l.L.G.Global.RawGetString("audio").(lua.LString); ok && l.music.Track == nil && audio.Named(string(name)) {
		l.warnings = append(l.warnings, l.fault("audio is set outside show { }, so no song plays", "write show { audio = "+sandbox.Describe(name)+" }"))
	}
	switch pos, used := l.Reads("audio"); {
	case !used || l.Assigns("audio"):
	case l.music.Track != nil && !l.outline():
		_, err = l.analyse()
	case l.music.Track == nil && pos.File == filepath.Clean(l.path):
		err = noSong(pos)
	}
	return err
}
