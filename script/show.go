package script

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/compute/plan"
	"github.com/ledseq/ledseq/internal/format/audio"
	"github.com/ledseq/ledseq/internal/format/fseq"
	"github.com/ledseq/ledseq/internal/lua/builtin"
	"github.com/ledseq/ledseq/internal/lua/luasrc"
	"github.com/ledseq/ledseq/internal/lua/options"
	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/lua/shade"
	"github.com/ledseq/ledseq/internal/model/param"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/internal/text/timefmt"
	lua "github.com/yuin/gopher-lua"
)

const mostCues = 10_000

var (
	level    = options.Range{High: 1, Wanted: "a number from 0 to 1"}
	duration = options.Range{Low: 1e-6, High: timefmt.Most, Time: true, Wanted: `seconds, more than 0, or a time such as "1:23.5"`}
)

// Show is a loaded show file. Its shaders share one Lua state, so it belongs to one renderer.
type Show struct {
	Timeline *engine.Show
	Params   []*param.Param
	// Music is the show's song, or nil.
	Music *audio.Music
	// Unset says why each of [Options.Set] that was not taken was not.
	Unset    []error
	Warnings []error
	loader   *loader

	sequences sequences
}

// ShaderReport says how a shader function has run in the frames rendered so far.
type ShaderReport struct {
	File   string
	Line   int
	Wide   bool
	Reason string // why it is not wide
}

// Shaders returns a report for each shader function, by file and line.
func (s *Show) Shaders() (reports []ShaderReport) {
	for _, f := range s.Functions() {
		if f.Role == string(shade.AsShader) {
			wide := f.Path == string(shade.Wide) || f.Path == string(shade.NotRun) && !s.loader.options.Interpret
			reports = append(reports, ShaderReport{f.File, f.Line, wide, f.Reason})
		}
	}
	return reports
}

// FunctionReport says how a Lua function that is called in each frame has run so far.
type FunctionReport struct {
	File string
	Line int
	// Role is "shader", "frame" or "level".
	Role string
	// Path is "wide", or for a function that runs in order "native" or "portable". With
	// [Options.Interpret] it is "interpreted". It is "" until the function has run.
	Path   string
	Reason string // why a shader is not wide
}

// Functions returns a report for each shader, frame function and level, by file and line.
func (s *Show) Functions() (reports []FunctionReport) {
	for _, r := range s.loader.runtime.Reports() {
		reports = append(reports, FunctionReport{r.File, r.Line, string(r.Role), string(r.Path), r.Reason})
	}
	return reports
}

// Stateful reports whether the frames rendered so far may have changed the show's Lua values.
func (s *Show) Stateful() bool { return s.loader.runtime.Stateful() }

// Close frees the show's Lua state, and closes its sequences.
func (s *Show) Close() {
	s.sequences.close()
	s.loader.Close()
}

type showLoader struct {
	*loader
	params   []*param.Param
	unset    []error
	rig      *Rig
	timeline engine.Show
	declared fault.Pos // of show { }
	tempo    tempo
	counted  bool // beats or bars has been called

	clips       []*clip
	layers      []*layer
	cues        map[string]fault.Pos
	places      places
	targets     map[string]*engine.Target
	effects     map[*lua.LFunction]bool
	names       map[*lua.LFunction]string // of the effects that made shaders
	transitions *lua.LTable
	canvases    canvases
	texels      int
	sequences   sequences
	music       audio.Music
	silent      bool // audio = false
	analysis    *audio.Analysis
	warnings    []error
}

type tempo struct{ bpm, beatsPerBar float64 }

func (tempo) Error() string { return "the tempo is set after it is used" }

// LoadShow runs a show file, for a rig. An .fseq file is a show that plays it, at its own rate.
func LoadShow(path string, rig *Rig, options Options) (*Show, error) {
	var printed []string // kept back until it is known that the file need not run again
	first := options
	report := func(line string) { printed = append(printed, line) }
	if options.Print != nil {
		first.Print = func(line string) { report(line) }
	}
	show, err := loadShow(path, rig, first, tempo{120, 4})
	report = options.Print
	var late tempo
	if errors.As(err, &late) { // as in show { bpm = 90, length = bars(8) }
		printed = nil
		show, err = loadShow(path, rig, options, late)
		if errors.As(err, &late) {
			err = fault.New(fault.Pos{File: path}, "the show's bpm depends on beats or bars", "give it a plain number")
		}
	}
	for _, line := range printed {
		report(line)
	}
	return show, err
}

func loadShow(path string, rig *Rig, settings Options, start tempo) (*Show, error) {
	base, err := newLoader(path, settings)
	if err != nil {
		return nil, err
	}
	l := &showLoader{
		loader: base, rig: rig, timeline: engine.Show{FPS: 60, Loop: true}, tempo: start, cues: map[string]fault.Pos{},
		places: places{}, targets: map[string]*engine.Target{}, effects: map[*lua.LFunction]bool{}, names: map[*lua.LFunction]string{},
	}
	maps.Copy(l.places, rig.places)
	l.define(map[string]lua.LGFunction{
		"show": l.show, "layer": l.layer, "clip": l.clip, "scene": l.scene, "cue": l.cue, "param": l.param,
		"effect": l.effect, "image": l.image, "sequence": l.sequence, "group": l.places.group(l.VM),
	})
	l.defineMusical("beats", func() float64 { return 1 })
	l.defineMusical("bars", func() float64 { return l.tempo.beatsPerBar })
	l.defineMusic()
	l.defineState()
	misplaced := "it belongs in the rig: put it in rig.lua beside the show"
	if filepath.Base(path) == "rig.lua" {
		misplaced = "this file is a rig; name a show, which then uses the rig.lua beside it"
	}
	for _, word := range options.RigWords {
		l.Hint(word, misplaced)
	}
	for _, argument := range []string{"p", "t"} {
		l.Hint(argument, "define it before this line, or in a shader name it as an argument: function(p, t)")
	}
	if fseq.Named(path) {
		err = l.runSequence()
	} else if err = l.Guard(sandbox.LoadSteps, l.openEffects); err == nil {
		err = l.run()
	}
	if err == nil {
		err = l.finish()
	}
	if err == nil {
		err = l.prepareAudio()
	}
	if err != nil {
		l.sequences.close()
		l.Close()
		return nil, err
	}
	l.runtime.Start()
	show := &Show{Timeline: &l.timeline, Params: l.params, Unset: l.unset, Warnings: slices.Concat(l.runtime.Warnings(), l.warnings), loader: base, sequences: l.sequences}
	if l.music.Track != nil {
		show.Music = &audio.Music{Track: l.music.Track, Offset: l.music.Offset}
	}
	return show, nil
}

