// Package capture reads live sound from another program, such as arecord, and says when each part of it was heard. If the
// program ends, stalls or floods, it is started again. The package knows nothing of what the sound is for.
//
// A frame is one left and one right sample.
package capture

import (
	"context"
	"fmt"
	"os"
	"sync/atomic"
	"time"
)

// Rate is the frames in a second.
const Rate = 48_000

const (
	minRetry, maxRetry = time.Second, 30 * time.Second
	// provenTime is how long a program must give sound before its earlier faults are forgotten.
	provenTime = 10 * time.Second
)

// Block is some sound that has just been captured.
type Block struct {
	Frames [][2]float32 // from -1 to 1
	// End is when the last frame was captured, less any steady delay in the device and the program. It is free of the
	// jitter of reading. It steps by more than a block's length where sound has been lost.
	End time.Time
}

// Options say what to capture, and for whom. The functions are called from the capture's own goroutine, and must not block.
type Options struct {
	Commands []Command // the first that works is used; nil for the usual ones
	// Setting is what the user writes before a device's name to choose it, such as "--microphone=". It is for messages.
	Setting string
	// Otherwise says how to do without the capture, for when its program is missing.
	Otherwise string
	// Take is given each block, whose frames it must not keep.
	Take func(Block)
	// Works is called when sound first comes, and after a fault once it has come for a good while. Fails is called with
	// the first problem after that, and its cure. So a program that keeps failing is told of once.
	Works func(Command)
	Fails func(problem string)
}

// Capture keeps a capture program going.
type Capture struct {
	options Options
	start   func(context.Context, Command) (stream, error)
	devices func() []Device
	stop    context.CancelFunc
	done    chan struct{}
	problem atomic.Pointer[string] // nil while it works, and until it first fails

	// Only the capture's goroutine uses these.
	toldOfFault, toldItWorks bool
	retry                    time.Duration // the wait after the next fault
}

// Start starts a capture, which must be closed.
func Start(options Options) *Capture {
	return start(options, startProcess, func() []Device {
		list, _ := os.ReadFile(DeviceList) // other systems have none, nor has Linux with no sound card
		return ParseDevices(string(list))
	})
}

func start(options Options, startStream func(context.Context, Command) (stream, error), devices func() []Device) *Capture {
	ctx, stop := context.WithCancel(context.Background())
	c := &Capture{options: options, start: startStream, devices: devices, stop: stop, done: make(chan struct{}), retry: minRetry}
	go c.serve(ctx)
	return c
}

// Close ends the program, and returns once no more of the options' functions will be called.
func (c *Capture) Close() {
	c.stop()
	<-c.done
}

// Problem says why no sound is coming, with the cure. It is "" if nothing is known to be wrong.
func (c *Capture) Problem() string {
	if problem := c.problem.Load(); problem != nil {
		return *problem
	}
	return ""
}

func (c *Capture) serve(ctx context.Context) {
	defer close(c.done)
	for {
		problem := c.tryEach(ctx)
		if ctx.Err() != nil {
			return
		}
		c.problem.Store(&problem)
		if !c.toldOfFault {
			c.options.Fails(problem)
		}
		c.toldOfFault = true
		c.toldItWorks = false
		select {
		case <-ctx.Done():
			return
		case <-time.After(c.retry):
			c.retry = min(2*c.retry, maxRetry)
		}
	}
}

// tryEach captures through the first command that gives sound, until that fails. It returns the problem and its cure.
func (c *Capture) tryEach(ctx context.Context) string {
	commands := c.options.Commands
	if commands == nil {
		commands = UsualCommands(c.devices())
	}
	var failures []failure
	for _, command := range commands {
		gaveSound, err := c.run(ctx, command)
		if gaveSound || ctx.Err() != nil {
			failures = []failure{{command, err}}
			break
		}
		failures = append(failures, failure{command, err})
	}
	return c.explain(failures)
}

// run runs a command once, and returns why it is no longer running.
func (c *Capture) run(ctx context.Context, command Command) (gaveSound bool, err error) {
	from, err := c.start(ctx, command)
	if err != nil {
		return false, err
	}
	defer func() {
		if cause := recover(); cause != nil { // the show is unaffected, so it can go on
			err = fmt.Errorf("was stopped by a fault in ledseq: %v", cause)
		}
		if lastWords := from.close(); lastWords != "" {
			err = fmt.Errorf("%w: %s", err, lastWords)
		}
	}()
	var began time.Time
	err = readBlocks(ctx, from, func(block Block) {
		if !gaveSound {
			gaveSound = true
			began = block.End
			c.problem.Store(nil)
		}
		if block.End.Sub(began) >= provenTime {
			c.toldOfFault = false
			c.retry = minRetry
		}
		if !c.toldOfFault && !c.toldItWorks {
			c.toldItWorks = true
			c.options.Works(command)
		}
		c.options.Take(block)
	})
	return gaveSound, err
}
