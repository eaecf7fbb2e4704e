// Package wled reads what a WLED says of itself at /json/info and /json/cfg, as far as that bears on sending it pixels.
package wled

import (
	"encoding/json"
	"errors"
	"fmt"
)

// maxLEDs is the most that WLED can count, in 16 bits.
const maxLEDs = 65535

// The bits of leds.lc.
const (
	hasColour = 1
	hasWhite  = 2 // not set while WLED works white out by itself
)

// Info is /json/info. Its texts are as they came from the network.
type Info struct {
	Name    string
	Version string
	Brand   string // "WLED", a fork's name, or "FPP" for Falcon Player, which poses as a WLED
	MAC     string

	Count         int  // of LEDs, with any holes in a matrix
	Width, Height int  // of its matrix; 0 if it has none
	White         bool // some of its LEDs have a white die
	AutoWhite     bool // it lights that from red, green and blue, whatever white it is sent
}

// flag is a boolean, which some versions write as a number.
type flag bool

func (f *flag) UnmarshalJSON(data []byte) error {
	var number float64
	if json.Unmarshal(data, &number) == nil {
		*f = number != 0
		return nil
	}
	return json.Unmarshal(data, (*bool)(f))
}

// ReadInfo reads the body of /json/info.
func ReadInfo(body []byte) (Info, error) {
	var given struct {
		Name, Ver, Brand, MAC string
		LEDs                  *struct {
			Count  int
			RGBW   flag
			LC     int
			Matrix struct{ W, H int }
		}
	}
	if json.Unmarshal(body, &given) != nil || given.LEDs == nil {
		return Info{}, errors.New("its answer is not a WLED's")
	}
	leds := given.LEDs
	info := Info{
		Name: given.Name, Version: given.Ver, Brand: given.Brand, MAC: given.MAC,
		Count: leds.Count, Width: leds.Matrix.W, Height: leds.Matrix.H,
		White:     bool(leds.RGBW) || leds.LC&hasWhite != 0,
		AutoWhite: bool(leds.RGBW) && leds.LC&(hasColour|hasWhite) == hasColour,
	}
	if info.Brand == "FPP" { // its count is of its overlay models, and has no such bound
		return Info{Name: info.Name, Version: info.Version, Brand: info.Brand, MAC: info.MAC}, nil
	}
	if info.Count < 0 || info.Count > maxLEDs {
		return Info{}, fmt.Errorf("it claims %d LEDs", info.Count)
	}
	if (info.Width != 0 || info.Height != 0) && !isGrid(info.Width, info.Height) {
		return Info{}, fmt.Errorf("it claims a matrix of %d by %d", info.Width, info.Height)
	}
	return info, nil
}

func isGrid(width, height int) bool { return width > 0 && height > 0 && width <= maxLEDs/height }
