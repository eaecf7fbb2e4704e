package sequence

import (
	"github.com/ledseq/ledseq/engine"
)

// orderedInput gives an input's pixels to a target in its order. It is its own pass, since all the passes of one frame would be alike.
type orderedInput struct {
	input    *Input
	channels int       // how many it reads
	indexes  []float64 // of each of the target's pixels, from 1; nil while the input is clear
	isWhole  bool      // all its channels are sent
}

func (s *orderedInput) Begin(m engine.Moment) (engine.Pass, error) {
	s.indexes = nil
	if !s.input.isClear() {
		s.indexes = m.Target.Field(engine.FieldIndex)
		s.isWhole = s.input.Frame.isSent(0, s.channels, &stretch{})
	}
	return s, nil
}

func (s *orderedInput) Shade(b *engine.Batch) bool {
	if s.indexes == nil {
		clearBatch(b)
		return true
	}
	frame := s.input.Frame
	levels := &s.input.curve.levels
	width := s.input.Width
	indexes := s.indexes[b.First:][:b.Count]
	red, green, blue := b.R[:b.Count], b.G[:b.Count], b.B[:b.Count]
	for at, index := range indexes {
		rgb := frame.Channels[width*(int(index)-1):][:3]
		red[at], green[at], blue[at] = levels[rgb[0]], levels[rgb[1]], levels[rgb[2]]
	}
	if width == 4 && b.White != nil { // a look that outlives its show may be drawn with no white
		for at, index := range indexes {
			b.White[at] = levels[frame.Channels[width*int(index)-1]]
			b.Grey[at] = min(red[at], green[at], blue[at])
		}
	}
	b.Opaque = s.isWhole
	var near stretch
	for at := 0; at < len(indexes) && !s.isWhole; at++ {
		end := width * int(indexes[at])
		b.A[at] = opacityOf(frame.isSent(end-width, end, &near))
	}
	return true
}

func (*orderedInput) Revise() error { return nil }

func (s *orderedInput) End() { s.indexes = nil } // so that an idle target's field can be freed

// mappedInput gives each pixel the channels that it would have in a sequence. It is its own pass too.
type mappedInput struct {
	pass
	input   *Input
	isWhole bool // all the channels of its reach are sent
}

func (s *mappedInput) Begin(m engine.Moment) (engine.Pass, error) {
	if s.reach == nil || s.target != m.Target {
		s.reach = newReach(m.Target, s.channelMap, m.Target.Len() == s.input.LEDs)
	}
	s.clear = s.input.isClear()
	if !s.clear {
		s.channels = s.input.Frame.Channels[s.from:s.to]
		s.isWhole = s.input.Frame.isSent(s.from, s.to, &stretch{})
	}
	return s, nil
}

func (s *mappedInput) Shade(b *engine.Batch) bool {
	s.pass.Shade(b)
	if s.clear || s.isWhole {
		return true
	}
	b.Opaque = false
	pixels := s.pixels[b.First:][:b.Count]
	runs := s.channelMap.Runs[s.channelMap.RunAt(int(pixels[0])):]
	var near stretch
	for at, place := range pixels {
		pixel := int(place)
		for len(runs) > 0 && pixel >= runs[0].Pixel+runs[0].Count {
			runs = runs[1:]
		}
		b.A[at] = 0
		if len(runs) > 0 && pixel >= runs[0].Pixel {
			first := runs[0].ChannelOf(pixel)
			b.A[at] = opacityOf(s.input.Frame.isSent(first, first+len(runs[0].Format.Channels), &near))
		}
	}
	return true
}

func (*mappedInput) End() {}

func opacityOf(isSent bool) float64 {
	if isSent {
		return 1
	}
	return 0
}
