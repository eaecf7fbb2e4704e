package pixelinput

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/format/fseq"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/protocol/packet"
)

// sequenceStage returns a show of a sequence with one frame, which is therefore decoded only once.
func sequenceStage(b *testing.B, pixels int) *loader.Stage {
	spool, err := os.Create(filepath.Join(b.TempDir(), "spool"))
	if err != nil {
		b.Fatal(err)
	}
	defer func() { _ = spool.Close() }()
	w, err := fseq.NewWriter(spool, 3*pixels, 1, 25)
	if err != nil {
		b.Fatal(err)
	}
	var file bytes.Buffer
	if err := errors.Join(w.Add(make([]byte, 3*pixels)), w.Finish(&file)); err != nil {
		b.Fatal(err)
	}
	return loadAmong(b, fstest.MapFS{"a.fseq": {Data: file.Bytes()}}, fmt.Sprintf("fixture { layout = strip(%d) }", pixels), `layer { sequence "a.fseq" }`)
}

// BenchmarkFrame times a frame of 250,000 pixels by DDP: taking in its packets, and then drawing it.
func BenchmarkFrame(b *testing.B) {
	const pixels = 250_000
	h := onStrip(b, pixels, `protocol = "ddp"`)
	channels := make([]byte, packet.DDPChannels)
	var m packet.Message
	receive := func() {
		for at := 0; at < 3*pixels; at += len(channels) {
			m = packet.Message{Kind: packet.Levels, Offset: int64(at), Channels: channels, IsPush: at+len(channels) >= 3*pixels}
			h.consumer.Hear(&m, h.sender, h.now)
		}
	}
	b.Run("gather", func(b *testing.B) {
		for b.Loop() {
			receive()
		}
	})
	receive()
	stages := map[string]*loader.Stage{"input": h.stage, "sequence": sequenceStage(b, pixels)}
	for _, name := range []string{"input", "sequence"} {
		b.Run(name, func(b *testing.B) {
			picture := engine.NewPicture(pixels)
			for b.Loop() {
				if name == "input" {
					h.receiver.latest.version++
					h.receiver.latest.copyTo(&h.shown)
				}
				if err := stages[name].Renderer.Render(0, 0.02, picture); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
