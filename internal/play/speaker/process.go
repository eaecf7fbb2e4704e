package speaker

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"sync/atomic"
	"time"
)

const (
	drainTime   = 400 * time.Millisecond // for a sink to play out and end by itself
	longestLine = 200                    // bytes that are kept of a sink's standard error
)

// sink plays a stream of 16-bit stereo samples.
type sink interface {
	// play takes over some bytes, and does not block.
	play(pcm []byte)
	// taken returns the seconds that it has read or, if it reports them, played; or why it has ended.
	taken() (float64, error)
	// close returns the last thing that it said.
	close() (lastWords string)
}

// process is a sink that is another program.
type process struct {
	command   *exec.Cmd
	pipe      *os.File
	queue     chan []byte
	delivered atomic.Int64 // bytes that have gone into the pipe
	ended     chan struct{}
	stderr    stderrParser
}

func startProcess(ctx context.Context, c Command) (sink, error) {
	if _, err := exec.LookPath(c[0]); errors.Is(err, exec.ErrNotFound) || errors.Is(err, os.ErrNotExist) {
		return nil, errMissing
	}
	input, pipe, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer func() { _ = input.Close() }() // the program has its own copy
	p := &process{pipe: pipe, queue: make(chan []byte, 256), ended: make(chan struct{}), stderr: stderrParser{reports: c.reports()}}
	p.command = exec.Command(c[0], c.arguments(func(args ...string) string { return c.help(ctx, args) })...)
	p.command.Stdin = input
	p.command.Stderr = &p.stderr
	p.command.SysProcAttr = detachedAttrs()
	p.command.WaitDelay = drainTime
	started := make(chan error)
	go func() {
		runtime.LockOSThread() // Linux kills the program when the thread that started it ends
		defer runtime.UnlockOSThread()
		defer close(p.ended)
		err := p.command.Start()
		started <- err
		if err == nil {
			_ = p.command.Wait() // its state says how it ended
		}
	}()
	if err := <-started; err != nil {
		_ = pipe.Close() // nothing was written
		return nil, fmt.Errorf("cannot be started: %w", err)
	}
	go p.deliver()
	return p, nil
}

// deliver writes on its own goroutine, since a full pipe blocks. A sink that cannot be written to has ended or
// stalled, and is noticed as that.
func (p *process) deliver() {
	for pcm := range p.queue {
		written, _ := p.pipe.Write(pcm)
		p.delivered.Add(int64(written))
	}
	_ = p.pipe.Close()
}

// play never finds the queue full: it has room for more blocks than are ever written ahead.
func (p *process) play(pcm []byte) { p.queue <- pcm }

func (p *process) taken() (float64, error) {
	select {
	case <-p.ended:
		return 0, fmt.Errorf("has ended (%v)", p.command.ProcessState)
	default:
	}
	if p.stderr.reports {
		return p.stderr.reported(), nil
	}
	delivered := p.delivered.Load() // first, so that a write in between makes the answer low, and never high
	return float64(delivered-unread(p.pipe)) / sampleBytes / streamRate, nil
}

func (p *process) close() string {
	close(p.queue)
	select {
	case <-p.ended:
	case <-time.After(drainTime):
		kill(p.command.Process)
		select {
		case <-p.ended:
		case <-time.After(drainTime): // it is stuck in a driver
		}
	}
	_ = p.pipe.Close() // in case a write is waiting for a child of the program
	return p.stderr.lastLine()
}
