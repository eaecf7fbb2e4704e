package parts

import "slices"

// Role is what one channel of a DMX fixture does.
type Role string

// The roles. With no colours, white has the brightest of red, green and blue, and so has a dimmer that is
// alone. Beside any of them, a dimmer is full unless they are black.
const (
	Red    Role = "red"
	Green  Role = "green"
	Blue   Role = "blue"
	White  Role = "white"
	Dimmer Role = "dimmer"
	Fixed  Role = ""
)

// Channel is one channel of a DMX fixture.
type Channel struct {
	Role  Role
	Value byte // of a fixed one
}

// dmxFPS is the rate of a full DMX512 line.
const dmxFPS = 44

// HasColour reports whether a DMX fixture has red, green or blue.
func (p *Part) HasColour() bool {
	return slices.ContainsFunc(p.Channels, func(c Channel) bool { return c.Role == Red || c.Role == Green || c.Role == Blue })
}

// Width returns the channels that each of a run's LEDs takes on a controller.
func (r *Run) Width() int {
	if r.Part.Wire == DMX {
		return len(r.Part.Channels)
	}
	return len(r.Order)
}

// AppendChannels appends what a controller is sent for some of a run's LEDs.
func (r *Run) AppendChannels(to []byte, words []Word) []byte {
	if r.Part.Wire == DMX {
		return r.appendDMX(to, words)
	}
	order := r.Channels()
	width := len(r.Order)
	from := len(to)
	to = slices.Grow(to, width*len(words))[:from+width*len(words)]
	first, second, third, fourth := order[0]&3, order[1]&3, order[2]&3, order[3]&3 // the masks spare bounds checks
	for i := range words {
		duty := &words[i].Duty
		pixel := to[from+i*width:]
		pixel[2], pixel[1], pixel[0] = duty[third], duty[second], duty[first]
		if width == 4 {
			pixel[3] = duty[fourth]
		}
	}
	return to
}

func (r *Run) appendDMX(to []byte, words []Word) []byte {
	coloured := r.Part.HasColour()
	white := slices.Contains(r.Part.Channels, Channel{Role: White})
	for _, w := range words {
		for _, c := range r.Part.Channels {
			switch at := slices.Index([]Role{Red, Green, Blue, White}, c.Role); {
			case c.Role == Fixed:
				to = append(to, c.Value)
			case !coloured && (c.Role == White || !white):
				to = append(to, max(w.Duty[0], w.Duty[1], w.Duty[2]))
			case at >= 0:
				to = append(to, w.Duty[at])
			case w.Lit():
				to = append(to, 255)
			default:
				to = append(to, 0)
			}
		}
	}
	return to
}

// RelayedFPS returns the refresh bound of a run on one port of a controller, which is taken to send a
// single wire at 800 kHz, and a clock as fast as ledseq would.
func (r Run) RelayedFPS() float64 {
	if r.Part.Wire == DMX {
		return dmxFPS
	}
	chain := Chain{r}
	hz := 800e3 * codeBits
	if own := chain.DefaultHz(); own > 0 && (own < hz || r.Part.Wire != SingleWire) {
		hz = own
	}
	return chain.DatasheetFPS(hz)
}
