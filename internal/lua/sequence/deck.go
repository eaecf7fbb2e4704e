// Package sequence plays .fseq files as the engine's shaders. It decodes ahead of the playhead, so that
// a frame costs little more than a copy.
package sequence

import (
	"context"
	"io"
	"slices"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/format/fseq"
)

// patience is the frames for which a head that is not used is still kept for its clip.
const patience = 4

// Deck plays all the sequences of one show, on the renderer's goroutine. Clips take their decoders
// from it, so memory follows how many play at once and not how many there are.
type Deck struct {
	ctx    context.Context
	cancel context.CancelFunc
	rig    *engine.Rig
	files  []io.Closer

	heads  []*head
	spare  []*pass
	passes int   // that have begun and not ended
	frame  int64 // counts the times that passes has risen from 0
}

// NewDeck returns a deck for a rig. The context stops a long seek.
func NewDeck(ctx context.Context, rig *engine.Rig) *Deck {
	d := &Deck{rig: rig}
	d.ctx, d.cancel = context.WithCancel(ctx)
	return d
}

// Keep has a file closed with the deck.
func (d *Deck) Keep(file io.Closer) { d.files = append(d.files, file) }

// Close stops decoding, and closes the files.
func (d *Deck) Close() {
	d.cancel()
	for _, h := range d.heads {
		h.close()
	}
	for _, file := range d.files {
		_ = file.Close() // it was only read
	}
	d.heads, d.files = nil, nil
}

// stored returns a frame of a shader's file, which is good until the next call, and starts on the
// piece that has a later one.
func (d *Deck) stored(s *shader, frame int, later func(fseq.Piece) fseq.Piece) ([]byte, error) {
	piece := s.File.PieceAt(frame)
	h, own := d.choose(s, piece)
	if own {
		h.user = s
		h.used = d.frame
		if h.now.Piece != piece {
			h.move(d.ctx, piece, later(piece))
		}
	}
	if h.now.err != nil {
		return nil, h.now.err
	}
	return piece.Frame(h.now.data, frame), nil
}

// choose returns the head that has least to do to reach a piece, and whether the shader may move it.
// A shader can have several, as it plays at two times during the crossfade of a jump.
func (d *Deck) choose(s *shader, piece fseq.Piece) (h *head, own bool) {
	idle := func(h *head) bool { return d.frame-h.used > patience }
	free := func(h *head) bool { return h.user == s || idle(h) }
	for _, fits := range [...]func(*head) bool{
		func(h *head) bool { return free(h) && h.now.Piece == piece },
		func(h *head) bool { return free(h) && h.next.Piece == piece },
		func(h *head) bool { return h.now.Piece == piece }, // clips in step share one
		func(h *head) bool { return free(h) && h.next.Precedes(piece) },
		idle,
	} {
		if at := slices.IndexFunc(d.heads, fits); at >= 0 {
			return d.heads[at], free(d.heads[at])
		}
	}
	h = &head{}
	d.heads = append(d.heads, h)
	return h, true
}

// head is one place in one file: the piece that plays, and the one that is expected next.
type head struct {
	reader    fseq.Reader
	now, next decoded
	ready     chan struct{} // closed when reader, and the data and err of next, may be touched
	user      *shader
	used      int64 // the deck's frame
}

type decoded struct {
	fseq.Piece
	data []byte
	err  error
}

func (h *head) move(ctx context.Context, to, then fseq.Piece) {
	h.wait()
	if h.next.Piece != to {
		h.next.Piece = to
		h.decode(ctx)
	}
	h.now, h.next = h.next, h.now
	if then == to || h.now.err != nil {
		h.next.Piece = fseq.Piece{}
		return
	}
	h.next.Piece, h.ready = then, make(chan struct{})
	go func(ready chan struct{}) {
		defer close(ready)
		h.decode(ctx)
	}(h.ready)
}

func (h *head) decode(ctx context.Context) {
	h.next.data, h.next.err = h.reader.Read(ctx, h.next.Piece, h.next.data)
}

func (h *head) wait() {
	if h.ready != nil {
		<-h.ready
	}
}

func (h *head) close() {
	h.wait()
	h.reader.Close()
}
