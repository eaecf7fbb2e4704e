package chase

import (
	"context"
	"fmt"
	"time"

	"github.com/ledseq/ledseq/internal/play/midiport"
	"github.com/ledseq/ledseq/internal/protocol/midi"
	"github.com/ledseq/ledseq/internal/protocol/timecode"
)

// receiveMTC reads MIDI Time Code from a device, until that fails or the context ends.
func (in *input) receiveMTC(ctx context.Context) error {
	var decoder timecode.MTC
	err := midiport.Receive(ctx, in.TimecodeInput.Device, in.MarkOpen, func(message midi.Message, at time.Time) {
		reading, complete, err := decoder.Add(message)
		if err != nil || message.Kind == midi.Malformed {
			in.Malformed.Add(1)
		} else if complete {
			in.Received.Add(1)
			in.tracker.hear(reading, at)
		}
	})
	return fmt.Errorf("MTC cannot be read: %w", err)
}
