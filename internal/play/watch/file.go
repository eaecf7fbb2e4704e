package watch

import (
	"crypto/sha256"
	"io"
	"os"
	"syscall"
	"time"
)

const (
	mostRead = 1 << 20 // bytes; a larger file is judged by its stamp alone
	// Two saves this close may get the same stamp: on FAT, and on a file system that keeps fractions of a second.
	coarseGrain = 2 * time.Second
	fineGrain   = 10 * time.Millisecond
)

// stamp is what one stat tells of a file. A missing one has the zero stamp.
type stamp struct {
	regular           bool
	size              int64
	modified, changed int64 // nanoseconds; no program can set the second back
	inode             uint64
}

func (s stamp) large() bool { return s.size > mostRead }

// fresh reports whether a save now might leave the stamp as it is.
func (s stamp) fresh(now time.Time) bool {
	grain := fineGrain
	if s.modified%int64(time.Second) == 0 {
		grain = coarseGrain
	}
	return now.Sub(time.Unix(0, s.modified)).Abs() < grain
}

// state is a file as it was at one look.
type state struct {
	stamp
	contents [sha256.Size]byte // zero if it is missing, unreadable or large
	fresh    bool              // it is large; that this ends counts as a save, since one may have been missed
}

func (s state) differs(from state) bool {
	return s.contents != from.contents || (s.large() || from.large()) && s != from
}

// file is what is known of a path.
type file struct {
	state
	since time.Time // when its stamp was first seen
	sure  bool      // its contents were read when no save could keep that stamp
}

// look brings the state up to date, and reports whether the stamp has changed. The time that a stamp
// has stood is measured here, since a network folder's clock may be another.
func (f *file) look(path string, read func(path string) [sha256.Size]byte) (changed bool) {
	stamp := stat(path)
	now := time.Now()
	changed = stamp != f.stamp || f.since.IsZero()
	if changed {
		*f = file{state: state{stamp: stamp, fresh: true}, since: now}
	}
	f.fresh = f.fresh && stamp.large() && stamp.fresh(now)
	if !f.sure && stamp.regular && !stamp.large() {
		f.contents = read(path)
		f.sure = now.Sub(f.since) > coarseGrain && f.contents != [sha256.Size]byte{}
	}
	return changed
}

func hash(path string) (sum [sha256.Size]byte) {
	opened, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0) // it may have become a pipe
	if err != nil {
		return sum
	}
	defer func() { _ = opened.Close() }() // it was only read
	hasher := sha256.New()
	if _, err := io.Copy(hasher, io.LimitReader(opened, mostRead)); err == nil {
		hasher.Sum(sum[:0])
	}
	return sum
}
