package pixelinput

import (
	"fmt"
	"math"
	"testing"
	"testing/fstest"
	"time"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/node"
	"github.com/ledseq/ledseq/internal/protocol/packet"
	"github.com/ledseq/ledseq/script"
)

// load returns a show whose first layer has 99 in every channel.
func load(t testing.TB, rig, show string) *loader.Stage {
	return loadAmong(t, fstest.MapFS{}, rig, show)
}

func loadAmong(t testing.TB, files fstest.MapFS, rig, show string) *loader.Stage {
	t.Helper()
	show = "layer { shader = function() return 99 / 255, 99 / 255, 99 / 255 end }\n" + show
	files["rig.lua"] = &fstest.MapFile{Data: []byte(rig)}
	files["show.lua"] = &fstest.MapFile{Data: []byte(show)}
	stage, err := loader.Source{Show: "show.lua", Rig: "rig.lua", Options: script.Options{Files: files}}.Load()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(stage.Close)
	return stage
}

// draw renders a frame, and gives the bytes of each pixel.
func draw(t testing.TB, stage *loader.Stage) string {
	picture := engine.NewPicture(stage.Rig.Space.Len())
	if err := stage.Renderer.Render(0, 0.02, picture); err != nil {
		t.Fatal(err)
	}
	var channels []float64
	for at := range picture.R {
		channels = append(channels, math.Round(255*picture.R[at]), math.Round(255*picture.G[at]), math.Round(255*picture.B[at]))
	}
	return fmt.Sprint(channels)
}

// harness is a show's one input with no socket, on a clock of its own.
type harness struct {
	testing.TB
	stage    *loader.Stage
	receiver *receiver
	consumer node.Consumer
	shown    shown
	now      time.Time
	sequence byte
	sender   [16]byte
}

func newHarness(t testing.TB, rig, show string) *harness {
	h := &harness{TB: t, stage: load(t, rig, show), now: time.Unix(1e9, 0)}
	input := h.stage.Inputs[0]
	input.Frame = &h.shown.Frame
	h.receiver = &receiver{stream: input.Stream, latest: &latest{}}
	h.receiver.need.Store(&need{stream: input.Stream, channels: input.Channels, isInOrder: input.Width > 0, isRGB: input.Width == 3})
	h.consumer = h.receiver.newConsumer()
	h.consumer.Tick(h.now)
	return h
}

// onStrip returns a harness whose input covers a strip.
func onStrip(t testing.TB, pixels int, keys string) *harness {
	return newHarness(t, fmt.Sprintf("fixture { layout = strip(%d) }", pixels), "layer { shader = input { "+keys+" } }")
}

func (h *harness) hear(m packet.Message) {
	h.sequence++
	m.Sequence = h.sequence
	h.consumer.Hear(&m, h.sender, h.now)
}

func (h *harness) ddp(offset int64, isPush bool, channels ...byte) {
	h.hear(packet.Message{Kind: packet.Levels, Offset: offset, IsPush: isPush, Channels: channels})
}

func (h *harness) universe(number int, channels ...byte) {
	h.hear(packet.Message{Kind: packet.Levels, Universe: number, Channels: channels})
}

func (h *harness) sync() { h.hear(packet.Message{Kind: packet.Sync}) }

func (h *harness) pass(seconds float64) {
	for end := h.now.Add(time.Duration(seconds * 1e9)); h.now.Before(end); {
		h.now = h.now.Add(node.TickTime)
		h.consumer.Tick(h.now)
	}
}

func (h *harness) expect(want string) {
	h.Helper()
	h.receiver.latest.copyTo(&h.shown)
	if got := draw(h, h.stage); got != want {
		h.Errorf("the picture is %s, want %s", got, want)
	}
}
