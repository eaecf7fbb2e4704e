package studio

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"math"
	"net/http"
	"slices"
	"time"

	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/internal/tool/inspect"
	"github.com/ledseq/ledseq/output"
)

const maxMessages = 100 // in each of a status's lists of errors and warnings

// Status is the answer to /api/status. Its JSON keys must not change between releases.
type Status struct {
	Title          string                     `json:"title"`
	Version        int                        `json:"version"`
	RigVersion     int                        `json:"rig_version"`
	FilesVersion   int64                      `json:"files_version"`
	MediaVersion   int64                      `json:"media_version"`
	Now            time.Time                  `json:"now"`
	Time           float64                    `json:"time"`
	Length         *float64                   `json:"length"`
	Paused         bool                       `json:"paused"`
	Waiting        bool                       `json:"waiting"`
	Cue            string                     `json:"cue"`
	NextCue        string                     `json:"next_cue"`
	Standby        bool                       `json:"standby"`
	Fade           float64                    `json:"fade"`
	FadeLeft       float64                    `json:"fade_left"`
	FollowLeft     *float64                   `json:"follow_left"`
	CueRemoved     bool                       `json:"cue_removed"`
	Locked         bool                       `json:"locked"`
	EditWaits      bool                       `json:"edit_waits"`
	Dims           map[string]float64         `json:"dims"`
	Speed          float64                    `json:"speed"`
	Level          float64                    `json:"level"`
	Volume         float64                    `json:"volume"`
	Test           *command.Test              `json:"test"`
	Tempo          *liveTempo                 `json:"tempo"`
	Timecode       *timecode                  `json:"timecode"`
	Blackout       bool                       `json:"blackout"`
	LoopRange      *[2]float64                `json:"loop_range"`
	Muted          []int                      `json:"muted"`
	Soloed         []int                      `json:"soloed"`
	Params         map[string]json.RawMessage `json:"params"`
	Preset         *player.Recall             `json:"preset"`
	PresetsVersion int                        `json:"presets_version"`
	Pixels         int                        `json:"pixels"`
	FPS            float64                    `json:"fps"`
	TargetFPS      float64                    `json:"target_fps"`
	ShowFPS        float64                    `json:"show_fps"`
	BoundBy        string                     `json:"bound_by"`
	Slow           string                     `json:"slow"`
	FrameMS        float64                    `json:"frame_ms"`
	Layers         []layerCost                `json:"layers"`
	Shaders        []inspect.Shader           `json:"shaders"`
	Functions      []inspect.Function         `json:"functions"`
	Supplies       []supply                   `json:"supplies"`
	Outputs        []outputState              `json:"outputs"`
	Run            *player.Programme          `json:"run"`
	Services       []player.Service           `json:"services"`
	Errors         []inspect.Message          `json:"errors"`
	Stale          bool                       `json:"stale"`
	Warnings       []inspect.Message          `json:"warnings"`
}

type liveTempo struct {
	BPM    float64 `json:"bpm"`
	Source string  `json:"source"`
}

type timecode struct {
	From    string               `json:"from"`
	State   player.TimecodeState `json:"state"`
	Label   string               `json:"label"`
	FPS     float64              `json:"fps"`
	Speed   float64              `json:"speed"`
	Time    float64              `json:"time"`
	Chase   bool                 `json:"chase"`
	Chasing bool                 `json:"chasing"`
}

type layerCost struct {
	MS float64 `json:"ms"`
}

type supply struct {
	Name   string   `json:"name"`
	Limit  *float64 `json:"limit"`
	Amps   float64  `json:"amps"`
	Wanted float64  `json:"wanted"`
	Scale  float64  `json:"scale"`
}

type outputState struct {
	Name    string        `json:"name"`
	State   output.Health `json:"state"`
	Problem string        `json:"problem"`
	Pixels  int           `json:"pixels"`
	MaxFPS  float64       `json:"max_fps"`
}

// snapshot asks the player for its present state.
func (s *Server) snapshot(ctx context.Context) (*player.Snapshot, error) {
	ctx, cancel := context.WithTimeout(ctx, playerTimeout)
	defer cancel()
	return s.remote.Look(ctx)
}

func (s *Server) getStatus(r *http.Request) (*Status, error) {
	now, err := s.snapshot(r.Context())
	if err != nil {
		return nil, err
	}
	return s.status(now), nil
}

