package pixelinput

import (
	"time"

	"github.com/ledseq/ledseq/internal/model/channelmap"
)

const (
	// quietTime is the pause after which a frame is taken to be over, unless its sender marks the ends.
	quietTime = 50 * time.Millisecond
	// stragglerTime is the pause after which a packet is no longer taken for one that its sync has overtaken. Without it, one lost packet
	// would have every later frame completed by the first packet of the next.
	stragglerTime = 4 * time.Millisecond
	// maxPieces bounds the separate ranges of one frame. It is more than a rig can have universes.
	maxPieces = 1 << 16
)

// assembler gathers packets, and passes each frame on when it is whole.
//
// A sync is often broadcast or multicast while the channels are not, so it may be read a little before or after its place. So the
// assembler also goes by the size of the frame before: a sync that finds less than that waits for the rest, and a frame that
// has as much is passed on when the next one begins.
type assembler struct {
	out      *latest
	channels []byte
	sent     []channelmap.Range // as [sequence.Frame] has it; the receiver sets it

	pieces     []channelmap.Range // what has come since the last frame was passed on
	size       int                // the channels of those pieces
	lastSize   int                // of the last frame
	frame      int                // counts the frames, from 1
	isSynced   bool               // the sender marks the end of each frame; the receiver sets it
	isSyncOwed bool               // a sync has come before its frame was whole
	activeAt   time.Time          // when the last piece or sync came
}

func newAssembler(out *latest) *assembler {
	a := &assembler{out: out}
	a.pass() // so that nothing is left of an earlier opening
	return a
}

// write takes some channels. isRepeat says that the frame has had them already, so that they may begin the next.
func (a *assembler) write(first int, channels []byte, isRepeat bool, now time.Time) {
	isOverdue := a.isSyncOwed && now.Sub(a.activeAt) >= stragglerTime
	beginsNext := isRepeat && (!a.isSynced || a.isSyncOwed || a.size >= a.lastSize)
	if isOverdue || beginsNext || len(a.pieces) >= maxPieces {
		a.pass()
		isRepeat = false
	}
	copy(a.channels[first:], channels)
	a.activeAt = now
	if last := len(a.pieces) - 1; last >= 0 && a.pieces[last].First+a.pieces[last].Count == first {
		a.pieces[last].Count += len(channels)
	} else {
		a.pieces = append(a.pieces, channelmap.Range{First: first, Count: len(channels)})
	}
	if !isRepeat {
		a.size += len(channels)
	}
}

// passIfOwed passes the frame on if its sync has come already, and it is now whole.
func (a *assembler) passIfOwed() {
	if a.isSyncOwed && a.size >= a.lastSize {
		a.pass()
	}
}

// sync takes a packet that says that the frame is over, and has no channels itself.
func (a *assembler) sync(now time.Time) {
	if !a.isSyncOwed { // a run of syncs must not put off what is owed
		a.activeAt = now
	}
	a.isSyncOwed = true
	a.passIfOwed()
}

// tick passes on what has come, if nothing more is coming and no sync is to be waited for.
func (a *assembler) tick(now time.Time) {
	if now.Sub(a.activeAt) >= quietTime && (a.isSyncOwed || !a.isSynced && len(a.pieces) > 0) {
		a.pass()
	}
}

// erase sets some channels to 0, as a part of the frame that is being gathered.
func (a *assembler) erase(r channelmap.Range) {
	clear(a.channels[r.First:][:r.Count])
	a.pieces = append(a.pieces, r)
}

// pass hands the frame over, and begins the next. It copies only what has come, so that a flood of small frames costs no more than
// their bytes.
func (a *assembler) pass() {
	a.out.mutex.Lock()
	a.out.Channels = grown(a.out.Channels, len(a.channels))
	for _, piece := range a.pieces {
		copy(a.out.Channels[piece.First:], a.channels[piece.First:][:piece.Count])
	}
	a.out.Sent = append(a.out.Sent[:0], a.sent...)
	a.out.version++
	a.out.mutex.Unlock()
	if a.size > 0 {
		a.lastSize = a.size
	}
	a.pieces = a.pieces[:0]
	a.size = 0
	a.frame++
	a.isSyncOwed = false
}
