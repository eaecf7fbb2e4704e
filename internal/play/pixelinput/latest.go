package pixelinput

import (
	"sync"

	"github.com/ledseq/ledseq/internal/lua/sequence"
)

// latest is the last whole frame of a stream, on its way from the receiver to the frame loop.
type latest struct {
	mutex sync.Mutex
	sequence.Frame
	version int64 // rises with each change
}

// shown is the frame loop's own copy of that.
type shown struct {
	sequence.Frame
	from    *latest
	version int64
}

// copyTo brings the frame loop's copy up to date. It never waits, so if a frame is being handed over just now, the one before stays.
func (l *latest) copyTo(s *shown) {
	if !l.mutex.TryLock() {
		return
	}
	defer l.mutex.Unlock()
	if s.from != l || s.version != l.version {
		s.from = l
		s.version = l.version
		s.Channels = grown(s.Channels, len(l.Channels))
		copy(s.Channels, l.Channels)
		s.Sent = append(s.Sent[:0], l.Sent...)
	}
}

func (s *shown) clear() {
	s.Sent = s.Sent[:0]
	s.from = nil
}

// grown returns channels with zeros added, if they are fewer than a count.
func grown(channels []byte, count int) []byte {
	return append(channels, make([]byte, max(count-len(channels), 0))...)
}
