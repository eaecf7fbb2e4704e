package pixelinput

import (
	"fmt"
	"slices"
	"time"

	"github.com/ledseq/ledseq/internal/model/channelmap"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/merge"
	"github.com/ledseq/ledseq/internal/play/node"
	"github.com/ledseq/ledseq/internal/protocol/packet"
)

// syncTimeout is how long a sender may go on without a sync before its frames are shown with none. Art-Net lays it down.
const syncTimeout = 4 * time.Second

// universeReceiver is the [node.Consumer] of a stream of sACN or Art-Net.
type universeReceiver struct {
	frames     *assembler
	latestNeed func() *need
	need       *need
	universes  []universe
	highest    int // the index of the last universe that is sent

	// These are of the sender whose channels were last taken.
	sender       [16]byte
	syncUniverse int
	syncedAt     time.Time // when its last sync came
}

// universe is one of a stream's universes.
type universe struct {
	merge.Universe
	size  int // how many of the stream's channels it is giving
	frame int // the assembler's frame in which it last came
}

// Hear takes a packet.
func (r *universeReceiver) Hear(m *packet.Message, sender [16]byte, now time.Time) {
	if m.Kind == packet.Sync {
		if sender == r.sender && m.SyncUniverse == r.syncUniverse {
			r.takeSync(now)
		}
		return
	}
	index := m.Universe - r.need.stream.Universe
	if index >= len(r.universes) || !r.universes[index].Add(sender, m, now) {
		return
	}
	if m.Kind == packet.Levels {
		if sender != r.sender || m.SyncUniverse != r.syncUniverse {
			r.syncedAt = time.Time{}
		}
		r.sender = sender
		r.syncUniverse = m.SyncUniverse
	}
	r.frames.isSynced = now.Sub(r.syncedAt) < syncTimeout
	r.take(index, now)
	if !r.frames.isSynced && index >= r.highest { // the last universe stands for a sync, and it too may come early
		r.frames.sync(now)
	}
	r.frames.passIfOwed()
	if m.Kind == packet.Terminated {
		r.frames.pass()
	}
}

// takeSync ends a frame. The first sync finds its frame passed on already.
func (r *universeReceiver) takeSync(now time.Time) {
	r.syncedAt = now
	if r.frames.isSynced {
		r.frames.sync(now)
	} else {
		r.frames.pass()
	}
	r.frames.isSynced = true
}

// take gives the assembler the merged levels of a universe, by its index.
func (r *universeReceiver) take(index int, now time.Time) {
	u := &r.universes[index]
	first, skip, count := r.need.stream.Part(index)
	levels, _ := u.Levels()
	levels = levels[min(skip, len(levels)):]
	levels = levels[:min(len(levels), count, r.need.channels-first)]
	r.frames.write(first, levels, u.frame == r.frames.frame, now)
	u.frame = r.frames.frame
	if len(levels) < u.size {
		r.frames.erase(channelmap.Range{First: first + len(levels), Count: u.size - len(levels)})
	}
	if len(levels) != u.size {
		u.size = len(levels)
		r.noteSent(index)
	}
}

// noteSent brings the ranges that are sent up to date with a universe's size.
func (r *universeReceiver) noteSent(index int) {
	first, _, count := r.need.stream.Part(index)
	r.frames.sent = withPart(r.frames.sent, channelmap.Range{First: first, Count: count}, r.universes[index].size)
	r.highest = max(r.highest, index)
	for r.highest > 0 && r.universes[r.highest].size == 0 {
		r.highest--
	}
}

// withPart changes rising ranges so that, of the channels of a part, they have just the first size. Ranges that touch are joined.
func withPart(ranges []channelmap.Range, part channelmap.Range, size int) []channelmap.Range {
	end := part.First + part.Count
	from, _ := slices.BinarySearchFunc(ranges, part.First, func(r channelmap.Range, channel int) int { return r.First + r.Count - channel })
	to, _ := slices.BinarySearchFunc(ranges, end+1, func(r channelmap.Range, channel int) int { return r.First - channel })
	own := channelmap.Range{First: part.First, Count: size}
	after := channelmap.Range{First: end}
	if from < to { // these lie in the part, or touch it
		own.First = min(ranges[from].First, part.First)
		own.Count += part.First - own.First
		after.Count = max(ranges[to-1].First+ranges[to-1].Count-end, 0)
	}
	if size == part.Count {
		own.Count += after.Count
		after.Count = 0
	}
	return slices.Replace(ranges, from, to, slices.DeleteFunc([]channelmap.Range{own, after}, func(r channelmap.Range) bool { return r.Count == 0 })...)
}

// Tick takes up what the shows need, and clears the universes whose senders have gone.
func (r *universeReceiver) Tick(now time.Time) {
	if next := r.latestNeed(); next != r.need {
		r.resize(next)
	}
	hasHandover := false
	for index := range r.universes {
		if r.universes[index].Tick(now) {
			r.universes[index].frame = 0 // this is no packet, and so begins no frame
			r.take(index, now)
			hasHandover = true
		}
	}
	r.frames.isSynced = r.frames.isSynced && now.Sub(r.syncedAt) < syncTimeout
	if hasHandover && (!r.frames.isSynced || now.Sub(r.syncedAt) >= r.need.stream.Timeout/2) {
		r.frames.pass()
	}
	r.frames.tick(now)
}

// resize makes room for what the shows need. It keeps the universes that are still wanted.
func (r *universeReceiver) resize(next *need) {
	r.need = next
	stream := next.stream
	_, last := stream.Protocol.Universes()
	count := min(stream.Universes(next.channels), last+1-stream.Universe)
	for index := len(r.universes) - 1; index >= count; index-- {
		r.universes[index].size = 0
		r.noteSent(index)
	}
	r.universes = r.universes[:min(count, len(r.universes))]
	for len(r.universes) < count {
		rules := merge.Rules{IsArtNet: stream.Protocol == wiring.ArtNet, Timeout: stream.Timeout}
		r.universes = append(r.universes, universe{Universe: merge.Universe{Rules: rules}})
	}
	r.frames.channels = grown(r.frames.channels, next.channels)
}

// Condition says which universes are missing, if any.
func (r *universeReceiver) Condition() node.Condition {
	first := r.need.stream.Universe
	condition := node.Condition{Universes: node.Universes{First: first, Count: len(r.universes)}, SyncUniverse: r.syncUniverse}
	condition.IsReceiving = len(r.frames.sent) > 0
	condition.Problem = noSender
	if condition.IsReceiving {
		condition.Problem = r.describeGap()
	}
	return condition
}

// describeGap tells of the first universe that is missing, or that is short although a later one is sent. It returns "" if there is none.
func (r *universeReceiver) describeGap() string {
	first := r.need.stream.Universe
	for index := range r.universes {
		_, skip, count := r.need.stream.Part(index)
		switch size := r.universes[index].size; {
		case size == 0:
			return fmt.Sprintf("nothing comes for universe %d, so its pixels are clear; the input takes %d to %d", first+index, first, first+len(r.universes)-1)
		case size < count && index < r.highest:
			return fmt.Sprintf("universe %d has only %d channels, so some pixels are clear; if all are so, write universe_size = %[2]d", first+index, skip+size)
		}
	}
	return ""
}
