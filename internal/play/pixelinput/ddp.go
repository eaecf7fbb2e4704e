package pixelinput

import (
	"fmt"
	"time"

	"github.com/ledseq/ledseq/internal/model/channelmap"
	"github.com/ledseq/ledseq/internal/play/node"
	"github.com/ledseq/ledseq/internal/protocol/packet"
)

const (
	// pushTimeout is how long a DDP sender may go on without a push before its frames are shown with none.
	pushTimeout = time.Second
	noSender    = "no sender is heard"
)

// ddpReceiver is the [node.Consumer] of a DDP stream. DDP has no priorities, so the first sender keeps the stream until it falls silent.
type ddpReceiver struct {
	frames     *assembler
	latestNeed func() *need
	need       *need

	sender       [16]byte
	heardAt      time.Time // when it last sent channels of the stream; zero if there is no sender
	unpushedFrom time.Time // when it began the channels that no push has followed; zero if there are none
	hasWhite     bool

	strayAt     time.Time // when channels last came that lie outside the stream
	strayOffset int64     // the lowest of those
}

// Hear takes a packet.
func (r *ddpReceiver) Hear(m *packet.Message, sender [16]byte, now time.Time) {
	if !r.heardAt.IsZero() && sender != r.sender {
		return
	}
	if m.Kind == packet.Levels {
		r.take(m, sender, now)
	}
	if r.heardAt.IsZero() || m.Kind == packet.Levels && !m.IsPush {
		return
	}
	r.unpushedFrom = time.Time{}
	r.frames.isSynced = true
	if m.IsPush { // it has come the same way as the channels, and so in its place
		r.frames.pass()
	} else {
		r.frames.sync(now)
	}
}

// take keeps those of a packet's channels that are the stream's.
func (r *ddpReceiver) take(m *packet.Message, sender [16]byte, now time.Time) {
	start := m.Offset - int64(r.need.stream.Skip)
	from := max(start, 0)
	to := min(start+int64(len(m.Channels)), int64(r.need.channels))
	if from >= to {
		if m.Offset < r.strayOffset || now.Sub(r.strayAt) >= r.need.stream.Timeout {
			r.strayOffset = m.Offset
		}
		r.strayAt = now
		return
	}
	if r.unpushedFrom.IsZero() {
		r.unpushedFrom = now
	}
	r.sender = sender
	r.heardAt = now
	r.hasWhite = m.HasWhite
	f := r.frames
	f.isSynced = now.Sub(r.unpushedFrom) < pushTimeout
	f.write(int(from), m.Channels[from-start:to-start], len(f.pieces) > 0 && f.pieces[0].First == int(from), now)
	r.widenSent(int(from), int(to))
	f.passIfOwed()
}

// widenSent makes what is sent reach over some channels. A sender may leave out what has not changed, so that never narrows.
func (r *ddpReceiver) widenSent(from, to int) {
	if sent := r.frames.sent; len(sent) > 0 {
		from = min(from, sent[0].First)
		to = max(to, sent[0].First+sent[0].Count)
	}
	r.frames.sent = append(r.frames.sent[:0], channelmap.Range{First: from, Count: to - from})
}

// Tick takes up what the shows need, and clears the stream when its sender has gone.
func (r *ddpReceiver) Tick(now time.Time) {
	r.need = r.latestNeed()
	f := r.frames
	f.channels = grown(f.channels, r.need.channels)
	if !r.unpushedFrom.IsZero() && now.Sub(r.unpushedFrom) >= pushTimeout {
		f.isSynced = false
	}
	f.tick(now)
	if !r.heardAt.IsZero() && now.Sub(r.heardAt) >= r.need.stream.Timeout {
		r.heardAt = time.Time{}
		r.unpushedFrom = time.Time{}
		f.erase(f.sent[0])
		f.sent = f.sent[:0]
		f.pass()
		f.lastSize = 0
	}
	if now.Sub(r.strayAt) >= r.need.stream.Timeout {
		r.strayAt = time.Time{}
	}
}

// Condition tells of the usual mistakes. xLights keeps its own channel numbers unless it is told not to.
func (r *ddpReceiver) Condition() node.Condition {
	const misplaced = "the sender's channels start at %d, and the input's at %d; write start_channel = %[1]d, or in xLights turn off Keep Channel Numbers"
	condition := node.Condition{Universes: node.Universes{Count: 1}, IsReceiving: !r.heardAt.IsZero() || !r.strayAt.IsZero()}
	start := r.need.stream.Skip + 1
	switch {
	case !condition.IsReceiving:
		condition.Problem = noSender
	case r.heardAt.IsZero():
		condition.Problem = fmt.Sprintf(misplaced, r.strayOffset+1, start)
	case r.frames.sent[0].First > 0 && r.need.isInOrder:
		condition.Problem = fmt.Sprintf(misplaced, start+r.frames.sent[0].First, start)
	case r.hasWhite && r.need.isRGB:
		condition.Problem = `the sender's pixels have four channels; write channels = "rgbw"`
		condition.HasFailed = true
	}
	return condition
}