// IsRig reports whether a file on the disk looks like a rig and not a show.
func IsRig(path string) bool {
	l, err := newLoader(path, Options{})
	if err != nil {
		return false
	}
	defer l.Close()
	chunk, err := luasrc.Compile(path, l.source)
	uses := func(names []string) bool {
		return slices.ContainsFunc(chunk.Reads, func(use luasrc.Use) bool { return slices.Contains(names, use.Name) && !chunk.Assigned[use.Name] })
	}
	return err == nil && uses(options.RigWords) && !uses(options.ShowWords)
}

func (l *showLoader) show(*lua.LState) int {
	given := options.Read(l.VM, "show", "title", "fps", "length", "loop", "bpm", "beats_per_bar", "audio", "audio_offset")
	t := &l.timeline
	if l.declared.Line != 0 {
		given.Fail("", fmt.Sprintf("show is already given at %s", l.declared), "join the two")
	}
	l.declared = given.Pos
	t.Title = given.Text("title", "")
	t.Loop = given.Bool("loop", true)
	t.Length = given.Number("length", 0, duration)
	t.FPS = given.Number("fps", t.FPS, options.Range{Low: 0.1, High: 1000, Wanted: "frames a second, from 0.1 to 1000"})
	set := tempo{
		given.Number("bpm", 120, options.Range{Low: 1, High: 1000, Wanted: "beats a minute, from 1 to 1000"}),
		given.Number("beats_per_bar", 4, options.Range{Low: 1, High: 64, Wanted: "a number from 1 to 64"}),
	}
	if l.counted && set != l.tempo {
		l.Throw(set)
	}
	l.tempo, l.runtime.BPM = set, set.bpm
	l.readMusic(given)
	return 0
}

// defineMusical adds a word that turns a count of some beats into seconds.
func (l *showLoader) defineMusical(word string, beats func() float64) {
	l.L.SetGlobal(word, l.runtime.Bind(&builtin.Func{Name: word, Params: []string{"n"}, Pure: true, Do: func(b *plan.Builder, n []plan.Num) []plan.Num {
		l.counted = true // from here on the tempo cannot change, which makes the function pure
		return append(n[:0], b.Div(b.Mul(n[0], plan.Const(beats()*60)), plan.Const(l.tempo.bpm)))
	}}))
}

func (l *showLoader) cue(*lua.LState) int {
	given := options.Read(l.VM, "cue", "name", "at", "hold", "crossfade")
	c := engine.Cue{
		Name: given.Text("name", fmt.Sprint(len(l.cues)+1)), At: given.Required("at", options.Seconds),
		Hold: given.Bool("hold", false), Crossfade: given.Number("crossfade", 1, options.Seconds),
	}
	if pos, taken := l.cues[c.Name]; taken {
		given.Fail("name", fmt.Sprintf("the cue of line %d is named %q too", pos.Line, c.Name), "give each a name of its own")
	} else if len(l.cues) == mostCues {
		given.Fail("", "the show is over the limit of 10,000 cues", "split it into several")
	}
	l.cues[c.Name], l.timeline.Cues = given.Pos, append(l.timeline.Cues, c)
	return sandbox.Return(l.L, lua.LNumber(c.At))
}

func (l *showLoader) finish() error {
	if at := slices.IndexFunc(l.clips, func(c *clip) bool { return !c.used }); at >= 0 {
		return fault.New(l.clips[at].given.Pos, "this clip is in no layer, so it would never play", "put it in one: layer { clip { ... } }")
	} else if len(l.layers) == 0 {
		return l.fault("the show has no layer", "add one, such as layer { shader = function(p, t) return hsv(p.x + t) end }")
	}
	size := 0
	t := &l.timeline
	for _, made := range l.layers {
		size += made.size
		if size > mostClips {
			return fault.New(made.given.Pos, "the show is over the limit of 200,000 clips", "make it shorter, or use repeats")
		}
	}
	whole, err := l.rig.Space.Target()
	if err != nil {
		return err
	}
	t.Layers, t.Length = l.build(l.layers, whole), cmp.Or(t.Length, l.lengthWithMusic(lengthOf(l.layers)))
	l.findMedia() // which has no say in the length: a sequence is the same with or without its song
	slices.SortStableFunc(t.Cues, func(a, b engine.Cue) int { return cmp.Compare(a.At, b.At) })
	for _, c := range t.Cues {
		if c.At > t.Length+1e-9 {
			return fault.New(l.cues[c.Name], fmt.Sprintf("this cue is at %g s, and the show ends at %g", c.At, t.Length), "move it, or give the show a length")
		}
	}
	for _, name := range slices.Sorted(maps.Keys(l.options.Set)) {
		if _, err := param.Find(l.params, name); err != nil {
			l.unset = append(l.unset, err)
		}
	}
	return nil
}
