// Package midiport finds Linux's raw MIDI devices by name, and reads them. Linux gives an input to one reader only, so
// all who want the same device share one here.
package midiport

import (
	"context"
	"sync"
	"time"

	"github.com/ledseq/ledseq/internal/protocol/midi"
)

// Receive reads a device until the context ends or the device fails, and returns why, with a cure. It never returns nil.
// Call it again to find a device that has been plugged in again.
//
// name is part of a device's name, or a path, or empty for the first input. opened is called once the device is open.
// After that, handle is called with each message and the time when it was read. Its calls come one at a time from another
// goroutine, and end before Receive returns. Neither function may wait, and a message's SysEx must not be kept.
func Receive(ctx context.Context, name string, opened func(), handle func(m midi.Message, at time.Time)) error {
	if errUnsupported != nil {
		return errUnsupported
	}
	input, err := Find(name)
	if err != nil {
		return err
	}
	r, err := acquire(input)
	if err != nil {
		return err
	}
	defer r.release()
	defer r.subscribe(opened, handle)()
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-r.ended.Done():
		return context.Cause(r.ended)
	}
}

// readers holds the devices that are open, by path.
var readers = struct {
	sync.Mutex
	byPath map[string]*reader
}{byPath: map[string]*reader{}}

// acquire returns the reader of an input, which it opens if nobody else has.
func acquire(input Input) (*reader, error) {
	readers.Lock()
	defer readers.Unlock()
	r := readers.byPath[input.Path]
	if r == nil || r.ended.Err() != nil {
		var err error
		if r, err = newReader(input); err != nil {
			return nil, err
		}
		readers.byPath[input.Path] = r
	}
	r.users++
	return r, nil
}

// release closes the device if nobody else uses it.
func (r *reader) release() {
	readers.Lock()
	defer readers.Unlock()
	r.users--
	if r.users > 0 {
		return
	}
	r.close()
	if readers.byPath[r.input.Path] == r {
		delete(readers.byPath, r.input.Path)
	}
}
