package merge

import (
	"bytes"
	"time"

	"github.com/ledseq/ledseq/internal/protocol/packet"
)

const (
	// ListeningTime is how long it takes to be sure of having heard all that is sent by sACN, which repeats within a second.
	ListeningTime = 1500 * time.Millisecond

	prioritiesTimeout = 2500 * time.Millisecond // after which a source's channels have its packets' priority again
	artNetRestartTime = 500 * time.Millisecond  // a packet that follows such a pause is not late, whatever its number
	maxLateness       = 19                      // in packets. One that seems later is from a source that has started again.
)

// source is one sender of a universe.
type source struct {
	id        [16]byte
	sequence  byte
	priority  byte
	levels    []byte
	hasLevels bool
	counts    bool // its levels are used
	// priorities has one for each channel, where 0 means that the source does not drive it. It is nil if the source sends none.
	priorities []byte

	cameAt, heardAt, prioritiesAt time.Time // heardAt is of its levels
}

// isLate reports whether a packet has been overtaken. In sACN so has one that comes twice. Art-Net's senders may leave the number
// as it is, or at 0.
func (s *source) isLate(sequence byte, isArtNet bool, now time.Time) bool {
	behind := s.sequence - sequence // it wraps
	if isArtNet && (sequence == 0 || behind == 0 || now.Sub(s.heardAt) >= artNetRestartTime) {
		return false
	}
	return behind <= maxLateness
}

// take keeps a packet of Levels or Priorities, and reports whether that has changed any priority.
func (s *source) take(m *packet.Message, now time.Time) (hasNewPriorities bool) {
	hasNewPriorities = s.priority != m.Priority
	s.sequence = m.Sequence
	s.priority = m.Priority
	if m.Kind == packet.Levels {
		s.levels = append(s.levels[:0], m.Channels...)
		s.hasLevels = true
		s.heardAt = now
		return hasNewPriorities
	}
	s.prioritiesAt = now
	if s.priorities == nil {
		s.priorities = make([]byte, 0, len(m.Channels))
	} else if bytes.Equal(s.priorities, m.Channels) {
		return hasNewPriorities
	}
	s.priorities = append(s.priorities[:0], m.Channels...)
	return true
}

// priorityOf returns the source's priority for a channel, which counts from 0, or -1 if it has no claim on it.
func (s *source) priorityOf(channel int) int {
	if s.priorities == nil {
		return int(s.priority)
	} else if channel >= len(s.priorities) || s.priorities[channel] == 0 {
		return -1
	}
	return int(s.priorities[channel])
}
