package persist

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"time"

	"github.com/ledseq/ledseq/internal/lua/sandbox"
)

// A card wears with each write, so settings are written once they have been left alone for a moment, or
// now and then while they keep changing.
const (
	quiet     = time.Second
	mostDelay = 30 * time.Second
	leastGap  = 5 * time.Second // between two writes of the settings
	retryTime = time.Minute     // after a write has failed
	closeTime = 2 * time.Second // for a disk that does not answer
)

// change is a file that has yet to be written.
type change struct {
	data        []byte // nil to remove the file; the settings are sealed when they are written
	due, latest time.Time
}

// post is called with the mutex held.
func (s *Store) post(name string, next change) {
	if next.latest.Before(next.due) {
		next.due = next.latest
	}
	if !s.newer[name] {
		s.pending[name] = next
	}
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

// write does all the writing, so that a slow disk holds nobody up.
func (s *Store) write() {
	defer close(s.done)
	notBefore := map[string]time.Time{}
	failing := false
	for timer, closing := time.NewTimer(0), false; ; {
		name, next, wait := s.take(notBefore, closing)
		if name == "" && closing {
			return
		} else if name == "" {
			timer.Reset(wait)
			select {
			case <-timer.C:
			case <-s.wake:
			case <-s.closed:
				closing = true
			}
			continue
		}
		err := errors.New("there is no home folder")
		if s.folder != "" {
			err = replace(filepath.Join(s.folder, name), next.data)
		}
		if err != nil && !failing {
			s.warn(fmt.Sprintf("warning: the state cannot be written in %q: %v; the show goes on, but a restart will forget what changes, unless --state names a folder that can be written",
				s.folder, sandbox.Reason(err)))
		}
		failing = err != nil
		if failing && !closing {
			notBefore[name] = time.Now().Add(retryTime)
			s.putBack(name, next)
		} else if name == settingsName {
			notBefore[name] = time.Now().Add(leastGap)
		}
	}
}

// take returns a change that is due, or else how long it is until one is.
func (s *Store) take(notBefore map[string]time.Time, all bool) (name string, next change, wait time.Duration) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	wait = time.Hour
	for _, name := range slices.Sorted(maps.Keys(s.pending)) {
		next = s.pending[name]
		if left := max(time.Until(next.due), time.Until(notBefore[name])); left > 0 && !all {
			wait = min(wait, left)
			continue
		}
		delete(s.pending, name)
		if name == settingsName {
			next.data = seal(s.settings)
		}
		return name, next, 0
	}
	return "", change{}, wait
}

func (s *Store) putBack(name string, failed change) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if _, overtaken := s.pending[name]; !overtaken {
		s.pending[name] = failed
	}
}

// Close writes what is waiting.
func (s *Store) Close() {
	close(s.closed)
	select {
	case <-s.done:
	case <-time.After(closeTime):
		s.warn("warning: the disk does not answer, so the newest state may be lost")
	}
}
