package audio

import (
	"context"
	"slices"
	"sync"
)

// digester hears a whole song, in order, and sums it up.
type digester interface {
	add(frames [][2]float32)
	finish() []byte
}

// digest is one kind of summary of one song. Work on it that is cancelled is carried on by the next
// caller, so that saving a show again and again does not start it over.
type digest[T any] struct {
	track *Track

	sync.Mutex
	path     string // in the disk's cache; "" for none
	digester digester
	heard    int64 // frames
	done     bool
	result   T
}

// digests makes and keeps one kind of digest.
type digests[T any] struct {
	kind   string // its extension on the disk, with a version that changes when its bytes would
	start  func(*Track) digester
	unpack func(t *Track, data []byte) (T, bool)

	sync.Mutex
	recent []*digest[T] // the latest first
}

// find returns a track's digest, finished or not, and lets go of those that were wanted longest ago.
func (ds *digests[T]) find(t *Track) *digest[T] {
	const mostKept, mostSeconds = 64, 2 * 3600
	ds.Lock()
	defer ds.Unlock()
	found := &digest[T]{track: t}
	if at := slices.IndexFunc(ds.recent, func(d *digest[T]) bool { return d.track.Same(t) }); at >= 0 {
		found = ds.recent[at]
	}
	kept := []*digest[T]{found}
	seconds := t.Length
	for _, d := range ds.recent {
		if d != found && len(kept) < mostKept && seconds+d.track.Length <= mostSeconds {
			kept = append(kept, d)
			seconds += d.track.Length
		}
	}
	ds.recent = kept
	return found
}

// of returns a track's digest from memory, from the disk, or by decoding the song.
func (ds *digests[T]) of(ctx context.Context, t *Track) (result T, err error) {
	d := ds.find(t)
	if result, done := d.outcome(); done {
		return result, nil
	}
	r, err := t.Open()
	if err != nil {
		return result, err
	}
	defer func() { _ = r.Close() }() // it was only read
	frames := make([][2]float32, 8192)
	for done := false; !done; result, done = d.outcome() {
		if err := ctx.Err(); err != nil {
			return result, err
		} else if err := ds.advance(ctx, d, r, frames); err != nil {
			return result, err
		}
	}
	return result, nil
}

func (d *digest[T]) outcome() (T, bool) {
	d.Lock()
	defer d.Unlock()
	return d.result, d.done
}

// advance does a little of the work.
func (ds *digests[T]) advance(ctx context.Context, d *digest[T], r *Reader, frames [][2]float32) (err error) {
	d.Lock()
	defer d.Unlock()
	switch {
	case d.done:
	case d.digester == nil:
		if d.path, err = cachePath(ctx, r, ds.kind); err != nil {
			return err
		}
		d.result, d.done = ds.unpack(d.track, readCache(d.path))
		if !d.done {
			d.digester = ds.start(d.track)
		}
	case d.heard == d.track.Frames:
		again, err := d.track.Open() // the digest of a song that has changed meanwhile is that of neither
		if err != nil {
			return err
		}
		_ = again.Close() // it was only read
		data := d.digester.finish()
		writeCache(d.path, data)
		d.result, d.done = ds.unpack(d.track, data)
		d.digester = nil
	default:
		if r.at != d.heard {
			if err := r.SeekFrame(d.heard); err != nil {
				return err
			}
		}
		n, err := r.Read(frames)
		d.digester.add(frames[:n])
		d.heard += int64(n)
		return err
	}
	return nil
}
