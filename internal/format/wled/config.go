package wled

import (
	"cmp"
	"encoding/json"
	"errors"
	"slices"
)

// The most that are believed. WLED's own limits are lower.
const (
	maxOutputs = 64
	maxPanels  = 256
)

// Config is /json/cfg. The zero Config has WLED's defaults.
type Config struct {
	Outputs []Output // by their first LEDs
	Panels  []Panel  // in the order of the wire

	// These are about live data.
	Unmapped    bool // it goes to the LEDs in the order of the wire, and not through the matrix's wiring
	Gamma       bool // WLED applies its gamma to it
	Shifted     bool // a DMX start address or an offset moves it along the LEDs
	MainSegment bool // it goes only to the main segment
}

// Output is one string of LEDs.
type Output struct {
	Start int // its first LED, from 0
	Count int
	Part  string // ledseq's name for its LEDs; "" if it has none
	White bool   // they have a white die
}

// Panel is one panel of a matrix.
type Panel struct {
	X, Y                 int // of its top left, from the matrix's
	Width, Height        int
	Bottom, Right        bool // where its first LED is
	Vertical, Serpentine bool
}

// partNames has the parts by WLED's numbers for them. The first stands for all of the WS281x kind.
var partNames = map[int]string{22: "WS2812B", 30: "SK6812-RGBW", 50: "WS2801", 51: "APA102"}

// whiteTypes has WLED's numbers for LEDs with a white die.
var whiteTypes = []int{18, 19, 21, 28, 29, 30, 31, 32, 34, 41, 42, 44, 45, 88, 89}

// configJSON is the part of the file that is read.
type configJSON struct {
	HW struct {
		LED *struct {
			Ins    []struct{ Start, Len, Type int }
			Matrix struct {
				Panels []struct {
					X, Y, W, H int
					B, R, V, S flag
				}
			}
		}
	}
	Light struct{ GC struct{ Col float64 } }
	If    struct {
		Live struct {
			RLM, MSO flag
			NoGC     flag `json:"no-gc"`
			Offset   int
			DMX      struct{ Addr int }
		}
	}
}

// ReadConfig reads the body of /json/cfg, which is also the file that WLED saves as a backup.
func ReadConfig(body []byte) (Config, error) {
	errForeign := errors.New("its answer is not a WLED's")
	var given configJSON
	live := &given.If.Live
	live.RLM = true // versions before 0.15 lack the key, and always map
	live.NoGC = true
	if json.Unmarshal(body, &given) != nil || given.HW.LED == nil {
		return Config{}, errForeign
	}
	led := given.HW.LED
	if len(led.Ins) > maxOutputs || len(led.Matrix.Panels) > maxPanels {
		return Config{}, errForeign
	}
	config := Config{
		Unmapped:    !bool(live.RLM),
		Gamma:       !bool(live.NoGC) && given.Light.GC.Col != 1,
		Shifted:     live.Offset != 0 || live.DMX.Addr >= 3, // DDP starts at the LED that has this channel
		MainSegment: bool(live.MSO),
	}
	for _, each := range led.Ins {
		if each.Start < 0 || each.Len < 0 || each.Len > maxLEDs-each.Start {
			return Config{}, errForeign
		}
		if each.Len > 0 {
			config.Outputs = append(config.Outputs, Output{each.Start, each.Len, partNames[each.Type], slices.Contains(whiteTypes, each.Type)})
		}
	}
	slices.SortStableFunc(config.Outputs, func(a, b Output) int { return cmp.Compare(a.Start, b.Start) })
	for _, p := range led.Matrix.Panels {
		if !isGrid(p.W, p.H) || min(p.X, p.Y) < 0 || max(p.X, p.Y) > maxLEDs {
			continue // the first versions with a matrix gave no size for each panel
		}
		config.Panels = append(config.Panels, Panel{p.X, p.Y, p.W, p.H, bool(p.B), bool(p.R), bool(p.V), bool(p.S)})
	}
	return config, nil
}
