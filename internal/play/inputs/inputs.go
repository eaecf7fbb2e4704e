// Package inputs opens a rig's buttons and OSC ports, and turns what happens there into the player's commands.
// It also sends the player's state back to OSC remotes.
package inputs

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"sync/atomic"

	"github.com/ledseq/ledseq/internal/compute/mdns"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/device"
	"github.com/ledseq/ledseq/internal/play/player"
)

// Inputs is a [player.Companion] that keeps open the inputs of whichever rig is playing.
type Inputs struct {
	devices *device.Set[place, *input]
	openPin func(wiring.Contact) (pin, error)
	listen  func(netip.AddrPort) (net.PacketConn, error)
	dial    func(ctx context.Context, network, address string) (net.Conn, error)

	state  atomic.Pointer[stageState] // of the latest frame; nil unless its rig asks for feedback
	echoes echoGuard
}

// place identifies an input across reloads. Exactly one of its fields is set.
type place struct {
	contact wiring.Contact
	port    netip.AddrPort
}

// input is one button or OSC port.
type input struct {
	*device.Device
	*Inputs
	place
	button   atomic.Pointer[wiring.Button]
	osc      atomic.Pointer[wiring.OSC]
	feedback atomic.Pointer[feedback] // nil unless the port is open
}

// New returns an Inputs that has nothing open. It opens devices once Accompany sees a rig that has some.
func New(commands chan<- player.Command, log device.Log) *Inputs {
	in := &Inputs{openPin: openPin, listen: listenUDP, dial: mdns.DialContext}
	in.devices = device.NewSet(commands, log, in.list)
	return in
}

// Accompany passes a new rig to the goroutine that opens devices, and the player's state to those that send
// feedback. It returns 0, as it never moves the playhead.
func (in *Inputs) Accompany(moment player.Moment) float64 {
	stage := moment.Playing.Stage
	if stage == nil {
		return 0
	}
	if slices.ContainsFunc(stage.Rig.Patch.OSC, func(port wiring.OSC) bool { return port.Feedback.IsOn() }) {
		in.state.Store(newStageState(moment, in.state.Load()))
	} else {
		in.state.Store(nil)
	}
	in.devices.Follow(moment)
	return 0
}

// Services has an entry for each button and port, and for a port's feedback.
func (in *Inputs) Services() (services []player.Service) {
	for _, each := range in.devices.Current() {
		services = append(services, each.Service())
		if port := each.osc.Load(); port != nil && port.Feedback.IsOn() {
			services = append(services, each.feedbackService())
		}
	}
	return services
}

// Close releases the pins and ports. Accompany must not be called afterwards.
func (in *Inputs) Close() { in.devices.Close() }

// list keeps an input for each of a rig's buttons and ports, and gives it its commands.
func (in *Inputs) list(rig *wiring.Patch, keep device.Keep[place, *input]) {
	inputAt := func(at place, name string, serve func(*input, context.Context) error) *input {
		return keep(at, func() *input {
			i := &input{Inputs: in, place: at}
			i.Device = device.New(name, func(ctx context.Context) error { return serve(i, ctx) })
			return i
		})
	}
	for _, b := range rig.Buttons {
		inputAt(place{contact: b.Contact}, fmt.Sprint("button GPIO", b.Pin), (*input).watchButton).button.Store(&b)
	}
	for _, o := range rig.OSC {
		inputAt(place{port: o.Listen}, "osc "+o.Listen.String(), (*input).receive).osc.Store(&o)
	}
}
