package script

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/internal/text/textfile"
)

// findMedia gives a show with no song that of the first sequence that keeps the show's time and names one.
func (l *showLoader) findMedia() {
	for _, made := range l.layers {
		for at, c := range made.clips {
			inStep := made.Trigger == "" && made.Clips[at].At == 0 && (c.Speed == nil || c.Speed.Level == nil && c.Speed.Fixed == 1)
			if l.music.Track == nil && !l.silent && inStep && c.sequence != nil && c.sequence.File.Media != "" {
				l.openMedia(c.sequence.File.Name, c.sequence.File.Media)
			}
		}
	}
}

// openMedia looks beside a sequence for the song that it names. The name is often a path on the
// author's Windows machine, where case does not matter.
func (l *showLoader) openMedia(sequence, media string) {
	media, _ = textfile.Decode([]byte(media))
	base := strings.TrimSpace(media[strings.LastIndexAny(media, `/\`)+1:])
	home := filepath.Dir(l.path)
	if base == "" {
		return
	}
	folder := filepath.Dir(sequence)
	if way, err := filepath.Rel(home, folder); err == nil {
		folder = way
	}
	folder = filepath.ToSlash(folder)
	name := path.Join(folder, base)
	file, err := sandbox.OpenFile(l.files, name)
	if errors.Is(err, fs.ErrNotExist) {
		beside, _ := fs.ReadDir(l.files, folder)
		if at := slices.IndexFunc(beside, func(e fs.DirEntry) bool { return strings.EqualFold(e.Name(), base) }); at >= 0 {
			name = path.Join(folder, beside[at].Name())
			file, err = sandbox.OpenFile(l.files, name)
		}
	}
	if err == nil {
		l.music.Track, err = l.scanTrack(name, sandbox.Shown(home, name), file)
	}
	problem := fmt.Sprintf("it cannot be read: %v", sandbox.Reason(err))
	cure := "make it a readable file beside the sequence"
	if f := new(fault.Error); err == nil {
		return
	} else if errors.Is(err, fs.ErrNotExist) {
		problem, cure = "there is no such file beside it", "copy the song into the same folder"
	} else if errors.As(err, &f) {
		problem, cure = f.Problem, f.Cure
	}
	l.warnings = append(l.warnings, fault.New(fault.Pos{File: sequence}, fmt.Sprintf("it plays without its song, %.200q: %s", base, problem), cure))
}
