// Package inspect runs shows and schedules with no hardware and reports on them: their faults and rates for check,
// their speed for bench, and the parts that they can use.
package inspect

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/format/presets"
	"github.com/ledseq/ledseq/internal/model/param"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/playback"
	"github.com/ledseq/ledseq/internal/text/fault"
)

// Report is what check finds. Its JSON keys must not change between releases.
type Report struct {
	OK        bool         `json:"ok"`
	FPS       float64      `json:"fps"`
	ShowFPS   float64      `json:"show_fps"`
	BoundBy   string       `json:"bound_by"`
	Length    *float64     `json:"length"` // nil for no end
	Audio     string       `json:"audio"`  // the song's file; "" for none
	Tempo     *Tempo       `json:"tempo"`  // nil for a show that says nothing of one
	Pixels    int          `json:"pixels"`
	Fixtures  []Fixture    `json:"fixtures"`
	Outputs   []Output     `json:"outputs"`
	Patch     []Assignment `json:"patch"`
	Shaders   []Shader     `json:"shaders"`
	Functions []Function   `json:"functions"`
	Supplies  []Supply     `json:"supplies"`
	Frames    int64        `json:"frames"` // how many frames the current and the flashes were measured in
	Cues      []Cue        `json:"cues"`
	Params    []Param      `json:"params"`
	Triggers  []string     `json:"triggers"`
	DMXIn     []DMXIn      `json:"dmx_in"`
	Inputs    []Input      `json:"inputs"`
	Warnings  []Message    `json:"warnings"`
	Errors    []Message    `json:"errors"`

	stage       *loader.Stage
	totalFrames int64 // how many frames the checked stretch has; more than Frames if it was sampled
}

// Output is one output's rates.
type Output struct {
	Name         string  `json:"name"`
	Pixels       int     `json:"pixels"`
	Hz           float64 `json:"hz"`
	MaxFPS       float64 `json:"max_fps"`
	DatasheetFPS float64 `json:"datasheet_fps"`
}

// Assignment is some of a fixture's channels on a network output.
type Assignment struct {
	Fixture  string `json:"fixture"`
	Output   string `json:"output"`
	Universe *int   `json:"universe"`
	First    int    `json:"first_channel"`
	Last     int    `json:"last_channel"`
}

// Shader says how one shader function ran.
type Shader struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Wide   bool   `json:"wide"`
	Reason string `json:"reason"`
}

// Cue is one cue.
type Cue struct {
	Name string  `json:"name"`
	At   float64 `json:"at"`
	Hold bool    `json:"hold"`

	Note     string   `json:"note"`
	Fade     float64  `json:"fade"`
	FadeUp   float64  `json:"fade_up"`
	FadeDown float64  `json:"fade_down"`
	Delay    float64  `json:"delay"`
	Follow   *float64 `json:"follow"` // nil if the next cue does not come by itself
	Track    bool     `json:"track"`
	File     string   `json:"file"`
	Line     int      `json:"line"`
}

// Cues lists the cues of a timeline, or the looks of its stack. The list is never nil.
func Cues(show *engine.Show) []Cue {
	list := []Cue{}
	for _, c := range playback.Cues(show) {
		cue := Cue{Name: c.Name, At: c.At, Hold: c.Hold, Note: c.Note, Fade: c.Fade, FadeUp: c.FadeUp, FadeDown: c.FadeDown,
			Delay: c.Delay, Track: c.Track, File: c.File, Line: c.Line}
		if !math.IsInf(c.Follow, 1) {
			cue.Follow = &c.Follow
		}
		list = append(list, cue)
	}
	return list
}

// Param is one param, with its value as --set takes it.
type Param struct {
	Name  string     `json:"name"`
	Kind  param.Kind `json:"kind"`
	Value string     `json:"value"`
}

// Message is an error or a warning.
type Message struct {
	File    string `json:"file"`
	Line    int    `json:"line"`
	Problem string `json:"problem"`
	Cure    string `json:"cure"`
}

// messages converts errors to Messages, without duplicates. The list is never nil.
func messages(errs ...error) []Message {
	list := []Message{}
	for _, err := range loader.Faults(errors.Join(errs...)) {
		f := &fault.Error{Problem: err.Error()}
		errors.As(err, &f)
		if m := (Message{f.File, f.Line, f.Problem, f.Cure}); !slices.Contains(list, m) {
			list = append(list, m)
		}
	}
	return list
}

func (m Message) String() string {
	return fault.New(fault.Pos{File: m.File, Line: m.Line}, m.Problem, m.Cure).Error()
}

