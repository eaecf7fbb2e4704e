package device

import (
	"fmt"
	"slices"
	"sync"
	"time"
)

const maxTopics = 10

// logLimiter limits how much is logged. In each minute it allows one line on each of up to maxTopics topics.
type logLimiter struct {
	mutex      sync.Mutex
	since      time.Time // the start of the current minute
	topics     []string
	suppressed int64
	isPaused   bool // it has said that it logs no more in this minute
}

// allow returns the line to log, or false if the line is suppressed. To the first line of a new minute it adds
// how many lines were suppressed in the minute before. In place of the first topic too many, it says that it has paused.
func (l *logLimiter) allow(topic, line string) (string, bool) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if time.Since(l.since) >= time.Minute {
		if l.suppressed > 0 {
			line += fmt.Sprintf(" (after %d that were not logged)", l.suppressed)
		}
		l.since = time.Now()
		l.topics = nil
		l.suppressed = 0
		l.isPaused = false
	}
	if len(l.topics) == maxTopics || slices.Contains(l.topics, topic) {
		l.suppressed++
		if l.isPaused || slices.Contains(l.topics, topic) {
			return "", false
		}
		l.isPaused = true
		left := time.Minute - time.Since(l.since).Truncate(time.Second)
		return fmt.Sprintf("there are too many problems, so no more are logged for %g s", left.Seconds()), true
	}
	l.topics = append(l.topics, topic)
	return line, true
}
