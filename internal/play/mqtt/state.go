package mqtt

import (
	"encoding/json"

	"github.com/ledseq/ledseq/internal/play/homeassistant"
)

// state is the payload of the state topic. Its JSON keys are a promise. It has nothing that changes with time alone, so
// that it is sent only when something happens.
type state struct {
	On       bool                       `json:"on"`
	Show     string                     `json:"show"`
	Title    string                     `json:"title"`
	NextShow string                     `json:"next_show"`
	Override string                     `json:"override"`
	Cue      string                     `json:"cue"`
	NextCue  string                     `json:"next_cue"`
	Waiting  bool                       `json:"waiting"`
	Paused   bool                       `json:"paused"`
	Blackout bool                       `json:"blackout"`
	Locked   bool                       `json:"locked"`
	Level    float64                    `json:"level"`
	Volume   float64                    `json:"volume"`
	Speed    float64                    `json:"speed"`
	Dims     map[string]float64         `json:"dims"`
	Params   map[string]json.RawMessage `json:"params"`
	Problem  string                     `json:"problem"`
}

func stateOf(view homeassistant.View) state {
	s := state{
		On: view.Light.IsOn(), Show: view.ShowFile, Cue: view.Cue, NextCue: view.Next, Waiting: view.Waiting,
		Paused: view.Paused, Blackout: view.Blackout, Locked: view.Locked, Level: view.Level, Volume: view.Volume, Speed: view.Speed,
		Dims: view.Dims, Params: map[string]json.RawMessage{}, Problem: view.Problem,
	}
	if view.ShowFile != "" {
		s.Title = view.Stage.Title
	}
	if programme := view.Programme; programme != nil {
		s.NextShow = programme.Next
		s.Override = programme.Override
	}
	if s.Dims == nil {
		s.Dims = map[string]float64{}
	}
	for _, each := range view.Params {
		s.Params[each.Name] = each.JSON()
	}
	return s
}

// plainMessages returns the payloads of the topics that need no discovery.
func plainMessages(t topics, view homeassistant.View) []homeassistant.Message {
	return []homeassistant.Message{jsonMessage(t.state(), stateOf(view)), jsonMessage(t.Light(), view.Light), jsonMessage(t.meters(), view.Meters)}
}

func jsonMessage[T any](topic string, value T) homeassistant.Message {
	payload, _ := json.Marshal(value) // it fails only for a number that is not finite, which none of these is
	return homeassistant.Message{Topic: topic, Payload: string(payload)}
}
