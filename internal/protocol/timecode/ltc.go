package timecode

import (
	"math"
	"math/bits"

	"github.com/ledseq/ledseq/internal/model/smpte"
)

// SampleRate is the samples in a second of the sound that an [LTC] takes.
const SampleRate = 48_000

const dropFrameBit = 10

// LTC decodes linear timecode from one channel of sound. It reads code that runs either way, at a quarter to twice its normal speed.
type LTC struct {
	finder  edgeFinder
	edges   edges
	samples float64 // how many it has been given
	rates   rateFinder
}

// NewLTC returns a decoder that has heard nothing.
func NewLTC() *LTC { return &LTC{finder: newEdgeFinder()} }

// Frame is a frame of LTC that has just ended.
type Frame struct {
	Reading
	Ago float64 // how many samples ago it ended
	// Malformed says that it has a sync word, but its label cannot be read or cannot exist. Nothing else is then set.
	Malformed bool
}

// Add takes the next sample, from -1 to 1, and reports whether that completes a frame.
func (d *LTC) Add(sample float32) (frame Frame, complete bool) {
	d.samples++
	ago, isEdge := d.finder.add(float64(sample))
	if !isEdge {
		return Frame{}, false
	}
	d.edges.add(d.samples - ago)
	reader := newBitReader(&d.edges)
	forward, ok := reader.readSync()
	if !ok {
		return Frame{}, false
	}
	data, ok := reader.read(dataBits)
	if !ok {
		return Frame{Malformed: true}, true
	}
	// Backwards, a frame's data is followed by the sync word of the frame before it.
	frame = Frame{Reading: Reading{Past: -syncBits / float64(dataBits+syncBits)}, Ago: ago}
	if forward {
		data = bits.Reverse64(data)
		frame.Past = 1
	}
	frame.Label, ok = readLabel(data)
	if !ok {
		return Frame{Malformed: true}, true
	}
	frame.Rate = d.rates.add(frame.Label, d.edges.back(0), d.edges.back(0)-reader.time)
	if data>>dropFrameBit&1 == 1 && frame.Rate == smpte.Rate30 {
		frame.Rate = smpte.RateDrop
	}
	if !frame.Rate.Has(frame.Label) {
		return Frame{Malformed: true}, true
	}
	return frame, true
}

// readLabel reads a label from a frame's data, whose bit 0 is lowest. Each field has its units in the low half of one byte
// and its tens in the next. It reports whether any rate has that label.
func readLabel(data uint64) (label smpte.Label, ok bool) {
	ok = true
	field := func(firstBit int, tensMask uint8) uint8 {
		units := uint8(data>>firstBit) & 0xF
		ok = ok && units < 10
		return 10*(uint8(data>>(firstBit+8))&tensMask) + units
	}
	label = smpte.Label{Frames: field(0, 3), Seconds: field(16, 7), Minutes: field(32, 7), Hours: field(48, 3)}
	return label, ok && smpte.Rate30.Has(label)
}

// rateFinder works out whether a second has 24, 25 or 30 labels, which LTC does not say. It guesses from how long a frame lasts.
// That is wrong for code that runs off speed, so the labels overrule it as soon as they show better.
type rateFinder struct {
	rate   smpte.Rate
	labels [3]smpte.Label // the last few, with the newest last
	run    int            // how many frames have come with no gap between them
	ended  float64        // when the last frame did, in samples
	length float64        // of that frame, in samples
}

// wholeRates is the rates that differ in how many labels a second has, from the fewest up.
var wholeRates = [...]smpte.Rate{smpte.Rate24, smpte.Rate25, smpte.Rate30}

// add takes a frame that has ended at a time and had a length, both in samples, and returns the rate.
func (f *rateFinder) add(label smpte.Label, ended, length float64) smpte.Rate {
	const sameLength = 0.02 // half the difference between 24 and 25
	f.run++
	if ended-f.ended > 1.5*length {
		f.run = 1
	}
	isNewSource := f.run == 1 && math.Abs(length-f.length) > sameLength*length
	if isNewSource || f.length == 0 {
		f.rate = nearestRate(SampleRate / length)
	}
	f.ended = ended
	f.length = length
	f.labels = [...]smpte.Label{f.labels[1], f.labels[2], label}
	if f.run >= len(f.labels) {
		f.learn(f.labels[0], f.labels[1], f.labels[2])
		f.learn(f.labels[2], f.labels[1], f.labels[0]) // in case it runs backwards
	}
	return f.rate
}

// learn corrects the rate from three labels in a row. The first two must agree, so that one misread label changes nothing.
func (f *rateFinder) learn(first, second, third smpte.Label) {
	first.Frames++
	if first != second {
		return
	}
	endsSecond := third.Frames == 0 && third.Seconds == (second.Seconds+1)%60
	for _, rate := range wholeRates {
		highest := rate.Labels() - 1
		if endsSecond && int(second.Frames) == highest || int(second.Frames) >= f.rate.Labels() && int(second.Frames) <= highest {
			f.rate = rate
			return
		}
	}
}

func nearestRate(fps float64) smpte.Rate {
	nearest := wholeRates[0]
	for _, rate := range wholeRates {
		if math.Abs(rate.FPS()-fps) < math.Abs(nearest.FPS()-fps) {
			nearest = rate
		}
	}
	return nearest
}
