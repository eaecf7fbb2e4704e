package inputs

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"syscall"
	"time"

	"github.com/ledseq/ledseq/internal/text/fault"
	"periph.io/x/conn/v3/gpio"
)

// idleTime bounds a wait for an edge. periph takes 0 to mean for ever, and -1 at once.
const idleTime = 100 * time.Millisecond

var errNoPin = errors.New("this machine has no such pin")

// pin is an input that has been set to report both edges.
type pin interface {
	Read() gpio.Level
	WaitForEdge(timeout time.Duration) bool
	Close()
}

func (i *input) watchButton(ctx context.Context) error {
	p, err := i.openPin(i.contact)
	if err != nil {
		return i.explainPin(err)
	}
	defer p.Close()
	i.opened()
	level := settle(ctx, p, i.contact.Debounce)
	fresh := true // nothing has happened yet, so a release is that of a button held from the start
	for ctx.Err() == nil {
		if !awaitEdge(ctx, p, idleTime) && p.Read() == level {
			continue
		}
		now := settle(ctx, p, i.contact.Debounce)
		if now == level || ctx.Err() != nil {
			continue
		}
		if bool(now) == i.contact.ActiveHigh {
			i.received.Add(1)
			i.submit(presses(i.button.Load().Press))
		} else if !fresh {
			i.submit(presses(i.button.Load().Release))
		}
		level, fresh = now, false
	}
	return ctx.Err()
}

// settle returns the pin's level once that has held still.
func settle(ctx context.Context, p pin, still time.Duration) gpio.Level {
	for {
		if level := p.Read(); !awaitEdge(ctx, p, still) && p.Read() == level || ctx.Err() != nil {
			return level
		}
	}
}

// awaitEdge takes its whole time if there is no edge, even where the wait fails at once.
func awaitEdge(ctx context.Context, p pin, timeout time.Duration) bool {
	deadline := time.Now().Add(timeout)
	if p.WaitForEdge(timeout) {
		return true
	}
	sleep(ctx, time.Until(deadline))
	return false
}

func (i *input) explainPin(err error) error {
	cure := "check that it is a Raspberry Pi's pin, on Linux 5.10 or later"
	switch {
	case errors.Is(err, errNoPin):
		cure = "buttons work on a Raspberry Pi, and the show plays here without them"
	case errors.Is(err, fs.ErrPermission):
		cure = "run sudo usermod -aG gpio $USER, and log in again"
	case strings.HasSuffix(err.Error(), syscall.EBUSY.Error()): // periph keeps only the words
		cure = "stop what has it, such as the ledseq service (gpioinfo names it), or use another pin"
	}
	return fault.New(i.button.Load().Pos, fmt.Sprintf("GPIO %d cannot be used: %v", i.contact.Pin, err), cure)
}
