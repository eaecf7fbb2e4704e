package homeassistant

import (
	"slices"
	"strconv"

	"github.com/ledseq/ledseq/internal/model/param"
	"github.com/ledseq/ledseq/internal/play/playback"
	"github.com/ledseq/ledseq/internal/play/player"
)

// kind is what a control acts on. The values are in retained messages and in entities' ids, so they must not change.
type kind string

// The kinds. The first four are those of params.
const (
	number     = kind(param.Number)
	toggle     = kind(param.Toggle)
	choice     = kind(param.Choice)
	colourKind = kind(param.Colour)
	trigger    = kind("trigger")
	preset     = kind("preset")
	cue        = kind("cue")
	goKind     = kind("go")
	back       = kind("back")
	volume     = kind("volume")
)

// kinds has the platform of each kind's entity, and the verb that it gives. A kind with a title has one control, with no name.
var kinds = map[kind]struct{ platform, verb, title string }{
	number:     {"number", "set", ""},
	toggle:     {"switch", "set", ""},
	choice:     {"select", "set", ""},
	colourKind: {"light", "set", ""},
	trigger:    {"button", "trigger", ""},
	preset:     {"button", "preset", ""},
	cue:        {"select", "cue", "Cue"},
	goKind:     {"button", "go", "Go"},
	back:       {"button", "back", "Back"},
	volume:     {"number", "volume", "Volume"},
}

// noValue is what Home Assistant shows as unknown.
const noValue = "None"

// control is something of a show's that has an entity. It is stored in the retained discovery message, so its JSON
// keys must stay. Its lists are never changed, only replaced.
type control struct {
	Kind    kind     `json:"kind"`
	Name    string   `json:"name,omitempty"`
	Min     float64  `json:"min,omitempty"` // Min and Max are for a number and the volume
	Max     float64  `json:"max,omitempty"`
	Choices []string `json:"choices,omitempty"` // of a choice, or the names of the cues
	Shows   []string `json:"shows"`             // the files that had it when they last played
}

// key names the control's entity within the device.
func (c control) key() string {
	if kinds[c.Kind].title != "" {
		return string(c.Kind)
	}
	return string(c.Kind) + "_" + idOf(c.Name)
}

// isValid reports whether Home Assistant would accept the control's entity.
func (c control) isValid() bool {
	switch kinds[c.Kind].platform {
	case "":
		return false
	case "number":
		return c.Min < c.Max
	case "select":
		return len(c.Choices) > 0
	}
	return true
}

// controlsOf lists the controls of the playing show, with those that matter most first.
func controlsOf(view View) (controls []control) {
	if names := cueNames(view.Snapshot); names != nil {
		controls = append(controls, control{Kind: goKind}, control{Kind: back}, control{Kind: cue, Choices: names})
	}
	if view.Music != nil {
		controls = append(controls, control{Kind: volume, Max: 1})
	}
	for _, each := range view.Params {
		controls = append(controls, control{Kind: kind(each.Kind), Name: each.Name, Min: each.Min, Max: each.Max, Choices: each.Choices})
	}
	for _, name := range playback.Triggers(view.Timeline) {
		controls = append(controls, control{Kind: trigger, Name: name})
	}
	for _, name := range view.Presets {
		controls = append(controls, control{Kind: preset, Name: name})
	}
	return controls
}

func cueNames(s *player.Snapshot) (names []string) {
	for _, each := range playback.Cues(s.Timeline) {
		names = append(names, each.Name)
	}
	return names
}

// paramIn returns the param that the control stands for, or nil if the list lacks it.
func (c control) paramIn(params []param.Param) *param.Param {
	at := slices.IndexFunc(params, func(p param.Param) bool { return p.Name == c.Name && kind(p.Kind) == c.Kind })
	if at < 0 {
		return nil
	}
	return &params[at]
}

// value returns the payload of a control of the playing show, or "" for a button.
func (c control) value(view View) string {
	switch c.Kind {
	case cue:
		return c.option(view.Cue)
	case volume:
		return strconv.FormatFloat(view.Volume, 'f', -1, 64)
	}
	p := c.paramIn(view.Params)
	switch {
	case p == nil:
		return ""
	case c.Kind == choice:
		return c.option(p.String())
	case c.Kind == colourKind:
		return colourState(p.Colour)
	case c.Kind == toggle:
		return onOrOff(p.Number != 0)
	}
	return p.String()
}

func (c control) option(name string) string {
	if label, found := labelFor(c.Choices, name); found {
		return label
	}
	return noValue
}

func onOrOff(on bool) string {
	if on {
		return "ON"
	}
	return "OFF"
}
