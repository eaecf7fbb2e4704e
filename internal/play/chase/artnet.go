package chase

import (
	"context"
	"fmt"
	"net/netip"
	"time"

	"github.com/ledseq/ledseq/internal/play/udpport"
	"github.com/ledseq/ledseq/internal/protocol/timecode"
)

// rivalTime is how long a sender must have been silent before another is heeded.
const rivalTime = 2 * time.Second

// receiveArtNet reads ArtTimeCode from a port, until that fails or the context ends.
func (in *input) receiveArtNet(ctx context.Context) error {
	listener, err := udpport.Listen(in.Listen, in.newArtNetHandler())
	if err == nil {
		defer listener.Close()
		in.listener.Store(listener)
		defer in.listener.Store(nil)
		in.MarkOpen()
		err = listener.Wait(ctx)
	}
	if err != nil {
		return fmt.Errorf("ArtTimeCode cannot be read: %w", err)
	}
	return nil
}

// hindrance says why no ArtTimeCode may have come although its port is open, or returns "".
func (in *input) hindrance() string {
	if listener := in.listener.Load(); listener != nil && in.Received.Load() == 0 {
		return listener.Hindrance()
	}
	return ""
}

// newArtNetHandler returns a handler that keeps to one sender for as long as that is heard. It passes over the port's other packets.
func (in *input) newArtNetHandler() udpport.Handler {
	var sender netip.Addr
	var heard time.Time
	return func(packet []byte, from netip.AddrPort) {
		if !timecode.IsArtTimeCode(packet) {
			return
		}
		reading, stream, err := timecode.ReadArtTimeCode(packet)
		if err != nil {
			in.Malformed.Add(1)
			return
		}
		in.Received.Add(1)
		now := time.Now()
		switch {
		case stream != in.Stream:
			if heard.IsZero() {
				in.LogProblem("stream", fmt.Sprintf("%v sends stream %d, which is ignored; to chase that, set stream = %[2]d", from.Addr(), stream))
			}
		case from.Addr() != sender && now.Sub(heard) < rivalTime:
			in.LogProblem("rival", fmt.Sprintf("%v sends timecode too, and is ignored while %v does", from.Addr(), sender))
		default:
			sender = from.Addr()
			heard = now
			in.tracker.hear(reading, now)
		}
	}
}
