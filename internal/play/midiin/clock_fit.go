package midiin

// A clock may be read late, by USB, by a sender's audio buffer or by a busy machine, but never early. So the times at which
// clocks were sent are taken to be a straight line that lies under all the times at which they were read. Late ones do not
// pull that line, as they would an average.

const (
	minClocks = 12  // half a beat, from which a tempo is given
	maxClocks = 192 // eight beats

	// A line no longer fits once more than maxLateClocks in a row lie above it by more than the jitter and a margin.
	maxLateClocks = 4
	lateMargin    = 0.001 // seconds, which is one frame of USB
)

// evenClocks is clocks with no jitter, in seconds.
type evenClocks struct {
	period float64
	last   float64 // when the last was sent
}

// lateness returns how long after its even time the clock at an index was read.
func (e evenClocks) lateness(times []float64, index int) float64 {
	return times[index] - (e.last - float64(len(times)-1-index)*e.period)
}

// fitClocks returns the even clocks that fit the longest stretch at the end of some times, of which there are at least
// minClocks. A steady tempo is so measured over many beats, and a new one over those since it changed.
func fitClocks(times []float64) evenClocks {
	jitter := measureJitter(times)
	for {
		even := fitUnder(times)
		if len(times) == minClocks || even.fits(times, jitter) {
			return even
		}
		times = times[len(times)-max(len(times)*3/4, minClocks):]
	}
}

// fitUnder returns the line that lies under all of some times, and nearest to them in sum. That is the edge of their lower
// convex hull which spans their middle.
func fitUnder(times []float64) evenClocks {
	slope := func(from, to int) float64 { return (times[to] - times[from]) / float64(to-from) }
	hull := make([]int, 0, maxClocks)
	for n := range times {
		for len(hull) >= 2 && slope(hull[len(hull)-2], hull[len(hull)-1]) >= slope(hull[len(hull)-1], n) {
			hull = hull[:len(hull)-1]
		}
		hull = append(hull, n)
	}
	for hull[1] < len(times)/2 {
		hull = hull[1:]
	}
	period := slope(hull[0], hull[1])
	return evenClocks{period, times[hull[1]] + float64(len(times)-1-hull[1])*period}
}

// fitPhase returns the line of a known period that lies just under some times.
func fitPhase(times []float64, period float64) evenClocks {
	even := evenClocks{period: period, last: times[len(times)-1]}
	for n := range times {
		even.last += min(even.lateness(times, n), 0)
	}
	return even
}

// fits reports whether the clocks keep coming back to the line, to within the jitter. One that was read in a bunch with the next
// had waited for that, and says nothing.
func (e evenClocks) fits(times []float64, jitter float64) bool {
	late := 0
	for n := range times {
		switch {
		case e.lateness(times, n) <= min(jitter, e.period)+lateMargin:
			late = 0
		case n+1 == len(times) || times[n+1]-times[n] > e.period/4:
			late++
		}
		if late > maxLateClocks {
			return false
		}
	}
	return true
}

// measureJitter returns how far the gap between two clocks sticks out beyond both the gaps beside it, at worst. A change of
// tempo does not count, since that is a step. One case is enough: clocks that are sent with audio buffers of nearly their own
// period are even for many beats, and then slip by a whole buffer.
func measureJitter(times []float64) float64 {
	worst := 0.0
	for n := 3; n < len(times); n++ {
		before := times[n-2] - times[n-3]
		gap := times[n-1] - times[n-2]
		after := times[n] - times[n-1]
		worst = max(worst, gap-max(before, after), min(before, after)-gap)
	}
	return worst
}
