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
}

// allow returns the line to log, or false if the line is suppressed. To the first line of a new minute it adds
// how many lines were suppressed in the minute before.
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
	}
	if len(l.topics) == maxTopics || slices.Contains(l.topics, topic) {
		l.suppressed++
		return "", false
	}
	l.topics = append(l.topics, topic)
	return line, true
}
