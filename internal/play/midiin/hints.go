package midiin

import (
	"time"

	"github.com/ledseq/ledseq/internal/protocol/midi"
)

const (
	maxHints  = 80   // that a device logs in a minute, which is enough to go over a whole controller
	maxTopics = 1000 // that it logs for one load of the rig
)

// topic is what a hint is about: a control, or something else in words.
type topic struct {
	address midi.Address
	about   string
}

// hints tells the log of messages that do nothing, so that a user can learn what a device sends. It tells of each topic once for
// each load of the rig, since a sequencer may send the same notes all night.
type hints struct {
	log func(line string)

	of    *settings // under which the topics were told
	told  map[topic]bool
	since time.Time // the start of the current minute
	count int       // in that minute
}

// follow forgets what has been told, if the settings are new.
func (h *hints) follow(s *settings) {
	if h.of != s {
		h.of = s
		h.told = map[topic]bool{}
	}
}

// isDue reports whether to log a hint now, and if so counts it as told.
func (h *hints) isDue(t topic, now time.Time) bool {
	if now.Sub(h.since) >= time.Minute {
		h.since = now
		h.count = 0
	}
	if h.told[t] || h.count == maxHints || len(h.told) == maxTopics {
		return false
	}
	h.told[t] = true
	h.count++
	return true
}
