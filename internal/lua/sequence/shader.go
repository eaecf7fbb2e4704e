package sequence

import (
	"math"
	"slices"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/format/fseq"
	"github.com/ledseq/ledseq/internal/model/channelmap"
)

// timeTolerance is in seconds. It keeps a time that is exactly at the start of a frame from being rounded into the
// frame before.
const timeTolerance = 1e-9

// Sequence is a file, and how it is to be played.
type Sequence struct {
	File  *fseq.File
	Map   *channelmap.Map // the channels of each pixel
	First int             // the file's channel, from 0, that is the map's first
	Loop  bool            // the sequence repeats; otherwise it is transparent after its end
}

type shader struct {
	Sequence
	deck     *Deck
	backward bool
	reach    *reach // of the target that it last painted
}

// Shader returns the shader for one clip of a sequence. If backward is true, the clip's time runs down from 0, and
// time 0 shows the sequence's last frame.
func (d *Deck) Shader(s Sequence, backward bool) engine.Shader {
	return &shader{Sequence: s, deck: d, backward: backward}
}

// frameAt returns the frame, from 0, that shows at a time in seconds. ok is false outside a sequence that does not
// loop.
func (s *shader) frameAt(time float64) (frame int, ok bool) {
	step := float64(s.File.Step) / 1000
	frames := float64(s.File.Frames)
	at := math.Floor((time + timeTolerance) / step)
	if s.backward {
		at = frames - 1 - math.Floor((timeTolerance-time)/step)
	}
	if s.Loop {
		at = math.Mod(math.Mod(at, frames)+frames, frames)
	}
	if at >= 0 && at < frames {
		return int(at), true
	}
	return 0, false
}

// pieceAfter predicts which piece will be needed after the given one. That is the piece of the next rendered frame
// if it is a different one, and otherwise the neighbouring piece in the direction of play.
func (s *shader) pieceAfter(piece fseq.Piece, m engine.Moment) fseq.Piece {
	if frame, ok := s.frameAt(m.Time + m.Delta); ok && (frame < piece.First || frame > piece.Last) {
		return s.File.PieceAt(frame)
	} else if m.Delta < 0 || s.backward {
		if piece.First == 0 {
			return s.File.PieceAt(s.File.Frames - 1)
		}
		return s.File.PieceAt(piece.First - 1)
	}
	return s.File.PieceAt((piece.Last + 1) % s.File.Frames)
}

// Begin copies out the channels of the target's pixels, so that the pass does not depend on the decoder.
func (s *shader) Begin(m engine.Moment) (engine.Pass, error) {
	d := s.deck
	if d.openPasses == 0 {
		d.frame++
	}
	if s.reach == nil || s.reach.target != m.Target {
		s.reach = newReach(m.Target, s.Map, m.Target.Len() == d.ledCount)
	}
	var err error
	var stored []byte
	if frame, ok := s.frameAt(m.Time); ok {
		if stored, err = d.storedFrame(s, frame, func(p fseq.Piece) fseq.Piece { return s.pieceAfter(p, m) }); err != nil {
			return nil, err
		}
	}
	if len(d.freePasses) == 0 {
		d.freePasses = append(d.freePasses, &pass{deck: d, curve: straight})
	}
	p := d.freePasses[len(d.freePasses)-1]
	d.freePasses = d.freePasses[:len(d.freePasses)-1]
	d.openPasses++
	p.reach = s.reach
	p.channelMap = s.Map
	p.clear = stored == nil
	if !p.clear {
		p.channels = slices.Grow(p.channels[:0], p.to-p.from)[:p.to-p.from]
		s.File.Spread(p.channels, stored, s.First+p.from)
	}
	return p, nil
}
