package timecode

import "math"

// LTC has an edge between any two bits, and another in the middle of a 1. A frame is 64 bits of data and then the sync word,
// 0011 1111 1111 1101, which can occur nowhere else and shows which way the code is running.
const (
	dataBits = 64
	syncBits = 16
	// syncEdges is how many edges follow the sync word's first: one for each of its 16 bits, and another for each of its 13 ones.
	syncEdges = 29
	// These are the sync word as it arrives, with the earliest bit highest.
	forwardSync  = 0x3FFD
	backwardSync = 0xBFFC
)

const (
	// keptEdges is enough for a frame that is all ones, with some noise. It is a power of two.
	keptEdges = 256
	// maxEdgeError is the share of a bit's time by which its first edge may be out of place. At a half it could be the
	// middle of a 1.
	maxEdgeError = 0.3
	// These say how much of an edge's error corrects the time of the next, and the time that a bit takes.
	phaseGain, periodGain = 0.4, 0.03
)

// edges holds the times of the latest edges, in samples from the start of the sound.
type edges struct {
	times [keptEdges]float64
	count uint // which may wrap round
}

func (e *edges) add(time float64) {
	e.times[e.count%keptEdges] = time
	e.count++
}

// back returns the time of an earlier edge, where 0 is the newest.
func (e *edges) back(index int) float64 { return e.times[(e.count-1-uint(index))%keptEdges] }

// bitReader reads bits from the newest edge back. It takes its speed from the last few edges and from nothing earlier, so
// neither noise nor a change of speed can leave it astray.
type bitReader struct {
	edges  *edges
	index  int     // of the edge at which the last bit read began
	time   float64 // when that bit began, with the jitter of its edge smoothed out
	period float64 // samples in a bit
}

// newBitReader returns a reader that supposes a sync word to have just ended.
func newBitReader(e *edges) bitReader {
	return bitReader{edges: e, time: e.back(0), period: (e.back(0) - e.back(syncEdges)) / syncBits}
}

// readSync reads a sync word, and says which way it runs. It gives up early on most else, since it is tried at every edge.
func (r *bitReader) readSync() (forward, ok bool) {
	const lastBits = 3
	end, ok := r.read(lastBits)
	if !ok || end != forwardSync%(1<<lastBits) && end != backwardSync%(1<<lastBits) {
		return false, false
	}
	start, ok := r.read(syncBits - lastBits)
	word := start<<lastBits | end
	return word == forwardSync, ok && (word == forwardSync || word == backwardSync)
}

// read returns the next bits back, with the earliest highest. It fails if an edge is missing.
func (r *bitReader) read(count int) (bits uint64, ok bool) {
	for place := range count {
		expected := r.time - r.period
		miss := func(index int) float64 { return math.Abs(r.edges.back(index) - expected) }
		nearest := r.index + 1
		for nearest+1 < keptEdges && miss(nearest+1) < miss(nearest) {
			nearest++
		}
		if nearest+1 >= keptEdges || miss(nearest) >= maxEdgeError*r.period {
			return 0, false
		}
		within := nearest - r.index - 1
		bits |= uint64(within%2) << place // a click adds two edges, and so changes nothing
		late := r.edges.back(nearest) - expected
		r.index = nearest
		r.time = expected + phaseGain*late
		r.period -= periodGain * late
	}
	return bits, true
}
