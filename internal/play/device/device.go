// Package device runs the things that a rig listens to, such as buttons, ports and brokers. It keeps each open, passes
// its commands to the player, and tells its health. What a device reads, and what that means, is for other packages.
package device

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/output"
)

const (
	retryTime = 2 * time.Second       // between attempts to open a device
	batchGap  = 20 * time.Millisecond // between batches of commands, so that the frame loop has time for its frames
)

// Log takes lines from any goroutine, and never blocks.
type Log interface {
	Log(line string)
	Fault(line string)
}

// Device is one source of commands. Each has its own queue, so a flood at one cannot make another lose any.
// Any goroutine may use it.
type Device struct {
	Name                string       // in the status and the log
	Received, Malformed atomic.Int64 // packets, messages or presses
	// Refused, unless it is nil, is told why the player has refused a command. It is set before the device runs, and must not block.
	Refused func(reason string)

	serve    func(context.Context) error
	commands chan<- player.Command
	log      Log

	queue      *queue
	problemLog logLimiter
	problem    atomic.Pointer[string] // why the device cannot be used; nil while it works
	stop       context.CancelFunc
	running    sync.WaitGroup
}

// New returns a device for a [Set] to run. serve opens it, calls [Device.MarkOpen], and reads it until the context ends,
// or until it fails with an error that says why and what to do. It is then called again after a pause.
func New(name string, serve func(context.Context) error) *Device {
	return &Device{Name: name, serve: serve, queue: newQueue()}
}

func (d *Device) device() *Device { return d }

func (d *Device) start(commands chan<- player.Command, log Log) {
	d.commands = commands
	d.log = log
	var ctx context.Context
	ctx, d.stop = context.WithCancel(context.Background())
	d.running.Go(func() { d.keepOpen(ctx) })
	d.running.Go(func() { d.deliver(ctx) })
}

// keepOpen serves the device, and opens it again whenever it fails. It logs a failure only if that differs from
// the one before.
func (d *Device) keepOpen(ctx context.Context) {
	for ctx.Err() == nil {
		if err := d.serve(ctx); ctx.Err() == nil {
			problem := err.Error()
			if before := d.problem.Swap(&problem); before == nil || *before != problem {
				d.log.Fault(problem)
			}
		}
		Sleep(ctx, retryTime)
	}
}

// MarkOpen clears the device's problem, and logs that it is ready.
func (d *Device) MarkOpen() {
	d.problem.Store(nil)
	d.log.Log(d.Name + " is ready")
}

// Service returns the device's health.
func (d *Device) Service() player.Service {
	s := player.Service{Name: d.Name, State: output.Working, Received: d.Received.Load(), Malformed: d.Malformed.Load()}
	if problem := d.problem.Load(); problem != nil {
		s.State = output.Failing
		s.Problem = *problem
	}
	return s
}

// Submit queues one fader's command, or all the commands of one press. It never waits for the player.
func (d *Device) Submit(commands []Command) {
	if !d.queue.add(commands) {
		d.LogProblem("flood", "commands come faster than they are carried out, so some are dropped; slow the sender down")
	}
}

// Offer is Submit for a caller that can try again. It reports whether there was room.
func (d *Device) Offer(commands []Command) bool { return d.queue.add(commands) }

// deliver passes queued commands to the player. It waits for each to be done before it sends the next, so that
// the shared channel always has room for the keyboard's commands.
func (d *Device) deliver(ctx context.Context) {
	for ctx.Err() == nil {
		for _, c := range d.queue.take(ctx) {
			d.Do(ctx, c.Command)
		}
		Sleep(ctx, batchGap)
	}
}

// Do gives the player a command ahead of any that are queued, and reports whether it was carried out before the context
// ended. A refusal is logged. It is for a goroutine whose next command depends on the outcome.
func (d *Device) Do(ctx context.Context, c command.Command) bool {
	if ctx.Err() != nil {
		return false
	}
	done := make(chan error, 1)
	select {
	case d.commands <- player.Command{Verb: c.Verb, Value: c.Value, Done: done}:
	case <-ctx.Done():
		return false
	}
	select {
	case err := <-done:
		if err != nil {
			d.LogProblem(Command{Command: c}.subject(), err.Error())
		}
		if err != nil && d.Refused != nil {
			d.Refused(err.Error())
		}
		return err == nil
	case <-ctx.Done():
		return false
	}
}

// LogProblem logs a line under the device's name, with any control characters made harmless. It logs one line a minute
// on each topic, and few topics.
func (d *Device) LogProblem(topic, line string) {
	if line, ok := d.problemLog.allow(topic, line); ok {
		d.log.Log(fault.Printable(d.Name + ": " + line))
	}
}

// Sleep waits for a span of time, or until the context ends.
func Sleep(ctx context.Context, span time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(span):
	}
}
