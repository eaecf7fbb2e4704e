package runner

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"time"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/play/loader"
)

const (
	trialTime = 50 * time.Millisecond // for a show's clips
	darkFPS   = 30                    // enough for a fade to black
)

// rigFor returns the rig that a show plays on, or "" for the default. One that has played well is missed if it goes.
func (r *Runner) rigFor(s *show) string {
	if r.Source.Rig != "" {
		return r.Source.Rig
	}
	places := []string{filepath.Join(r.folder, "rig.lua"), filepath.Join(filepath.Dir(s.path), "rig.lua")}
	for _, path := range places {
		if r.tracker(&s.files)(path); exists(path) {
			return path
		}
	}
	if at := slices.IndexFunc(places, func(path string) bool { return r.Store.Kept(path) != nil }); at >= 0 {
		return places[at]
	}
	return ""
}

// source returns how to load an edition, if there is such.
func (r *Runner) source(s *show, which edition) (source loader.Source, possible bool) {
	source = r.Source
	source.Show, source.Rig, source.Read, source.Print, source.Drafts = s.path, r.rigFor(s), r.tracker(&s.files), nil, nil
	source.Set = r.Store.Params(r.nameOf(s.path))
	maps.Copy(source.Set, r.Source.Set)
	if which.keptRig && source.Rig != "" {
		source.KeptRig = r.Store.Kept(source.Rig)
	}
	if which.keptShow && !s.dark {
		source.KeptShow = r.Store.Kept(s.path)
	}
	return source, which.keptRig == (source.KeptRig != nil) && which.keptShow == (source.KeptShow != nil) && (s.dark || !which.blank)
}

// load returns an edition, ready to play.
func (r *Runner) load(s *show, which edition, source loader.Source) (loaded *loader.Stage, err error) {
	defer func() {
		if cause := recover(); cause != nil { // what plays has no part in it
			loaded, err = nil, fmt.Errorf("a fault in ledseq stopped the loading of %s: %v", s.path, cause)
		}
	}()
	if !s.dark {
		if loaded, err = source.Load(); err == nil {
			loaded.ShowCopy = maps.Clone(loaded.ShowCopy) // a shader that requires a module goes on filling the first
		}
		return loaded, err
	} else if source.FPS = darkFPS; which.blank {
		return source.Blank()
	} else if loaded, err = source.LoadRig(); err != nil {
		return nil, err
	}
	return source.DarkOn(loaded)
}

// try loads an edition, draws some of it, and notes what it is.
func (r *Runner) try(s *show, which edition, source loader.Source) error {
	source.Outline = !s.thorough
	loaded, err := r.load(s, which, source)
	if err != nil {
		return err
	}
	defer loaded.Close()
	basis := [2]sum{loaded.RigCopy.Sum(), loaded.ShowCopy.Sum()}
	if err := r.unopened[basis[0]].err; err != nil {
		return err
	} else if err := draw(loaded, 0); err != nil && source.Outline && loaded.Show.Music != nil {
		s.thorough = true // in outline its song is silent, which may be the cause
		return r.try(s, which, source)
	} else if err != nil {
		return err
	}
	s.basis, s.length = basis, loaded.Show.Timeline.Length
	return nil
}

// draw tries a stage on one core, and leaves the others to the show that plays.
func draw(loaded *loader.Stage, at float64) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = errors.Join(err, fmt.Errorf("a fault in ledseq stopped the trial of %s: %v", loaded.Title, cause))
		}
	}()
	loaded.Renderer.Close()
	_, err = loaded.Try(at, trialTime, engine.NewPicture(loaded.Rig.Space.Len()))
	return err
}

// loads reports whether a file on the disk is a show.
func (r *Runner) loads(path string) bool {
	source := r.Source
	source.Show, source.Outline, source.Print = path, true, nil
	loaded, err := source.Load()
	if err == nil {
		loaded.Close()
	}
	return err == nil
}
