package multisync

import (
	"math"
	"net/netip"
	"slices"
	"sync"
	"time"

	"github.com/ledseq/ledseq/internal/play/playback"
)

const (
	// Patience is how long a leader may be silent before it counts as gone.
	Patience = 3 * time.Second
	// restartTime is how long a stop waits for the start that makes it a seek or a loop.
	restartTime = 150 * time.Millisecond
	// rivalTime is the silence after which another session from a leader's address is a restart, and not a second leader.
	rivalTime = 600 * time.Millisecond
	// A packet can only be late, so the leader's clock is told by the least late of the last few.
	mostSamples, sampleLife = 100, 4 * time.Second
	steppedBack             = 0.5 // seconds of lateness that mean the leader has gone back
)

// ID tells one of a leader's acts from another. The zero ID is none.
type ID struct {
	Name    string // as it came from the network; "" for the dark
	session uint64
	number  uint32
}

// Announcement is a show that a leader plays.
type Announcement struct {
	ID
	Entrance  time.Time
	Crossfade time.Duration
}

// sample is a reading of the leader's clock or playhead, and when it arrived.
type sample struct {
	at   time.Time
	sent float64 // of a bulletin
	syncFields
}

// Follower works out from packets what a leader plays. Any goroutine may use it.
type Follower struct {
	changed chan struct{}

	mutex               sync.Mutex
	leader              netip.Addr
	heard               time.Time
	samples             []sample
	bulletin            *bulletin // the newest; nil for a leader that sends none
	bulletinAt          time.Time
	plain               Announcement // what such a leader plays
	stopped             time.Time    // when it stopped that; zero if it has not
	starts              int
	received, malformed int64
}

// NewFollower returns one that has heard nothing.
func NewFollower() *Follower { return &Follower{changed: make(chan struct{}, 1)} }

// Changed gets a value when the leader may have changed its show.
func (f *Follower) Changed() <-chan struct{} { return f.changed }

// Hear takes in a packet. It keeps to one leader for as long as that is heard.
func (f *Follower) Hear(data []byte, from netip.Addr) {
	m, err := decode(data)
	now := time.Now()
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if err != nil {
		f.malformed++
		return
	}
	f.received++
	if m == (message{}) || from != f.leader && now.Sub(f.heard) < Patience {
		return
	}
	playing, coming := f.announcements(now)
	if f.bulletin != nil && m.bulletin == nil && now.Sub(f.bulletinAt) >= Patience {
		f.bulletin = nil
		f.samples = nil
		f.plain = Announcement{}
		f.stopped = time.Time{}
	}
	f.leader, f.heard = from, now
	if m.bulletin != nil {
		f.hearBulletin(m.bulletin, now)
	} else if f.bulletin == nil {
		f.hearPlain(m, now)
	}
	if after, next := f.announcements(now); after.ID != playing.ID || next.ID != coming.ID {
		select {
		case f.changed <- struct{}{}:
		default:
		}
	}
}

func (f *Follower) add(s sample) {
	f.samples = append(slices.DeleteFunc(f.samples, func(old sample) bool { return s.at.Sub(old.at) > sampleLife }), s)
	f.samples = f.samples[max(len(f.samples)-mostSamples, 0):]
}

func (f *Follower) hearBulletin(b *bulletin, now time.Time) {
	if other := f.bulletin != nil && f.bulletin.Session != b.Session; other && now.Sub(f.bulletinAt) < rivalTime && !f.bulletin.last() {
		return
	} else if other || f.bulletin == nil {
		f.samples = nil
	} else if b.Sent < f.bulletin.Sent && now.Sub(f.bulletinAt) < Patience { // it was overtaken on its way
		return
	}
	f.bulletin, f.bulletinAt = b, now
	f.add(sample{at: now, sent: b.Sent})
}

func (f *Follower) hearPlain(m message, now time.Time) {
	switch s := m.sync; {
	case m.blank || s != nil && s.Action == actionStop && (s.name == f.plain.Name || s.name == ""):
		if f.stopped.IsZero() {
			f.stopped = now
		}
	case s != nil && (s.Action == actionStart || s.Action == actionSync):
		if s.Action == actionStart || s.name != f.plain.Name || !f.stopped.IsZero() {
			f.plain = Announcement{ID: ID{Name: s.name}, Entrance: now}
			f.stopped = time.Time{}
			f.samples = nil
			f.starts++
		} else if len(f.samples) == 1 && f.samples[0].Action == actionStart { // the first frame may have come well after it
			f.samples = nil
		}
		f.add(sample{at: now, syncFields: s.syncFields})
	}
}

// Now returns what the leader plays at a time, what it will play next, and where and when it was last heard.
// A leader that has gone is taken to do what it last said that it would.
func (f *Follower) Now(at time.Time) (playing, coming Announcement, leader netip.Addr, heard time.Time) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	playing, coming = f.announcements(at)
	return playing, coming, f.leader, f.heard
}

func (f *Follower) announcements(at time.Time) (playing, coming Announcement) {
	b := f.bulletin
	if b == nil && !f.stopped.IsZero() && at.Sub(f.stopped) >= restartTime {
		return Announcement{Entrance: f.stopped}, coming
	} else if b == nil {
		return f.plain, coming
	}
	clock := f.clock(at)
	announce := func(a act) Announcement {
		return Announcement{ID{a.name, b.Session, a.Number}, at.Add(time.Duration((a.Entrance - clock) * 1e9)), time.Duration(a.Crossfade * 1e9)}
	}
	if b.coming.Number == 0 {
		return announce(b.playing), coming
	} else if b.coming.Entrance <= clock {
		return announce(b.coming), coming
	}
	return announce(b.playing), announce(b.coming)
}

// clock returns the leader's at a time.
func (f *Follower) clock(at time.Time) float64 {
	clock := math.Inf(-1)
	for _, s := range f.samples {
		clock = max(clock, s.sent+at.Sub(s.at).Seconds())
	}
	return clock
}

// Course returns where the leader has an act at a time, if it still plays it and has not gone. fps is the show's own.
func (f *Follower) Course(of ID, at time.Time, fps float64) (course playback.Course, known bool) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if b := f.bulletin; time.Since(f.heard) >= Patience {
		return course, false
	} else if b != nil {
		for _, a := range []act{b.playing, b.coming} {
			if a.Number != 0 && of == (ID{a.name, b.Session, a.Number}) {
				return a.course(f.clock(at)), true
			}
		}
		return course, false
	} else if of != f.plain.ID || len(f.samples) == 0 {
		return course, false
	}
	course = playback.Course{Speed: 1, Left: math.Inf(1), Turn: playback.Range{To: math.Inf(1)}, Cuts: f.starts}
	if !f.stopped.IsZero() {
		at = f.stopped
		course.Speed = 0
		course.Paused = true
	}
	for back, s := range slices.Backward(f.samples) {
		time := s.time(fps) + at.Sub(s.at).Seconds()
		if back < len(f.samples)-1 && time-course.Time > steppedBack {
			break
		}
		course.Time = max(course.Time, time)
	}
	return course, true
}
