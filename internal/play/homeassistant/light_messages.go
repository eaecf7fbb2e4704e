package homeassistant

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strings"
)

const (
	maxBrightness = 255
	maxTransition = 24 * 60 * 60 // seconds
)

// LightState is the state of a light in Home Assistant's JSON schema. Its JSON keys are a promise.
type LightState struct {
	State      string  `json:"state"`      // "ON" or "OFF"
	Brightness int     `json:"brightness"` // 1..255
	ColourMode string  `json:"color_mode"`
	Effect     *string `json:"effect"` // nil for none
}

// IsOn reports whether the light is on.
func (s LightState) IsOn() bool { return s.State == onOrOff(true) }

// brightnessOf converts a level of 0..1. It is never 0, which Home Assistant would ignore.
func brightnessOf(level float64) int {
	return min(max(int(math.Round(level*maxBrightness)), 1), maxBrightness)
}

// lightCommand is what a light is sent. Whatever is nil stays as it is.
type lightCommand struct {
	State      string    `json:"state"`      // "ON" or "OFF"
	Brightness *float64  `json:"brightness"` // 0..255
	Transition *float64  `json:"transition"` // seconds
	Effect     *string   `json:"effect"`
	Colour     *channels `json:"color"`
}

func (c lightCommand) isOff() bool {
	return c.State == onOrOff(false) || c.Brightness != nil && *c.Brightness == 0
}

// readLightCommand parses and checks a command. One with a brightness, an effect or a colour needs no state, and a
// state alone needs no JSON.
func readLightCommand(payload []byte) (c lightCommand, err error) {
	if word := strings.ToUpper(strings.TrimSpace(string(payload))); word == onOrOff(true) || word == onOrOff(false) {
		return lightCommand{State: word}, nil
	}
	if json.Unmarshal(payload, &c) != nil {
		return c, fmt.Errorf(`a light is sent %.60q; send ON, OFF, or JSON such as {"state": "ON", "brightness": 128}`, payload)
	}
	c.State = strings.ToUpper(c.State)
	if c.State == "" && (c.Brightness != nil || c.Effect != nil || c.Colour != nil) {
		c.State = onOrOff(true)
	}
	isWithin := func(value *float64, most float64) bool { return value == nil || *value >= 0 && *value <= most }
	switch rgb := c.Colour; {
	case c.State != onOrOff(true) && c.State != onOrOff(false):
		return c, fmt.Errorf(`a light is sent the state %.20q; send "ON" or "OFF"`, c.State)
	case !isWithin(c.Brightness, maxBrightness):
		return c, fmt.Errorf("a light is sent the brightness %g; send 0 to 255", *c.Brightness)
	case !isWithin(c.Transition, maxTransition):
		return c, fmt.Errorf("a light is sent the transition %g; send seconds, from 0 to 86400", *c.Transition)
	case rgb != nil && (min(rgb.R, rgb.G, rgb.B) < 0 || max(rgb.R, rgb.G, rgb.B) > maxBrightness):
		return c, errors.New("a light is sent a colour that is out of range; send r, g and b from 0 to 255")
	}
	return c, nil
}
