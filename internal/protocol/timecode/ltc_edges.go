package timecode

import "math"

// These are in samples, at [SampleRate]. Half a bit of LTC lasts from 10 to 12.5 of them.
const (
	// smoothLength is that of the mean that takes out hiss. It lets half a bit through at twice the normal speed.
	smoothLength = 5
	// trendLength is that of the two means, one after the other, that find the offset and hum. Taking their result away
	// leaves 1.5% of a hum at 50 Hz. They weigh both sides of a sample alike, so no edge is moved.
	trendLength = 64
	// heightTime is how long the measure of the signal's height takes to follow a change.
	heightTime = 128
	// edgeDelay is how long after an edge it is found.
	edgeDelay = trendLength - 1 + (smoothLength-1)/2.0
)

const (
	// thresholdShare is the share of the signal's height by which it must pass zero to make an edge. An input that passes no
	// low frequencies turns each edge into a spike, with nothing but noise between them, so a mere change of sign will not do.
	thresholdShare = 0.5
	// minSize, where full scale is 1, is a quarter of one step of a 16-bit sample. It keeps rounding errors from making edges.
	minSize = 1.0 / (1 << 17)
)

// movingMean is the mean of the last few values.
type movingMean struct {
	values []float64
	next   int
	sum    float64
	weight float64 // of each value
}

func newMovingMean(length int) movingMean {
	return movingMean{values: make([]float64, length), weight: 1 / float64(length)}
}

// add takes a value in place of the oldest, and returns the new mean.
func (m *movingMean) add(value float64) float64 {
	m.sum += value - m.values[m.next]
	m.values[m.next] = value
	m.next++
	if m.next == len(m.values) {
		m.next = 0
	}
	return m.sum * m.weight
}

func (m *movingMean) oldest() float64 { return m.values[m.next] }

// edgeFinder finds where a signal changes between its two levels, whatever its strength and polarity.
type edgeFinder struct {
	smooth, trend, smoothTrend movingMean

	// These are the mean size and mean square of the filtered signal. Their ratio is its height, for a square wave and for
	// spikes alike.
	size, square float64

	before float64 // the last filtered sample
	side   float64 // 1 while the signal is high, and -1 while it is low
}

func newEdgeFinder() edgeFinder {
	return edgeFinder{smooth: newMovingMean(smoothLength), trend: newMovingMean(trendLength), smoothTrend: newMovingMean(trendLength), side: 1}
}

// add takes a sample. If that reveals an edge, it returns how many samples ago the edge was.
func (f *edgeFinder) add(sample float64) (ago float64, found bool) {
	trend := f.smoothTrend.add(f.trend.add(f.smooth.add(sample)))
	now := f.trend.oldest() - trend
	before := f.before
	f.before = now
	size := math.Abs(now) + minSize
	f.size += (size - f.size) / heightTime
	f.square += (size*size - f.square) / heightTime
	if -f.side*now*f.size <= thresholdShare*f.square { // which spares most samples a division
		return 0, false
	}
	threshold := -f.side * thresholdShare * f.square / f.size
	f.side = -f.side
	return edgeDelay + min(math.Abs((now-threshold)/(now-before)), 1), true
}
