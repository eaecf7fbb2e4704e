// Package param holds the values of a show that an operator can change while it plays.
package param

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ledseq/ledseq/internal/text/colour"
	"github.com/ledseq/ledseq/internal/text/spell"
)

// Kind is the type of a param's value. The strings appear in JSON output, so they must not change.
type Kind string

// The kinds.
const (
	Number Kind = "number"
	Colour Kind = "colour"
	Toggle Kind = "toggle"
	Choice Kind = "choice"
)

// Param is one such value. It may be used only on the goroutine that renders its show.
type Param struct {
	Name     string
	Kind     Kind
	Min, Max float64  // only for a number
	Choices  []string // only for a choice
	Default  string   // as String gives it

	Number float64    // the value of a number; 1 or 0 for a toggle; an index in Choices for a choice
	Colour colour.RGB // the value of a colour
}

// Set changes the value to one that a person has typed. A percentage is a fader's position, unless it is the name of a choice.
func (p *Param) Set(text string) error {
	text = strings.TrimSpace(text)
	if share, ok := readPercentage(text); ok && p.Kind != Colour && !slices.Contains(p.Choices, text) {
		p.setShare(share)
		return nil
	}
	wrong := func(cure string) error { return fmt.Errorf("%s cannot be %.40q; %s", p.Name, text, cure) }
	switch p.Kind {
	case Number:
		n, err := strconv.ParseFloat(text, 64)
		if err != nil || !(n >= p.Min && n <= p.Max) {
			return wrong(fmt.Sprintf("give a number from %g to %g", p.Min, p.Max))
		}
		p.Number = n
	case Colour:
		c, cure := readColour(text)
		if cure != "" {
			return wrong(cure)
		}
		p.Colour = c
	case Toggle:
		at := slices.Index([]string{"false", "true", "off", "on", "no", "yes", "0", "1"}, strings.ToLower(text))
		if at < 0 {
			return wrong("give on or off")
		}
		p.Number = float64(at % 2)
	case Choice:
		at := slices.Index(p.Choices, text)
		if at < 0 {
			return wrong(spell.Cure(text, p.Choices))
		}
		p.Number = float64(at)
	}
	return nil
}

// readColour reads a colour as a script writes one, or as three channels such as "0,255,0". If it cannot, cure says what to write.
func readColour(text string) (c colour.RGB, cure string) {
	if strings.Contains(text, ",") {
		return readChannels(text)
	}
	for _, prefix := range []string{"", "#"} { // the # may be left out, since a shell takes it for the start of a comment
		if c, ok := colour.Parse(prefix + text); ok {
			return c, ""
		}
	}
	return c, colour.Cure(text)
}

func readChannels(text string) (c colour.RGB, cure string) {
	const advice = "give red, green and blue as whole numbers from 0 to 255, as in 255,136,0"
	channels := strings.Split(text, ",")
	if len(channels) != len(c) {
		return c, advice
	}
	for at, digits := range channels {
		n, err := strconv.ParseUint(strings.TrimSpace(digits), 10, 8)
		if err != nil {
			return c, advice
		}
		c[at] = float64(n) / 255
	}
	return c, ""
}

// readPercentage reads text from "0%" to "100%" as a share from 0 to 1.
func readPercentage(text string) (share float64, ok bool) {
	digits, hasSign := strings.CutSuffix(text, "%")
	n, err := strconv.ParseFloat(digits, 64)
	return n / 100, hasSign && err == nil && n >= 0 && n <= 100
}

// setShare moves a number a share of the way from its Min to its Max. A toggle or a choice gives each of its values an equal
// part of 0..1.
func (p *Param) setShare(share float64) {
	switch p.Kind {
	case Number:
		p.Number = min(max((1-share)*p.Min+share*p.Max, p.Min), p.Max)
	case Toggle:
		p.Number = math.Round(share)
	case Choice:
		count := float64(len(p.Choices))
		p.Number = min(math.Floor(share*count), count-1)
	}
}

// String returns the value as Set reads it.
func (p *Param) String() string {
	switch p.Kind {
	case Colour:
		return colour.Hex(p.Colour)
	case Toggle:
		return strconv.FormatBool(p.Number != 0)
	case Choice:
		return p.Choices[int(p.Number)]
	}
	return strconv.FormatFloat(p.Number, 'g', -1, 64)
}

// JSON returns the value as a JSON number, boolean or string, whichever suits its kind.
func (p *Param) JSON() json.RawMessage { return p.Kind.JSON(p.String()) }

// JSON gives a param's text the JSON type of its kind.
func (k Kind) JSON(text string) json.RawMessage {
	if k == Number || k == Toggle {
		return json.RawMessage(text)
	}
	quoted, _ := json.Marshal(text) // cannot fail for a string
	return quoted
}

// Find returns the named param.
func Find(params []*Param, name string) (*Param, error) {
	var names []string
	for _, p := range params {
		if p.Name == name {
			return p, nil
		}
		names = append(names, p.Name)
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("the show has no param %.40q, nor any other; declare one with param { ... }", name)
	}
	return nil, fmt.Errorf("the show has no param %.40q; %s", name, spell.Cure(name, names))
}
