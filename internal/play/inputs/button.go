package inputs

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"syscall"
	"time"

	"github.com/ledseq/ledseq/internal/play/device"
	"github.com/ledseq/ledseq/internal/text/fault"
)

// edgeTimeout bounds each wait for an edge, so that the end of the context is noticed.
const edgeTimeout = 100 * time.Millisecond

var errNoPin = errors.New("this machine has no such pin")

// pin is an input that has been set to report both edges.
type pin interface {
	High() bool
	// WaitForEdge reports whether an edge came within the timeout. If none does, it takes the whole timeout.
	WaitForEdge(timeout time.Duration) bool
	Close()
}

// watchButton opens a button's pin, and submits its commands at each press and release until the context ends.
func (i *input) watchButton(ctx context.Context) error {
	p, err := i.openPin(i.contact)
	if err != nil {
		return i.explainPin(err)
	}
	defer p.Close()
	i.MarkOpen()
	level := debounce(ctx, p, i.contact.Debounce)
	// If the first change is a release, the button was held down from the start, and that release is ignored.
	firstChange := true
	for ctx.Err() == nil {
		if !p.WaitForEdge(edgeTimeout) && p.High() == level {
			continue
		}
		now := debounce(ctx, p, i.contact.Debounce)
		if now == level || ctx.Err() != nil {
			continue
		}
		if now == i.contact.ActiveHigh {
			i.Received.Add(1)
			i.Submit(device.Presses(i.button.Load().Press))
		} else if !firstChange {
			i.Submit(device.Presses(i.button.Load().Release))
		}
		level = now
		firstChange = false
	}
	return ctx.Err()
}

// debounce reports whether the pin is high, once its level has stayed the same for stableFor, or the context has ended.
func debounce(ctx context.Context, p pin, stableFor time.Duration) bool {
	for {
		if level := p.High(); !p.WaitForEdge(stableFor) && p.High() == level || ctx.Err() != nil {
			return level
		}
	}
}

// explainPin turns a failure to open a pin into a fault at the button's line, with advice.
func (i *input) explainPin(err error) error {
	cure := "check that it is a Raspberry Pi's pin, on Linux 5.10 or later"
	switch {
	case errors.Is(err, errNoPin):
		cure = "buttons work on a Raspberry Pi, and the show plays here without them"
	case errors.Is(err, fs.ErrPermission):
		cure = "run sudo usermod -aG gpio $USER, and log in again"
	case errors.Is(err, syscall.EBUSY):
		cure = "stop what has it, such as the ledseq service (gpioinfo names it), or use another pin"
	}
	return fault.New(i.button.Load().Pos, fmt.Sprintf("GPIO %d cannot be used: %v", i.contact.Pin, err), cure)
}
