package discover

import (
	"fmt"
	"slices"

	"github.com/ledseq/ledseq/internal/format/wled"
)

// describeWLED fills in what a WLED has said of its LEDs, and notes the settings that would spoil a show.
func (d *Device) describeWLED() {
	a := d.heard
	if a.infoErr != nil {
		d.Notes = append(d.Notes, fmt.Sprintf("Its LEDs could not be read: %v.", a.infoErr))
	}
	if a.info == nil {
		return
	}
	d.Pixels = a.info.Count
	d.RGBW = a.info.White
	if a.info.Width > 0 {
		d.Matrix = &Matrix{a.info.Width, a.info.Height}
	}
	if a.configErr != nil {
		d.Notes = append(d.Notes, fmt.Sprintf("Its settings could not be read, so the usual ones are assumed: %v.", a.configErr))
	}
	if a.config.Shifted {
		d.Notes = append(d.Notes, "It moves live data along its LEDs. In its Sync settings, set the DMX start address to 1 and the realtime offset to 0.")
	}
	if a.config.MainSegment {
		d.Notes = append(d.Notes, "It shows live data on its main segment only. Turn that off in its Sync settings to reach every LED.")
	}
	if d.Matrix != nil && a.config.Unmapped && a.config.Panels == nil {
		d.Notes = append(d.Notes, "It does not map live data, and its panels are not known, so give the matrix its wiring.")
	}
}

// wledFixtures returns the fixtures of a WLED in the order of its live data, or none if its LEDs are not known.
func (d Device) wledFixtures() (fixtures []fixture) {
	config := d.heard.config
	keys := d.ledKeys(config.Outputs)
	switch {
	case d.Pixels == 0:
		return nil
	case d.Matrix == nil && areOfSeveralKinds(config.Outputs) && areEndToEnd(config.Outputs, d.Pixels):
		for at, each := range config.Outputs {
			fixtures = append(fixtures, strip(fmt.Sprint(" ", at+1), each.Count, d.ledKeys(config.Outputs[at:at+1])))
		}
		return fixtures
	case d.Matrix == nil:
		return []fixture{strip("", d.Pixels, keys+runs(d.Pixels, config.Outputs))}
	}
	total := d.Pixels
	if config.Unmapped && config.Panels != nil {
		total = wiredCount(config.Outputs)
		for at, panel := range config.Panels {
			f := panelFixture(panel, len(config.Panels) > 1)
			f.suffix = fmt.Sprint(" ", at+1)
			fixtures = append(fixtures, f)
		}
	} else { // WLED takes plain rows, and sees to the wiring
		fixtures = []fixture{panelFixture(wled.Panel{Width: d.Matrix.Width, Height: d.Matrix.Height}, false)}
	}
	for at := range fixtures {
		fixtures[at].keys += keys + runs(fixtures[at].pixels, config.Outputs)
		total -= fixtures[at].pixels
	}
	if total > 0 {
		fixtures = append(fixtures, strip(" strip", total, keys+runs(total, config.Outputs)))
	}
	return fixtures
}

// ledKeys returns the keys that say what LEDs a fixture has, if it is spread over some outputs.
func (d Device) ledKeys(outputs []wled.Output) (keys string) {
	part := ""
	if len(outputs) > 0 && !areOfSeveralKinds(outputs) {
		part = outputs[0].Part
	}
	if part != "" && (d.RGBW || !outputs[0].White) {
		keys = fmt.Sprintf(", part = %q", part)
	}
	// WLED counts all LEDs at one width, so if any has four channels, all are sent four.
	if d.RGBW && (part == "" || !outputs[0].White) {
		keys += `, order = "RGBW"`
	}
	// Grey that was moved to a white die would be lost where there is none, or where WLED works out its own.
	lacksWhite := slices.ContainsFunc(outputs, func(each wled.Output) bool { return !each.White })
	if d.RGBW && (lacksWhite || d.heard.info.AutoWhite) {
		keys += ", white_led = false"
	}
	if d.heard.config.Gamma {
		keys += ", gamma = 1"
	}
	return keys
}

// panelFixture returns a panel's layout. One among others is put in its place, with y upward.
func panelFixture(p wled.Panel, isPlaced bool) fixture {
	keys := fmt.Sprintf("layout = matrix { width = %d, height = %d", p.Width, p.Height)
	switch {
	case p.Bottom && p.Right:
		keys += `, start = "bottom_right"`
	case p.Bottom:
		keys += `, start = "bottom_left"`
	case p.Right:
		keys += `, start = "top_right"`
	}
	if p.Vertical {
		keys += `, by = "columns"`
	}
	if p.Serpentine {
		keys += ", serpentine = true"
	}
	keys += " }"
	if isPlaced {
		keys += fmt.Sprintf(", position = { %g, %g }", float64(p.X)+float64(p.Width-1)/2, float64(-2*p.Y-p.Height+1)/2)
	}
	return fixture{pixels: p.Width * p.Height, keys: keys}
}

// runs returns the key that lets a fixture play as fast as the longest of some outputs can, and no faster.
func runs(pixels int, outputs []wled.Output) string {
	longest := 0
	for _, each := range outputs {
		longest = max(longest, each.Count)
	}
	if longest == 0 || pixels/longest < 2 {
		return ""
	}
	return fmt.Sprint(", runs = ", pixels/longest)
}

func areOfSeveralKinds(outputs []wled.Output) bool {
	return slices.ContainsFunc(outputs, func(each wled.Output) bool { return each.Part != outputs[0].Part || each.White != outputs[0].White })
}

// areEndToEnd reports whether outputs hold some number of LEDs with no gap or overlap.
func areEndToEnd(outputs []wled.Output, count int) bool {
	next := 0
	for _, each := range outputs {
		if each.Start != next {
			return false
		}
		next += each.Count
	}
	return next == count
}

// wiredCount returns how many LEDs there are up to the end of the last output.
func wiredCount(outputs []wled.Output) (count int) {
	for _, each := range outputs {
		count = max(count, each.Start+each.Count)
	}
	return count
}
