package midiport

import (
	"context"
	"errors"
	"fmt"
	"os"
	"sync"
	"syscall"
	"time"

	"github.com/ledseq/ledseq/internal/protocol/midi"
)

const (
	readSize = 4096 // bytes, which is all that Linux holds for an input

	// After a read of more than maxUsualRead bytes, the reader rests so as to take maxRate bytes a second. A MIDI cable
	// carries 3,125.
	maxUsualRead = 32
	maxRate      = 50_000

	// timingHold is how long a port keeps the right to give the time, after it last did.
	timingHold = time.Second
)

type handler func(midi.Message, time.Time)

// reader reads all the ports of one device, and passes their messages to its subscribers.
type reader struct {
	input   Input
	users   int // guarded by the lock of readers
	files   []*os.File
	ended   context.Context // its cause is why the device cannot be read
	end     context.CancelCauseFunc
	started sync.Once
	running sync.WaitGroup

	mutex    sync.Mutex
	handlers map[*handler]bool
	timing   map[midi.Kind]timingPort
}

// timingPort is the port that last sent a kind of timing message, and when.
type timingPort struct {
	file *os.File
	at   time.Time
}

// newReader opens all the ports of a device. Every open of its path takes the first port that is still free.
func newReader(input Input) (*reader, error) {
	r := &reader{input: input, handlers: map[*handler]bool{}, timing: map[midi.Kind]timingPort{}}
	r.ended, r.end = context.WithCancelCause(context.Background())
	for range input.Ports {
		file, err := open(input)
		if len(r.files) > 0 && errors.Is(err, syscall.ENODEV) { // a MIDI 2.0 device may list ports that are not in use
			break
		}
		if err != nil {
			r.close()
			return nil, err
		}
		r.files = append(r.files, file)
	}
	return r, nil
}

func (r *reader) close() {
	r.end(os.ErrClosed)
	for _, file := range r.files {
		_ = file.Close() // nothing was written, so nothing can be lost
	}
	r.running.Wait()
}

// subscribe calls opened, and passes every later message to handle. Reading starts with the first subscriber.
func (r *reader) subscribe(opened func(), handle handler) (unsubscribe func()) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	opened()
	r.handlers[&handle] = true
	r.started.Do(func() {
		for _, file := range r.files {
			r.running.Go(func() { r.end(r.readPort(file)) })
		}
	})
	return func() {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		delete(r.handlers, &handle)
	}
}

// readPort passes on one port's messages until it fails or is closed.
func (r *reader) readPort(file *os.File) error {
	var parser midi.Parser
	buffer := make([]byte, readSize)
	for {
		count, err := read(file, buffer)
		if err != nil {
			return fmt.Errorf("the MIDI device %s has gone (%w); plug it in again", r.input, err)
		}
		at := time.Now()
		r.mutex.Lock()
		parser.Parse(buffer[:count], func(m midi.Message) { r.pass(m, file, at) })
		r.mutex.Unlock()
		if count > maxUsualRead {
			time.Sleep(time.Duration(count) * time.Second / maxRate)
		}
	}
}

// pass gives a message to the subscribers. It takes clocks and time code from one port at a time, since a device that
// sent them on two would seem to run twice as fast.
func (r *reader) pass(m midi.Message, from *os.File, at time.Time) {
	if m.Kind == midi.Clock || m.Kind == midi.QuarterFrame {
		if last := r.timing[m.Kind]; last.file != from && at.Sub(last.at) < timingHold {
			return
		}
		r.timing[m.Kind] = timingPort{from, at}
	}
	for handle := range r.handlers {
		(*handle)(m, at)
	}
}
