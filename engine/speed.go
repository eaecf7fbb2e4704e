package engine

import (
	"math"
	"slices"
)

const (
	// speedStep is the seconds for which a speed that varies is taken as steady. The steps are counted
	// from the clip's start, so the sum is the same whether a time is played up to or sought.
	speedStep = 1.0 / 32
	// maxSpeedSteps bounds the work of one seek, at over two hours. A longer one takes longer steps.
	maxSpeedSteps = 1 << 18
	// maxSpeed bounds a speed that varies, forward and backward.
	maxSpeed = 1e6
)

// integrator turns speed into time: it integrates a clip's own speed multiplied by another, such as an
// effect's. It works in intervals through which neither speed changes. Times are in seconds.
type integrator struct {
	speed           *Speed  // the other speed; nil until [Moment.Paced] claims the integrator for one
	start, end      float64 // of the current interval
	sum             float64 // the integral up to start
	rate            float64 // the product of the two speeds through the interval
	ownSum, ownRate float64 // the same two for the clip's own speed alone
	lastRead        float64 // the time of the last call to advance
}

// restart closes the current interval at now, and begins an empty one there.
func (g *integrator) restart(now float64) {
	g.sum += (now - g.start) * g.rate
	g.ownSum += (now - g.start) * g.ownRate
	g.start, g.end = now, now
}

// at returns a speed's value. One that is not a number is 0.
func (s *Speed) at(seconds float64) (float64, error) {
	if s == nil {
		return 1, nil
	}
	if s.Level == nil {
		return s.Fixed, nil
	}
	rate, err := s.Level(seconds)
	if math.IsNaN(rate) {
		return 0, err
	}
	return max(min(rate, maxSpeed), -maxSpeed), err
}

func (s *Speed) varies() bool { return s != nil && s.Level != nil }

// advance returns the integral up to age + held, sampling the speeds in the middle of each step. The
// clip's own speed is a function of its age, and the other a function of its shader's time.
func (g *integrator) advance(age, held float64, own, other *Speed) (float64, error) {
	now := age + held
	step := speedStep * math.Ceil(max((now-g.end)/speedStep/maxSpeedSteps, 1))
	for now >= g.end {
		from, to := g.end, math.Inf(1)
		middle := from
		if own.varies() || other.varies() {
			// At a huge time a step is lost in rounding, so go at least to the next float.
			to = max(math.Floor(from/speedStep)*speedStep+step, math.Nextafter(from, to))
			middle = (from + to) / 2
		}
		ownRate, err := own.at(max(middle-held, 0))
		if err != nil {
			return 0, err
		}
		rate, err := other.at(g.ownSum + (from-g.start)*g.ownRate + (middle-from)*ownRate)
		if err != nil {
			return 0, err
		}
		rate *= ownRate
		if rate != g.rate || ownRate != g.ownRate { // so a steady speed gathers no rounding
			g.restart(from)
		}
		g.end = to
		g.rate = rate
		g.ownRate = ownRate
	}
	g.lastRead = now
	return g.sum + (now-g.start)*g.rate, nil
}

// Paced returns what [Moment.Time] would be if it had all along run faster by a speed, and that speed
// now. The speed may change without making the time jump.
func (m Moment) Paced(speed *Speed) (time, rate float64, err error) {
	rate, err = speed.at(m.Time)
	if err != nil {
		return m.Time * rate, rate, err
	}
	inst := m.instance
	if inst == nil {
		if m.Time <= 0 || !speed.varies() {
			return m.Time * rate, rate, nil
		}
		time, err = speed.detachedIntegrator(m.Time).advance(m.Time, 0, nil, speed)
		return time, rate, err
	}
	g := inst.integratorFor(speed)
	if g == nil {
		return m.Time * rate, rate, nil
	}
	time, err = g.advance(inst.age, inst.held, inst.speed, speed)
	return time, rate, err
}

// integratorFor returns the instance's integrator for a speed, claiming or adding one on first use. It
// returns nil if there are too many, as when a shader makes a new speed in every frame.
func (inst *instance) integratorFor(speed *Speed) *integrator {
	const maxIntegrators = 1024
	for at := 1; at < len(inst.integrators); at++ {
		if g := &inst.integrators[at]; g.speed == speed || g.speed == nil {
			g.speed = speed
			return g
		}
	}
	if len(inst.integrators) == maxIntegrators {
		return nil
	}
	inst.integrators = append(inst.integrators, integrator{speed: speed})
	return &inst.integrators[len(inst.integrators)-1]
}

// detachedIntegrator returns an integrator for a moment that belongs to no clip, such as a level's.
// Several levels may share the speed, each at a time of its own, and an integrator cannot run backward.
// So it picks the one that was last read most nearly before this time, or else starts one.
func (s *Speed) detachedIntegrator(time float64) *integrator {
	const maxDetached = 32
	var nearest *integrator
	for at := range s.detached {
		if g := &s.detached[at]; g.lastRead <= time && (nearest == nil || g.lastRead > nearest.lastRead) {
			nearest = g
		}
	}
	if nearest != nil {
		return nearest
	}
	if s.detached == nil {
		s.detached = make([]integrator, 0, maxDetached)
	}
	if len(s.detached) == maxDetached {
		s.detached = slices.Delete(s.detached, 0, 1) // the oldest
	}
	s.detached = append(s.detached, integrator{})
	return &s.detached[len(s.detached)-1]
}
