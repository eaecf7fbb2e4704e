// Package loader loads a show together with its rig, ready to render. Every command starts here.
package loader

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/format/audio"
	"github.com/ledseq/ledseq/internal/format/fseq"
	"github.com/ledseq/ledseq/internal/format/presets"
	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/lua/sequence"
	"github.com/ledseq/ledseq/internal/play/flashing"
	"github.com/ledseq/ledseq/internal/play/memory"
	"github.com/ledseq/ledseq/output"
	"github.com/ledseq/ledseq/script"
	"github.com/ledseq/ledseq/shows"
)

const (
	demoShow = "demo/show.lua"
	demoRig  = "demo/rig.lua"
)

// Source says what to load.
type Source struct {
	Show string  // a script, a sequence, a song, or a folder with a show.lua; "" for the built-in demo
	Rig  string  // "" for rig.lua beside the show, or failing that the default rig
	FPS  float64 // 0 for the show's own
	// ScheduleFolder is where a song's general show is looked for, if there is none beside the song. It may be "".
	ScheduleFolder string
	// Reloading makes a value in Set that no longer fits the show a warning.
	Reloading bool
	// Copying makes the stage keep a copy of the files that it is made from.
	Copying bool
	// KeptRig and KeptShow are earlier copies to read in place of the disk, or nil.
	KeptRig, KeptShow Copy
	sandbox.Settings
	script.Options
}

// Stage is a loaded show on its rig.
type Stage struct {
	Title   string
	RigPath string // "" for a built-in one
	// Script is the show's Lua file, and PresetsPath the file of its presets, which need not exist. A sequence and the dark
	// have neither, the demo has no presets, and the built-in show for songs has no script.
	Script, PresetsPath string

	Rig      *script.Rig
	Plan     *output.Plan
	Show     *script.Show
	Renderer *engine.Renderer
	Flashes  *flashing.Detector // whoever draws frames in order gives them to this; nil for a rig alone, or the dark

	// Inputs are those that the show's clips play. They are clear unless a player's companion feeds them.
	Inputs []*sequence.Input

	RigCopy, ShowCopy Copy // nil unless they were asked for

	ShowFPS float64 // as asked for
	FPS     float64 // as the outputs allow
	BoundBy string  // the output that holds the rate back, if any does

	ShowWarnings []error // those of [Stage.Warnings] that come from the show, and not from its rig or from Set

	meter *sandbox.Meter // of the show's Lua state
}

func (s Source) showPath() string {
	if info, err := os.Stat(s.Show); err == nil && info.IsDir() {
		return filepath.Join(s.Show, "show.lua")
	}
	return s.Show
}

// options returns the options for loading one script, and the copy that its files will be added to.
func (s Source) options(kept Copy) (options script.Options, read Copy) {
	if s.Copying {
		read = Copy{}
	}
	s.Context = sandbox.WithSettings(s.Context, read.Settings(s.Settings, kept))
	return s.Options, read
}

// LoadRig loads and checks the rig alone, as it is saved.
func (s Source) LoadRig() (*Stage, error) {
	s.Drafts = nil // a half-typed address or current must never reach a wire
	return s.loadRig()
}

// CheckRig returns the faults that the rig would have with its drafts.
func (s Source) CheckRig() error {
	if _, rig := s.Paths(); s.Show != "" && s.Drafts != nil {
		if _, drafted := s.Drafts(rig); drafted {
			s.Rig = rig // it may not be on the disk yet
		}
	}
	_, err := s.loadRig()
	return err
}

// Paths returns the show's file, and where its rig is looked for. The demo's paths are within [shows.Files].
func (s Source) Paths() (show, rig string) {
	if s.Show == "" {
		return demoShow, cmp.Or(s.Rig, demoRig)
	}
	return s.showPath(), cmp.Or(s.Rig, filepath.Join(filepath.Dir(s.showPath()), "rig.lua"))
}

