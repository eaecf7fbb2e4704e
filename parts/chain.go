package parts

import (
	"math"
	"strings"
	"time"
)

// Run is some LEDs of one part, one after another.
type Run struct {
	Part    *Part
	Count   int
	Order   string // R, G, B and perhaps W, in the order they go on the wire
	Gain    int    // the highest to send; more than the part's MaxGain is sent as that
	HD      bool   // each LED's gain is chosen with its duty
	Relayed bool   // a controller drives it, and takes 255 as full
	ZeroEnd bool   // leave out the end frame of ones, if this run ends the chain
}

// Chain is the runs on one bus, from the controller on. It has at least one, and all have the same wire.
type Chain []Run

const (
	sleepHeader = 0xa0
	// leadBytes of zeros keep a high idle level from lengthening the first pulse.
	leadBytes = 8
	// leastReset, in seconds, is more than any listed part asks for.
	leastReset = 300e-6
	// leastDMA is the bytes from which a Pi sends without gaps.
	leastDMA = 96
	// latchTime is how long a latched part's clock must rest. It is given twice that.
	latchTime = 500 * time.Microsecond
)

// Len returns the number of LEDs.
func (c Chain) Len() (count int) {
	for _, run := range c {
		count += run.Count
	}
	return count
}

func (c Chain) channels() (count int) {
	for _, run := range c {
		count += run.Count * len(run.Order)
	}
	return count
}

func (c Chain) wire() Wire { return c[0].Part.Wire }

func (c Chain) endsInOnes() bool {
	last := c[len(c)-1]
	return last.Part.endsInOnes && !last.ZeroEnd
}

// reset returns the longest that any of the parts asks for, in seconds.
func (c Chain) reset() (seconds float64) {
	for _, run := range c {
		seconds = max(seconds, run.Part.Timing.Reset/1e9)
	}
	return seconds
}

// FrameBytes returns the length of a frame.
func (c Chain) FrameBytes(hz float64) int {
	switch c.wire() {
	case SingleWire:
		return max(leadBytes+codeBits*c.channels()+int(math.Ceil(max(leastReset, 1.05*c.reset())*hz/8)), leastDMA)
	case Latched:
		return c.channels()
	}
	// Each LED delays the data by half a clock, and some latch only on 32 further zeros.
	size := 4 + 4*c.Len() + 4 + (c.Len()+15)/16
	if c.endsInOnes() {
		size += 4
	}
	return size
}

// Rest returns how long the bus must be idle after a frame.
func (c Chain) Rest() time.Duration {
	if c.wire() == Latched {
		return 2 * latchTime
	}
	return 0
}

// MaxFPS returns the rate at which frames fill the wire.
func (c Chain) MaxFPS(hz float64) float64 {
	return hz / (float64(8*c.FrameBytes(hz)) + c.Rest().Seconds()*hz)
}

// DatasheetFPS returns the refresh bound by the datasheets' formulas, which is never below MaxFPS.
func (c Chain) DatasheetFPS(hz float64) float64 {
	bits := float64(8 * c.channels())
	switch c.wire() {
	case SingleWire:
		return 1 / (bits*codeBits/hz + c.reset())
	case Latched:
		return 1 / (bits/hz + latchTime.Seconds())
	}
	return hz / float64(64+32*c.Len())
}

// Channels returns which duty of a [Word] goes at each place in the run's order.
func (r *Run) Channels() (order [4]int) {
	for i := range len(r.Order) {
		order[i] = strings.IndexByte("RGBW", r.Order[i])
	}
	return order
}

// Encode writes a frame, FrameBytes long, with a word for each LED.
func (c Chain) Encode(frame []byte, hz float64, words []Word) {
	clear(frame)
	wire := c.wire()
	at := 0
	var pairs [4]byte // the SPI byte for each two bits
	switch wire {
	case SingleWire:
		one := c.one(hz)
		at = leadBytes
		pairs = [4]byte{0x88, 0x80 | one, one<<4 | 8, one<<4 | one}
	case Clocked:
		at = 4
	}
	for _, run := range c {
		order := run.Channels()
		gain := min(run.Gain, run.Part.MaxGain)
		for _, word := range words[:run.Count] {
			if wire == Clocked && word.Asleep && run.Part.Sleeps() {
				frame[at], at = sleepHeader, at+4
				continue
			} else if wire == Clocked {
				frame[at], at = 0xe0|byte(max(gain-int(word.Dim), 0)), at+1
			}
			for _, channel := range order[:len(run.Order)] {
				if duty := word.Duty[channel]; wire == SingleWire {
					at += copy(frame[at:], []byte{pairs[duty>>6], pairs[duty>>4&3], pairs[duty>>2&3], pairs[duty&3]})
				} else {
					frame[at], at = duty, at+1
				}
			}
		}
		words = words[run.Count:]
	}
	if c.endsInOnes() {
		copy(frame[at:], "\xff\xff\xff\xff")
	}
}
