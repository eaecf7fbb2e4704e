// Package pixelinput receives the pixels that other programs send for a show's inputs. It gathers their packets into whole frames,
// and hands the latest to the show before each of its own.
package pixelinput

import (
	"cmp"
	"net/netip"
	"slices"
	"sync/atomic"

	"github.com/ledseq/ledseq/internal/lua/sequence"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/device"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/node"
	"github.com/ledseq/ledseq/internal/play/player"
)

// Inputs is a [player.Companion] that keeps open the inputs of the shows that are playing, leaving and coming. Only it gives an
// input anything to show, so a show that is loaded for another purpose opens no port.
type Inputs struct {
	devices *device.Set[wiring.InputStream, *receiver]
	needs   atomic.Pointer[[]need]

	// These belong to the frame loop.
	stages [3]*loader.Stage
	frames map[wiring.InputStream]*shown
}

// need is what all the inputs of one stream want of it.
type need struct {
	stream    wiring.InputStream
	channels  int
	isInOrder bool // some input gives its pixels to a target in order
	isRGB     bool // and with three channels each
}

// receiver is the port of one stream.
type receiver struct {
	*node.Node
	stream wiring.InputStream
	need   atomic.Pointer[need]
	latest *latest
}

// New returns an Inputs that has nothing open. It opens ports once Accompany sees a show that has an input.
func New(log device.Log) *Inputs {
	in := &Inputs{}
	in.needs.Store(new([]need))
	in.devices = device.NewSet(nil, log, in.list) // they send no commands
	return in
}

// Accompany gives each input the latest whole frame. It returns 0, as it never moves the playhead.
func (in *Inputs) Accompany(moment player.Moment) float64 {
	stages := [3]*loader.Stage{moment.Playing.Stage}
	for at, act := range [...]*player.Act{moment.Leaving, moment.Coming} {
		if act != nil {
			stages[at+1] = act.Stage
		}
	}
	if stages != in.stages {
		in.stages = stages
		in.connect()
	}
	in.devices.Follow(moment)
	for _, each := range in.devices.Current() {
		if frame := in.frames[each.stream]; frame != nil && each.IsOpen() {
			each.latest.copyTo(frame)
		} else if frame != nil {
			frame.clear()
		}
	}
	return 0
}

// connect gives the inputs of new stages their frames. A stream that was in use keeps its own, and so does not blink.
func (in *Inputs) connect() {
	old := in.frames
	in.frames = map[wiring.InputStream]*shown{}
	var needs []need
	for _, input := range in.all() {
		at := slices.IndexFunc(needs, func(n need) bool { return n.stream == input.Stream })
		if at < 0 {
			at = len(needs)
			needs = append(needs, need{stream: input.Stream})
			in.frames[input.Stream] = cmp.Or(old[input.Stream], &shown{})
			delete(old, input.Stream)
		}
		needs[at].channels = max(needs[at].channels, input.Channels)
		needs[at].isInOrder = needs[at].isInOrder || input.Width > 0
		needs[at].isRGB = needs[at].isRGB || input.Width == 3
		frame := in.frames[input.Stream]
		frame.Channels = grown(frame.Channels, input.Channels)
		input.Frame = &frame.Frame
	}
	for _, frame := range old { // a look of an earlier version may still be seen
		frame.clear()
	}
	in.needs.Store(&needs)
	in.devices.Relist()
}

// all returns the inputs of all the stages.
func (in *Inputs) all() (inputs []*sequence.Input) {
	for _, stage := range in.stages {
		if stage != nil {
			inputs = append(inputs, stage.Inputs...)
		}
	}
	return inputs
}

// list keeps a receiver for each stream that is needed. The rig has no say in that.
func (in *Inputs) list(_ *wiring.Patch, keep device.Keep[wiring.InputStream, *receiver]) {
	for _, each := range *in.needs.Load() {
		kept := keep(each.stream, func() *receiver {
			r := &receiver{stream: each.stream, latest: &latest{}}
			r.Node = node.New("input "+each.stream.String(), each.stream.Protocol, each.stream.Listen, r.newConsumer)
			r.OnVisit = r.logSender
			return r
		})
		kept.need.Store(&each)
	}
}

func (r *receiver) logSender(sender netip.Addr, isReceiving bool) {
	if isReceiving {
		r.LogVisit("pixels come from " + sender.String())
	} else {
		r.LogVisit("the sender has stopped, so the input is clear")
	}
}

func (r *receiver) newConsumer() node.Consumer {
	frames := newAssembler(r.latest)
	if r.stream.Protocol == wiring.DDP {
		return &ddpReceiver{frames: frames, latestNeed: r.need.Load}
	}
	return &universeReceiver{frames: frames, latestNeed: r.need.Load}
}

// Services has an entry for each stream.
func (in *Inputs) Services() (services []player.Service) {
	for _, each := range in.devices.Current() {
		services = append(services, each.Service())
	}
	return services
}

// Close releases the ports. Accompany must not be called afterwards.
func (in *Inputs) Close() {
	in.needs.Store(new([]need))
	in.devices.Close()
}