func (s Source) loadRig() (*Stage, error) {
	options, read := s.options(s.KeptRig)
	stage := &Stage{RigPath: s.Rig, RigCopy: read}
	if s.Rig == "" && s.Show != "" {
		beside := filepath.Join(filepath.Dir(s.showPath()), "rig.lua")
		if s.Read != nil {
			s.Read(beside)
		}
		if _, err := os.Lstat(beside); err == nil {
			stage.RigPath = beside
		}
	}
	var err error
	switch {
	case stage.RigPath != "":
		stage.Rig, err = script.LoadRig(stage.RigPath, options)
	case s.Show == "":
		options.Files = shows.Files
		stage.Rig, err = script.LoadRig(demoRig, options)
	case fseq.HasExtension(s.showPath()):
		stage.Rig = stripFor(s.Show)
		stage.Rig.Warnings = warnOfLayoutBeside(s.Show)
	default:
		stage.Rig = script.DefaultRig()
	}
	if err == nil {
		stage.Plan, err = output.Check(stage.Rig.Patch)
	}
	if err != nil {
		return nil, err
	}
	stage.Plan.Warnings = append(stage.Plan.Warnings, stage.Rig.Warnings...)
	return stage, nil
}

// UsageError is a fault in the command line that only the loaded show can tell.
type UsageError struct{ error }

// Load loads the rig and the show. Close the stage after use.
func (s Source) Load() (*Stage, error) {
	ctx, end := memory.BeginLoad(s.Context)
	defer end()
	s.Context = ctx
	stage, err := s.LoadRig()
	if err != nil {
		return nil, err
	}
	return s.LoadOn(stage)
}

// LoadOn loads the show on a rig, as [Source.LoadRig] returns it. Close the stage after use.
func (s Source) LoadOn(stage *Stage) (_ *Stage, err error) {
	path := s.showPath()
	stage.meter = &sandbox.Meter{}
	s.Meter = stage.meter
	if s.Show == "" {
		path = demoShow
		s.Files = shows.Files
	}
	load := s.loadScript
	if audio.HasExtension(path) {
		load = s.loadSong
	}
	if stage.Show, err = load(path, stage); err != nil {
		return nil, err
	}
	stage.Plan.Warnings = append(stage.Plan.Warnings, stage.Show.Unset...)
	if len(stage.Show.Unset) > 0 && !s.Reloading {
		stage.Show.Close()
		return nil, UsageError{fmt.Errorf("--set: %w", stage.Show.Unset[0])}
	}
	timeline := stage.Show.Timeline
	misfits := sequence.Warnings(timeline, stage.RigPath == "" && fseq.HasExtension(path))
	stage.ShowWarnings = slices.Concat(stage.Show.Warnings, misfits)
	stage.Plan.Warnings = slices.Concat(stage.Plan.Warnings, stage.ShowWarnings)
	stage.Inputs = sequence.Inputs(timeline)
	stage.Flashes = flashing.New(path, stage.Rig.Space.Len())
	stage.Title = cmp.Or(timeline.Title, filepath.Base(path))
	stage.Renderer = engine.NewRenderer(timeline, stage.Rig.Space)
	stage.Bound(cmp.Or(s.FPS, timeline.FPS))
	return stage, nil
}

// loadScript loads a show's script or a sequence on the stage's rig, and gives the stage the copy of its files.
func (s Source) loadScript(path string, stage *Stage) (*script.Show, error) {
	options, read := s.options(s.KeptShow)
	stage.ShowCopy = read
	if !fseq.HasExtension(path) {
		stage.Script = path
	}
	if stage.Script != "" && s.Files == nil {
		stage.PresetsPath = presets.PathFor(path)
	}
	return script.LoadShow(path, stage.Rig, options)
}

// Resized returns the stage's rig alone, with about factor times the pixels. It is only for timing: see [script.Rig.Resized].
func (s *Stage) Resized(factor float64) (_ *Stage, err error) {
	resized := &Stage{RigPath: s.RigPath, Rig: s.Rig.Resized(factor)}
	resized.Plan, err = output.Check(resized.Rig.Patch)
	return resized, err
}

// Bound sets the frame rate to fps, or to that of the slowest output if that is lower.
func (s *Stage) Bound(fps float64) {
	s.ShowFPS = fps
	s.FPS = fps
	s.BoundBy = ""
	for _, out := range s.Plan.Outputs {
		if out.MaxFPS < s.FPS {
			s.FPS = out.MaxFPS
			s.BoundBy = out.Name
		}
	}
}

// Work returns that of the shaders in the frames so far. See [sandbox.Meter].
func (s *Stage) Work() float64 { return s.meter.Work }

// Close frees the show.
func (s *Stage) Close() {
	s.Renderer.Close()
	s.Show.Close()
	memory.ReleaseSoon()
}

// Faults splits joined errors.
func Faults(err error) (faults []error) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, inner := range joined.Unwrap() {
			faults = append(faults, Faults(inner)...)
		}
	} else if err != nil {
		faults = append(faults, err)
	}
	return faults
}