func (s *Server) status(now *player.Snapshot) *Status {
	show := s.show.Load()
	stage := &now.Stage
	filesVersion := show.Version()
	rigFaults := show.rigFaults(s.ctx, filesVersion)
	status := &Status{
		Title: stage.Title, Version: now.Version, RigVersion: now.RigVersion, FilesVersion: s.versionBase.Load() + filesVersion,
		Now: time.Now().UTC().Truncate(time.Millisecond), Time: now.Time, Length: finite(now.Timeline.Length), Paused: now.Paused, Waiting: now.Waiting, Cue: now.Cue, NextCue: now.Next,
		Standby: now.Standby, Fade: now.Fade, FadeLeft: now.FadeLeft, CueRemoved: now.Removed, Locked: now.Locked, EditWaits: now.EditWaits, Dims: map[string]float64{},
		Speed: now.Speed, Level: now.Level, Volume: now.Volume, Blackout: now.Blackout, Muted: nonNil(now.Muted), Soloed: nonNil(now.Soloed),
		Params: map[string]json.RawMessage{}, Pixels: stage.Rig.Space.Len(),
		FPS: now.FPS, TargetFPS: stage.FPS, ShowFPS: stage.ShowFPS, BoundBy: stage.BoundBy, Slow: now.Slow,
		FrameMS: 1000 * now.FrameTime.Seconds(), Layers: make([]layerCost, len(now.Timeline.Layers)),
		Shaders: make([]inspect.Shader, 0, len(now.Shaders)), Functions: inspect.Functions(now.Functions),
		Supplies: []supply{}, Outputs: []outputState{}, Services: nonNil(now.Services), Run: describeRun(now.Programme),
		Errors: show.messages(slices.Concat(rigFaults, now.Errors)), Stale: now.Stale || len(rigFaults) > 0,
		Warnings: show.messages(slices.Concat(now.Warnings, stage.Warnings())),
	}
	if now.Test.Pattern != "" {
		status.Test = &now.Test
	}
	if now.Tempo.BPM > 0 {
		status.Tempo = &liveTempo{now.Tempo.BPM, now.Tempo.Source}
	}
	status.MediaVersion = s.versionBase.Load() + show.library.Version()
	status.Timecode = describeTimecode(now.Timecode)
	status.Preset = now.Preset
	status.PresetsVersion = now.PresetsVersion
	if now.Range != nil {
		status.LoopRange = &[2]float64{now.Range.From, now.Range.To}
	}
	for _, p := range now.Params {
		status.Params[p.Name] = p.JSON()
	}
	for l, share := range now.Shares {
		status.Layers[l].MS = share * status.FrameMS
	}
	names := map[string]string{} // thousands of functions may be in one file
	nameOf := func(file string) string {
		if _, known := names[file]; !known {
			names[file] = show.name(file)
		}
		return names[file]
	}
	for _, shader := range now.Shaders {
		shader.File = nameOf(shader.File)
		status.Shaders = append(status.Shaders, inspect.Shader(shader))
	}
	for at, function := range status.Functions {
		status.Functions[at].File = nameOf(function.File)
	}
	maps.Copy(status.Dims, now.Dims)
	if now.Follows {
		status.FollowLeft = &now.FollowLeft
	}
	for _, load := range now.Loads {
		status.Supplies = append(status.Supplies, supply{load.Name, finite(load.Limit), load.Amps, load.Wanted, load.Scale})
	}
	for at, info := range stage.Plan.Outputs {
		status.Outputs = append(status.Outputs, outputState{Name: info.Name, State: output.Working, Pixels: info.Pixels, MaxFPS: info.MaxFPS})
		if at < len(now.Health) {
			status.Outputs[at].State = now.Health[at]
			status.Outputs[at].Problem = now.Problems[at]
		}
	}
	return status
}

// describeTimecode returns nil if the rig has no timecode.
func describeTimecode(t player.Timecode) *timecode {
	if t.From == "" {
		return nil
	}
	described := &timecode{From: t.From, State: t.State, FPS: t.FPS, Speed: t.Speed, Time: t.Time, Chase: !t.Off, Chasing: t.Chasing}
	if t.State != player.TimecodeWaiting {
		described.Label = t.Rate.Format(t.Label)
	}
	return described
}

// describeRun returns a copy of a programme in which no list is nil, or nil if there is no programme.
func describeRun(programme *player.Programme) *player.Programme {
	if programme == nil {
		return nil
	}
	run := *programme
	run.Files = nonNil(run.Files)
	if run.Slot != nil {
		run.Slot = new(*run.Slot)
		run.Slot.Playlist = nonNil(run.Slot.Playlist)
	}
	return &run
}

// messages converts faults for the API, without duplicates. The list is never nil.
func (s *show) messages(faults []error) []inspect.Message {
	list := []inspect.Message{}
	for _, err := range faults[:min(len(faults), maxMessages)] {
		f := &fault.Error{Problem: err.Error()}
		errors.As(err, &f)
		if m := (inspect.Message{File: s.name(f.File), Line: f.Line, Problem: f.Problem, Cure: f.Cure}); !slices.Contains(list, m) {
			list = append(list, m)
		}
	}
	return list
}

// finite returns nil for an infinite number, which JSON then writes as null.
func finite(n float64) *float64 {
	if math.IsInf(n, 0) {
		return nil
	}
	return &n
}

// nonNil replaces a nil slice with an empty one, so that JSON has [] and not null.
func nonNil[T any](items []T) []T {
	if items == nil {
		return []T{}
	}
	return items
}