// newReport describes a loaded stage, which is nil if loading failed with err. Its lists are empty and not nil,
// so that JSON has [] for them.
func newReport(s *loader.Stage, err error) *Report {
	r := &Report{OK: err == nil, Fixtures: []Fixture{}, Outputs: []Output{}, Patch: []Assignment{}, Shaders: []Shader{}, Functions: []Function{},
		Supplies: []Supply{}, Cues: []Cue{}, Params: []Param{}, Triggers: []string{}, DMXIn: []DMXIn{}, Inputs: []Input{},
		Warnings: []Message{}, Errors: messages(err), stage: s}
	if s == nil {
		return r
	}
	r.FPS = s.FPS
	r.ShowFPS = s.ShowFPS
	r.BoundBy = s.BoundBy
	r.Pixels = s.Rig.Space.Len()
	r.Fixtures = describeFixtures(s.Rig.Patch)
	var deskWarnings, inputWarnings []error
	r.DMXIn, deskWarnings = describeDMXIn(s)
	r.Inputs, inputWarnings = describeInputs(s)
	r.Warnings = messages(slices.Concat(s.Warnings(), deskWarnings, inputWarnings)...)
	if s.PresetsPath != "" {
		_, unreadable := presets.Read(s.PresetsPath)
		r.Warnings = append(r.Warnings, messages(unreadable)...)
	}
	for _, out := range s.Plan.Outputs {
		r.Outputs = append(r.Outputs, Output(out))
	}
	for _, assigned := range s.Plan.Patch {
		r.Patch = append(r.Patch, Assignment(assigned))
	}
	if s.Show != nil {
		if length := s.Show.Timeline.Length; !math.IsInf(length, 1) {
			r.Length = &length
		}
		if music := s.Show.Music; music != nil {
			r.Audio = music.Track.Name
		}
		r.Tempo = DescribeTempo(s.Show.Beats)
		for _, shader := range s.Show.Shaders() {
			r.Shaders = append(r.Shaders, Shader(shader))
		}
		r.Functions = Functions(s.Show.Functions())
		r.Cues = Cues(s.Show.Timeline)
		for _, p := range s.Show.Params {
			r.Params = append(r.Params, Param{p.Name, p.Kind, p.String()})
		}
		r.Triggers = append(r.Triggers, playback.Triggers(s.Show.Timeline)...)
	}
	return r
}

// CheckRig checks a rig with no show. Its rates are those that a show would get if it asked for fps.
func CheckRig(source loader.Source, fps float64) *Report {
	s, err := source.LoadRig()
	if err == nil {
		s.Bound(fps)
	}
	r := newReport(s, err)
	if err == nil { // with no show to measure, report the current at full white
		white := engine.NewPicture(s.Rig.Space.Len())
		for pixel := range white.R {
			if !s.Rig.Space.Skipped(pixel) {
				white.R[pixel] = 1
				white.G[pixel] = 1
				white.B[pixel] = 1
			}
		}
		for _, load := range s.Plan.NewLighting().Light(white, time.Unix(0, 0)) {
			r.Supplies = append(r.Supplies, newSupply(load))
			r.Supplies[len(r.Supplies)-1].add(load, 1)
		}
	}
	return r
}

// CheckShow loads a show and renders its frames, starting at from seconds. With a finite length it renders
// every frame of that many seconds, and with +Inf a sample of the rest of the show.
func CheckShow(ctx context.Context, source loader.Source, from, length float64) *Report {
	s, err := source.Load()
	if err != nil {
		return newReport(nil, err)
	}
	defer s.Close()
	r := checkStage(ctx, s, from, length, samplePixels)
	names := newNameCheck()
	names.add(s)
	r.Warnings = append(r.Warnings, names.warnings("the show has no")...)
	return r
}

// checkStage is CheckShow for a show that is already loaded. effort is the budget for a sample, in the units of
// [frameEffort].
func checkStage(ctx context.Context, s *loader.Stage, from, length, effort float64) *Report {
	surveyed := newSurvey(ctx, s)
	surveyed.cover(from, length, effort)
	r := newReport(s, errors.Join(append(surveyed.faults, ctx.Err())...))
	r.Supplies = append(r.Supplies, surveyed.supplies...)
	r.Frames = surveyed.frames
	r.totalFrames = surveyed.totalFrames
	r.Warnings = append(r.Warnings, messages(append(s.FrameWarnings(), surveyed.warnings...)...)...)
	return r
}
