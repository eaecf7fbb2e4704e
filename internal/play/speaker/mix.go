package speaker

import (
	"encoding/binary"
	"math"
	"slices"
)

// passage is what a voice plays in one block. The mixer works from a copy, and so needs no lock.
type passage struct {
	part       *part
	tape       *tape
	route      route
	begin, end float64 // the runs between which the voice sounds
	run, speed float64 // at the block's start
	gains      [2]float64
	last       bool // nothing more of the voice will be played
}

// mixer adds passages up into a block of the stream.
type mixer struct {
	resampler
	rate      float64
	sum, solo []frame
}

func newMixer(rate float64) *mixer {
	frames := int(math.Round(blockTime * rate))
	return &mixer{resampler{}, rate, make([]frame, frames), make([]frame, frames)}
}

// add returns the error that has silenced the passage's tape, once.
func (m *mixer) add(p passage) error {
	step := p.speed / m.rate // of the run
	if p.run+step*float64(len(m.sum)) <= p.begin || p.run >= p.end || p.gains == [2]float64{} {
		return nil
	}
	rate := float64(p.tape.track.Rate)
	from, stride := (p.run-p.begin)*rate, p.speed*rate/m.rate // in frames of the tape
	margin := int64(reach(stride)) + 2
	first := int64(math.Floor(from)) - margin
	frames, err := p.tape.read(first, int64(from+stride*float64(len(m.solo)))+margin, p.route, p.begin)
	m.resample(m.solo, frames, from-float64(first), stride)
	perRamp, rise := 1/(ramp*p.speed), (p.gains[1]-p.gains[0])/float64(len(m.solo))
	opening := p.begin
	if math.Abs(p.route.timeAt(p.begin))*rate < 0.5 { // a song's own start is left as it is
		opening = math.Inf(-1)
	}
	for i, f := range m.solo {
		run := p.run + step*float64(i)
		gain := p.gains[0] + rise*float64(i)
		if edge := min(run-opening, p.end-run) * perRamp; edge < 1 {
			gain *= max(edge, 0)
		}
		sum := &m.sum[i]
		sum[0], sum[1] = sum[0]+f[0]*float32(gain), sum[1]+f[1]*float32(gain)
	}
	return err
}

// flush appends the block to some PCM, and starts the next.
func (m *mixer) flush(pcm []byte) []byte {
	pcm = slices.Grow(pcm, frameBytes*len(m.sum))
	for _, f := range m.sum {
		pcm = binary.LittleEndian.AppendUint32(pcm, sample(f[0])|sample(f[1])<<16)
	}
	clear(m.sum)
	return pcm
}

// sample rounds and clips to 16 bits.
func sample(value float32) uint32 {
	const half = 1 << 15
	return uint32(min(max(value*half+half+0.5, 0), 2*half-1)) ^ half
}
