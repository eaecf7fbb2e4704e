// Package merge makes one universe of what several sources send by sACN or Art-Net. It drops packets that are late, follows
// priorities, takes the highest level among equals, and notices when a source has gone. It has no sockets and no clock.
package merge

import (
	"slices"
	"time"

	"github.com/ledseq/ledseq/internal/protocol/packet"
)

// The most sources of one universe. Art-Net lays down its own number.
const (
	maxSACNSources   = 8
	maxArtNetSources = 2
)

// Rules says how a universe is merged.
type Rules struct {
	IsArtNet bool
	Timeout  time.Duration // after which a silent source has gone
}

// Universe is the sources of one universe. Only its Rules need to be set.
type Universe struct {
	Rules
	// Handovers rises whenever the levels may change for another reason than that a source has changed its own: one has
	// come or gone, or has new priorities.
	Handovers int

	sources []*source
	merged  *merged // nil until there is something to merge
}

// merged is the outcome for each channel.
type merged struct {
	levels   [packet.UniverseChannels]byte
	isDriven [packet.UniverseChannels]bool
}

// Add takes a packet of the kind Levels, Priorities or Terminated. id tells its sender from others. It reports whether
// the packet can have changed the levels, which that of a source with a lower priority cannot.
func (u *Universe) Add(id [16]byte, m *packet.Message, now time.Time) bool {
	at := slices.IndexFunc(u.sources, func(s *source) bool { return s.id == id })
	var s *source
	switch {
	case at >= 0 && u.sources[at].isLate(m.Sequence, u.IsArtNet, now):
		return false
	case at >= 0 && m.Kind == packet.Terminated:
		u.sources = slices.Delete(u.sources, at, at+1)
		u.Handovers++
		u.admit(now)
		return true
	case at >= 0:
		s = u.sources[at]
	case m.Kind == packet.Terminated || !u.makeRoom(m.Priority):
		return false
	default:
		s = &source{id: id, cameAt: now, heardAt: now}
		u.sources = append(u.sources, s)
	}
	hasNewPriorities := s.take(m, now)
	isAdmitted := !s.counts && u.mayCount(s, now)
	s.counts = s.counts || isAdmitted
	if isAdmitted || s.counts && hasNewPriorities {
		u.Handovers++
		return true
	}
	return s.counts && m.Kind == packet.Levels && !u.isOutranked(s)
}

// makeRoom reports whether there is room for another source, for which it may drop one of a lower priority.
func (u *Universe) makeRoom(priority byte) bool {
	if u.IsArtNet {
		return len(u.sources) < maxArtNetSources
	} else if len(u.sources) < maxSACNSources {
		return true
	}
	lowest := slices.MinFunc(u.sources, func(a, b *source) int { return int(a.priority) - int(b.priority) })
	if lowest.priority >= priority {
		return false
	}
	u.sources = slices.DeleteFunc(u.sources, func(s *source) bool { return s == lowest })
	u.Handovers++
	return true
}

// mayCount reports whether a new source's levels are to be used yet. One that joins others may mean to drive only
// a few channels, so it is given time to say which.
func (u *Universe) mayCount(s *source, now time.Time) bool {
	return s.hasLevels && (u.IsArtNet || s.priorities != nil || now.Sub(s.cameAt) >= ListeningTime || u.Sources() == 0)
}

// admit lets those sources count that have waited long enough.
func (u *Universe) admit(now time.Time) {
	for _, s := range u.sources {
		if !s.counts && u.mayCount(s, now) {
			s.counts = true
			u.Handovers++
		}
	}
}

// AdmitAll ends the wait of every source that has sent levels. It is for a caller that has itself waited for [ListeningTime].
func (u *Universe) AdmitAll() {
	for _, s := range u.sources {
		s.counts = s.hasLevels
	}
	u.Handovers++
}

// isOutranked reports whether another source has every channel at a higher priority.
func (u *Universe) isOutranked(s *source) bool {
	return s.priorities == nil && slices.ContainsFunc(u.sources, func(other *source) bool {
		return other.counts && other.priorities == nil && other.priority > s.priority
	})
}

// Tick does what is due by the time alone, and reports whether there was a handover.
func (u *Universe) Tick(now time.Time) bool {
	before := u.Handovers
	isInDoubt := false
	for _, s := range u.sources {
		silence := now.Sub(s.heardAt)
		isInDoubt = isInDoubt || silence >= u.Timeout/2 && silence < u.Timeout
		if s.priorities != nil && silence < u.Timeout/2 && now.Sub(s.prioritiesAt) >= prioritiesTimeout && s.heardAt.Sub(s.prioritiesAt) > ListeningTime {
			s.priorities = nil
			u.Handovers++
		}
	}
	// A pulled cable silences all the sources, but not at the same time. None is dropped while another may be about to follow,
	// or a backup would take over for a moment.
	if count := len(u.sources); !isInDoubt {
		u.sources = slices.DeleteFunc(u.sources, func(s *source) bool { return now.Sub(s.heardAt) >= u.Timeout })
		u.Handovers += count - len(u.sources)
	}
	u.admit(now)
	return u.Handovers != before
}

// Sources returns how many sources count.
func (u *Universe) Sources() (count int) {
	for _, s := range u.sources {
		if s.counts {
			count++
		}
	}
	return count
}

// Levels returns the channels, as far as any source sends them. isDriven says which of them a source drives, and is nil if
// that is all. Both are good until the next call of a method.
func (u *Universe) Levels() (levels []byte, isDriven []bool) {
	var leading [maxSACNSources]*source
	sources := leading[:0]
	length := 0
	for _, s := range u.sources {
		if s.counts && !u.isOutranked(s) {
			sources = append(sources, s)
			length = max(length, len(s.levels))
		}
	}
	if len(sources) == 0 {
		return nil, nil
	} else if len(sources) == 1 && sources[0].priorities == nil {
		return sources[0].levels, nil
	}
	if u.merged == nil {
		u.merged = &merged{}
	}
	for channel := range length {
		u.merged.levels[channel], u.merged.isDriven[channel] = mergeChannel(sources, channel)
	}
	return u.merged.levels[:length], u.merged.isDriven[:length]
}

// mergeChannel returns the highest level among the sources that have the highest priority for a channel.
func mergeChannel(sources []*source, channel int) (level byte, isDriven bool) {
	highest := 0
	for _, s := range sources {
		priority := s.priorityOf(channel)
		if priority > highest {
			highest = priority
			level = 0
			isDriven = false
		}
		if priority == highest && channel < len(s.levels) {
			level = max(level, s.levels[channel])
			isDriven = true
		}
	}
	return level, isDriven
}
