package inputs

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/output"
)

const (
	retryTime = 2 * time.Second
	restTime  = 20 * time.Millisecond // between batches of commands, which leaves the frame loop to its frames
)

// input is one button or port. Each has its own queue, so that a flood at one costs no other a command.
type input struct {
	*Inputs
	device
	name   string
	serve  func(*input, context.Context) error // opens the device, and reads it until it fails or the context ends
	button atomic.Pointer[wiring.Button]
	osc    atomic.Pointer[wiring.OSC]

	queue               *queue
	complaints          limiter
	problem             atomic.Pointer[string] // nil while it works
	received, malformed atomic.Int64
	stop                context.CancelFunc
	running             sync.WaitGroup
}

func (i *input) start() {
	var ctx context.Context
	ctx, i.stop = context.WithCancel(context.Background())
	i.running.Go(func() { i.keepOpen(ctx) })
	i.running.Go(func() { i.deliver(ctx) })
}

func (i *input) keepOpen(ctx context.Context) {
	for ctx.Err() == nil {
		if err := i.serve(i, ctx); ctx.Err() == nil {
			problem := err.Error()
			if before := i.problem.Swap(&problem); before == nil || *before != problem {
				i.log.Fault(problem)
			}
		}
		sleep(ctx, retryTime)
	}
}

// opened is for serve to call.
func (i *input) opened() {
	i.problem.Store(nil)
	i.log.Log(i.name + " is ready")
}

func (i *input) service() player.Service {
	s := player.Service{Name: i.name, State: output.Working, Received: i.received.Load(), Malformed: i.malformed.Load()}
	if problem := i.problem.Load(); problem != nil {
		s.State, s.Problem = output.Failing, *problem
	}
	return s
}

func (i *input) submit(orders []order) {
	if !i.queue.add(orders) {
		i.complain("flood", "commands come faster than they are carried out, so some are dropped; slow the sender down")
	}
}

// deliver hands the player one command at a time, so that the keyboard's always find room.
func (i *input) deliver(ctx context.Context) {
	done := make(chan error, 1)
	for ctx.Err() == nil {
		for _, o := range i.queue.take(ctx) {
			select {
			case i.commands <- player.Command{Verb: o.Verb, Value: o.Value, Done: done}:
			case <-ctx.Done():
				return
			}
			select {
			case err := <-done:
				if err != nil {
					i.complain(o.subject(), err.Error())
				}
			case <-ctx.Done():
				return
			}
		}
		sleep(ctx, restTime)
	}
}

// complain logs a line, unless there has been too much of that.
func (i *input) complain(topic, line string) {
	if line, ok := i.complaints.pass(topic, line); ok {
		i.log.Log(fault.Printable(i.name + ": " + line))
	}
}

func sleep(ctx context.Context, span time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(span):
	}
}
