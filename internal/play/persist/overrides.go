package persist

import (
	"time"

	"github.com/ledseq/ledseq/internal/play/schedule"
)

const overridesName = "overrides.json"

// Overrides is how what plays departs from the schedule's plan. It is stored, so its JSON keys must stay.
type Overrides struct {
	Verb  string          `json:"verb"`  // "play" or "stop", or "" for neither
	Show  string          `json:"show"`  // the file that is played, within the folder
	Since time.Time       `json:"since"` // when that began, or the stop
	Place *schedule.Place `json:"place"` // in a playlist that has been skipped or edited; may be nil, and is never changed
	// Yields is set for a play that ends when a slot begins or ends, if the show has not ended by then.
	Yields bool `json:"yields,omitempty"`
}

// Overrides returns them as they were last left.
func (s *Store) Overrides() Overrides {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.overrides
}

// SetOverrides notes them. They are written at once, since a power cut may follow.
func (s *Store) SetOverrides(now Overrides) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.overrides = now
	s.schedule(overridesName, pendingWrite{due: time.Now()})
}
