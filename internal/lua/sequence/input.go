package sequence

import (
	"math"
	"slices"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/model/channelmap"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/text/fault"
)

// Input is the pixels that another program sends. It opens no port itself.
type Input struct {
	Pos    fault.Pos
	Stream wiring.InputStream
	// Width is the channels of each pixel, 3 or 4, which go to a target in its order. If it is 0, each pixel has the channels
	// that Map gives it, as in a sequence.
	Width int
	Map   *channelmap.Map
	LEDs  int     // of the whole rig
	Gamma float64 // what the sender has applied

	// Channels is how many its shaders read.
	Channels int
	// Frame is what they show, or nil. Whoever renders the show may set or change it between frames.
	Frame *Frame

	curve *curve // made with the first shader
}

// Frame is the channels that a sender has given.
type Frame struct {
	Channels []byte             // at least as many as the input's
	Sent     []channelmap.Range // those that a sender is giving, in rising order and none touching the next. The others are clear.
}

// stretch is channels that are all sent, or all not.
type stretch struct {
	from, to int
	isSent   bool
}

// stretchAt returns the longest stretch that has a channel.
func (f *Frame) stretchAt(channel int) stretch {
	at, _ := slices.BinarySearchFunc(f.Sent, channel, func(r channelmap.Range, channel int) int { return r.First + r.Count - 1 - channel })
	gap := stretch{to: math.MaxInt}
	if at < len(f.Sent) && f.Sent[at].First <= channel {
		return stretch{from: f.Sent[at].First, to: f.Sent[at].First + f.Sent[at].Count, isSent: true}
	} else if at < len(f.Sent) {
		gap.to = f.Sent[at].First
	}
	if at > 0 {
		gap.from = f.Sent[at-1].First + f.Sent[at-1].Count
	}
	return gap
}

// isSent reports whether all of some channels are sent. near keeps the stretch that was last found, since the next pixel is likely
// to lie there too.
func (f *Frame) isSent(from, to int, near *stretch) bool {
	if from < near.from || from >= near.to {
		*near = f.stretchAt(from)
	}
	return near.isSent && to <= near.to
}

// isClear reports whether the input has nothing to show.
func (in *Input) isClear() bool { return in.Frame == nil || len(in.Frame.Sent) == 0 }

// ShaderOn returns the shader for one clip of the input.
func (in *Input) ShaderOn(target *engine.Target) engine.Shader {
	if in.curve == nil && in.Gamma == 1 {
		in.curve = straight
	} else if in.curve == nil {
		in.curve = newCurve(in.Gamma)
	}
	if in.Width == 0 {
		in.Channels = in.Map.Channels
		return &mappedInput{input: in, pass: pass{channelMap: in.Map, curve: in.curve}}
	}
	pixels := target.Len()
	if members := target.Members(); members != nil { // each is given the same pixels
		pixels = slices.MaxFunc(members, func(a, b engine.Member) int { return a.Target.Len() - b.Target.Len() }).Target.Len()
	}
	in.Channels = max(in.Channels, in.Width*pixels)
	return &orderedInput{input: in, channels: in.Width * pixels}
}

// Inputs returns the inputs that a show's clips play, each once.
func Inputs(show *engine.Show) (inputs []*Input) {
	eachShader(show, func(shader engine.Shader) {
		var in *Input
		switch s := shader.(type) {
		case *orderedInput:
			in = s.input
		case *mappedInput:
			in = s.input
		}
		if in != nil && !slices.Contains(inputs, in) {
			inputs = append(inputs, in)
		}
	})
	return inputs
}
