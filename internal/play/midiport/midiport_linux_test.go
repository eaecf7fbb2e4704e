package midiport

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/ledseq/ledseq/internal/protocol/midi"
)

// listener is one call of Receive.
type listener struct {
	messages chan midi.Message
	ended    chan error
	stop     context.CancelFunc
}

// listen returns once a device is open and its messages reach the listener.
func listen(t *testing.T, name, path string) *listener {
	t.Helper()
	ctx, stop := context.WithCancel(t.Context())
	l := &listener{make(chan midi.Message, 100), make(chan error, 1), stop}
	opened, heard := make(chan struct{}), make(chan struct{}, 1000)
	go func() {
		l.ended <- Receive(ctx, name, func() { close(opened) }, func(m midi.Message, _ time.Time) {
			if m.Kind == midi.ActiveSensing {
				heard <- struct{}{}
			} else {
				l.messages <- m
			}
		})
	}()
	select {
	case <-opened:
	case err := <-l.ended:
		t.Fatal(err)
	}
	for {
		write(t, path, 0xFE)
		select {
		case <-heard:
			return l
		case <-time.After(10 * time.Millisecond):
		}
	}
}

func (l *listener) leave(t *testing.T) {
	t.Helper()
	l.stop()
	if err := <-l.ended; !errors.Is(err, context.Canceled) {
		t.Errorf("it ended with %v", err)
	}
}

// write opens a FIFO, writes to it, and leaves.
func write(t *testing.T, path string, data ...byte) {
	t.Helper()
	if err := os.WriteFile(path, data, 0); err != nil {
		t.Fatal(err)
	}
}

func makeFIFO(t *testing.T, path string) string {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), unix.Mkfifo(path, 0o600)); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestTwoShareADeviceWhoseWritersComeAndGo(t *testing.T) {
	path := makeFIFO(t, filepath.Join(t.TempDir(), "in"))
	if err := os.Symlink(path, path+"-link"); err != nil {
		t.Fatal(err)
	}
	first, second := listen(t, path, path), listen(t, path+"-link", path)
	write(t, path, 0x90, 60)
	write(t, path, 100)
	for _, l := range []*listener{first, second} {
		if m := <-l.messages; m.Kind != midi.NoteOn || m.Data != [2]byte{60, 100} {
			t.Errorf("got %v, want note 60 at 100", m)
		}
	}
	first.leave(t)
	write(t, path, 0xFA)
	if m := <-second.messages; m.Kind != midi.Start || len(first.messages) > 0 {
		t.Errorf("got %v, and %d more for the one that left; want start for the one that stayed", m, len(first.messages))
	}
	second.leave(t)
	if _, err := os.OpenFile(path, os.O_WRONLY|unix.O_NONBLOCK, 0); !errors.Is(err, unix.ENXIO) {
		t.Errorf("opening the FIFO to write gives %v, want that it has no reader", err)
	}
}

func TestWhatIsNoDeviceIsRefused(t *testing.T) {
	file := filepath.Join(t.TempDir(), "song.mid")
	if err := os.WriteFile(file, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{
		file:               "is not a MIDI device",
		filepath.Dir(file): "is not a MIDI device",
		"/dev/zero":        "is not a MIDI device",
		file + "x":         "there is no MIDI device at",
	} {
		if err := Receive(t.Context(), path, nil, nil); !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %s", path, err, want)
		}
	}
}

func TestFailuresToOpenHaveCures(t *testing.T) {
	input := Input{Name: "Pad", Path: "/dev/snd/midiC1D0", Owner: "jackd (process 77)"}
	for errno, want := range map[unix.Errno]string{unix.EBUSY: "in use by jackd (process 77); stop", unix.EACCES: "usermod -aG audio", unix.ENXIO: "has no input"} {
		if got := explain(input, &os.PathError{Op: "open", Path: input.Path, Err: errno}); !strings.Contains(got.Error(), want) {
			t.Errorf("%v gives %v, want %s", errno, got, want)
		}
	}
}

func TestClocksAreTakenFromOnePort(t *testing.T) {
	var got []midi.Kind
	count := handler(func(m midi.Message, _ time.Time) { got = append(got, m.Kind) })
	r := &reader{handlers: map[*handler]bool{&count: true}, timing: map[midi.Kind]timingPort{}}
	first, second, now := new(os.File), new(os.File), time.Now()
	r.pass(midi.Message{Kind: midi.Clock}, first, now)
	r.pass(midi.Message{Kind: midi.Clock}, second, now)
	r.pass(midi.Message{Kind: midi.QuarterFrame}, second, now)
	r.pass(midi.Message{Kind: midi.Clock}, second, now.Add(2*time.Second))
	if want := []midi.Kind{midi.Clock, midi.QuarterFrame, midi.Clock}; !slices.Equal(got, want) {
		t.Errorf("got %X, want %X", got, want)
	}
}
