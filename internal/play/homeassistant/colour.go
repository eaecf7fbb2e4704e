package homeassistant

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ledseq/ledseq/internal/text/colour"
)

// A colour param is a light whose brightness is its strongest channel, and whose colour is the param at full
// brightness. Black is off.

// channels is a colour as Home Assistant writes one, with each channel from 0 to 255.
type channels struct {
	R float64 `json:"r"`
	G float64 `json:"g"`
	B float64 `json:"b"`
}

func peak(c colour.RGB) float64 { return slices.Max(c[:]) }

// withPeak scales a colour so that its strongest channel has a level. Black stays black.
func withPeak(c colour.RGB, level float64) colour.RGB {
	was := peak(c)
	if was == 0 {
		return c
	}
	return colour.RGB{c[0] / was * level, c[1] / was * level, c[2] / was * level}
}

func colourState(c colour.RGB) string {
	state := struct {
		State      string   `json:"state"`
		Mode       string   `json:"color_mode,omitempty"`
		Brightness int      `json:"brightness,omitempty"`
		Colour     channels `json:"color,omitzero"`
	}{State: onOrOff(peak(c) > 0)}
	if peak(c) > 0 {
		full := withPeak(c, maxBrightness)
		state.Mode = "rgb"
		state.Brightness = brightnessOf(peak(c))
		state.Colour = channels{math.Round(full[0]), math.Round(full[1]), math.Round(full[2])}
	}
	return encode(state)
}

// colourFor returns the colour, as "#rrggbb", that a light's command gives a param.
func (d *Device) colourFor(ctx context.Context, target control, payload []byte) (string, error) {
	asked, err := readLightCommand(payload)
	if err != nil {
		return "", err
	}
	now, err := d.Player.Poll(ctx)
	if err != nil {
		return "", err
	}
	p := target.paramIn(now.Params)
	if p == nil {
		return "", fmt.Errorf("the show has no colour %.40q", target.Name)
	}
	wanted := p.Colour
	if peak(wanted) == 0 {
		wanted = d.lastLit(target.key(), p.Default)
	}
	if asked.isOff() {
		if len(d.lit) == maxControls {
			clear(d.lit)
		}
		d.lit[target.key()] = wanted
		return colour.Hex(colour.RGB{}), nil
	}
	if given := asked.Colour; given != nil {
		rgb := colour.RGB{given.R / maxBrightness, given.G / maxBrightness, given.B / maxBrightness}
		if asked.Brightness == nil && peak(rgb) == 1 { // Home Assistant's picker gives only the hue and saturation
			rgb = withPeak(rgb, peak(wanted))
		}
		wanted = rgb
	}
	if asked.Brightness != nil {
		wanted = withPeak(wanted, *asked.Brightness/maxBrightness)
	}
	return colour.Hex(wanted), nil
}

// lastLit returns the colour that a black param comes on in: the one that it had, or else its default, or else white.
func (d *Device) lastLit(key, defaultText string) colour.RGB {
	if was, known := d.lit[key]; known {
		return was
	}
	if initial, _ := colour.Parse(defaultText); peak(initial) > 0 {
		return initial
	}
	return colour.RGB{1, 1, 1}
}
