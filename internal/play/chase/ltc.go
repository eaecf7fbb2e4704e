package chase

import (
	"context"
	"strings"
	"sync/atomic"
	"time"

	"github.com/ledseq/ledseq/internal/play/capture"
	"github.com/ledseq/ledseq/internal/play/device"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/protocol/timecode"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/output"
)

// channelTime is how long the channel that had LTC must have given none before the other is heeded.
const channelTime = 500 * time.Millisecond

// ltcCapture reads LTC from a capture program.
type ltcCapture struct {
	*input
	commands []capture.Command // nil for the usual ones
	log      device.Log
	running  atomic.Pointer[capture.Capture] // nil until it has started

	// Only the capture's goroutine uses these.
	decoders [2]*timecode.LTC // left and right; nil for a channel that the rig rules out
	channel  int              // the index of the one that is heeded
	heard    time.Time        // when that last gave a frame
}

// receive captures until the context ends. The capture starts its program again whenever that fails.
func (c *ltcCapture) receive(ctx context.Context) error {
	c.makeDecoders()
	running := capture.Start(capture.Options{
		Commands:  c.commands,
		Setting:   "--ltc=",
		Otherwise: "to play without timecode, give 'chase off'",
		Take:      c.take,
		Works: func(command capture.Command) {
			c.log.Log("listening for LTC, through " + fault.Printable(strings.Join(command, " ")))
		},
		Fails: func(problem string) { c.log.Fault("LTC cannot be captured: " + problem) },
	})
	defer running.Close()
	c.running.Store(running)
	<-ctx.Done()
	return ctx.Err()
}

func (c *ltcCapture) makeDecoders() {
	for index := range c.decoders {
		if c.Channel == 0 || c.Channel == index+1 {
			c.decoders[index] = timecode.NewLTC()
		}
	}
}

// take decodes a block of sound. Each frame's time comes from its place in the block, so it does not matter how large or late that is.
func (c *ltcCapture) take(block capture.Block) {
	for at, samples := range block.Frames {
		for index, decoder := range c.decoders {
			if decoder == nil {
				continue
			}
			if frame, complete := decoder.Add(samples[index]); complete {
				ago := (float64(len(block.Frames)-1-at) + frame.Ago) / capture.Rate
				c.hear(index, frame, block.End.Add(-time.Duration(ago*float64(time.Second))))
			}
		}
	}
}

// hear takes a frame from one channel. LTC often leaks into the other, so it keeps to one.
func (c *ltcCapture) hear(channel int, frame timecode.Frame, ended time.Time) {
	switch {
	case channel != c.channel && ended.Sub(c.heard) < channelTime:
	case frame.Malformed:
		c.Malformed.Add(1)
	default:
		c.channel = channel
		c.heard = ended
		c.Received.Add(1)
		c.tracker.hear(frame.Reading, ended)
	}
}

func (c *ltcCapture) service() player.Service {
	service := c.Service()
	if running := c.running.Load(); running != nil {
		service.Problem = running.Problem()
	}
	if service.Problem != "" {
		service.State = output.Failing
	}
	return service
}
