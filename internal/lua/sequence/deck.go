// Package sequence plays .fseq files as the engine's shaders. It decodes ahead of the playhead, so that
// a frame costs little more than a copy. It plays the channels that another program sends likewise: see [Input].
package sequence

import (
	"context"
	"io"
	"slices"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/format/fseq"
)

// maxIdleFrames is how many frames a decoder stays reserved for its shader after that has last used it.
const maxIdleFrames = 4

// Deck plays all the sequences of one show, on the renderer's goroutine. It has a pool of decoders that the clips
// share, so memory depends on how many sequences play at once, and not on how many the show has.
type Deck struct {
	ctx      context.Context
	cancel   context.CancelFunc
	ledCount int // the rig's pixels, less those that are skipped
	files    []io.Closer

	decoders   []*decoder
	freePasses []*pass // that have ended, kept for reuse
	openPasses int     // how many have begun and not ended
	frame      int64   // counts rendered frames: it rises when a pass begins while none is open
}

// NewDeck returns a deck for a rig. Cancelling the context interrupts any decoding, which can take long after a
// seek.
func NewDeck(ctx context.Context, rig *engine.Rig) *Deck {
	d := &Deck{}
	for pixel := range rig.Len() {
		if !rig.Skipped(pixel) {
			d.ledCount++
		}
	}
	d.ctx, d.cancel = context.WithCancel(ctx)
	return d
}

// Keep hands over a file, which the deck closes when it is itself closed.
func (d *Deck) Keep(file io.Closer) { d.files = append(d.files, file) }

// Close stops decoding, and closes the files.
func (d *Deck) Close() {
	d.cancel()
	for _, dec := range d.decoders {
		dec.close()
	}
	for _, file := range d.files {
		_ = file.Close() // it was only read
	}
	d.decoders = nil
	d.files = nil
}

// storedFrame returns one frame of a shader's file, with its channels as the file stores them. The bytes are valid
// until the next call. When it moves on to a new piece of the file, it asks pieceAfter which piece will be needed
// next, and starts to decode that in the background.
func (d *Deck) storedFrame(s *shader, frame int, pieceAfter func(fseq.Piece) fseq.Piece) ([]byte, error) {
	piece := s.File.PieceAt(frame)
	dec, movable := d.chooseDecoder(s, piece)
	if movable {
		dec.owner = s
		dec.lastUsed = d.frame
		if dec.current.Piece != piece {
			dec.moveTo(d.ctx, piece, pieceAfter(piece))
		}
	}
	if dec.current.err != nil {
		return nil, dec.current.err
	}
	return piece.Frame(dec.current.data, frame), nil
}

// chooseDecoder returns the decoder that has the least work to do to reach a piece, or a new one if none is
// suitable. movable is false if the decoder is reserved for another shader, in which case it is at that piece
// already. One shader can have several decoders, because it plays at two times during the crossfade of a jump.
func (d *Deck) chooseDecoder(s *shader, piece fseq.Piece) (dec *decoder, movable bool) {
	idle := func(dec *decoder) bool { return d.frame-dec.lastUsed > maxIdleFrames }
	free := func(dec *decoder) bool { return dec.owner == s || idle(dec) }
	for _, fits := range [...]func(*decoder) bool{
		func(dec *decoder) bool { return free(dec) && dec.current.Piece == piece },
		func(dec *decoder) bool { return free(dec) && dec.next.Piece == piece },
		func(dec *decoder) bool { return dec.current.Piece == piece }, // clips that play the same piece share a decoder
		func(dec *decoder) bool { return free(dec) && dec.next.Precedes(piece) },
		idle,
	} {
		if at := slices.IndexFunc(d.decoders, fits); at >= 0 {
			return d.decoders[at], free(d.decoders[at])
		}
	}
	dec = &decoder{}
	d.decoders = append(d.decoders, dec)
	return dec, true
}
