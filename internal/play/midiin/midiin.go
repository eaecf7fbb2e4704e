// Package midiin opens a rig's MIDI devices. It turns their notes, controllers and Show Control into the player's commands,
// and their clock into a tempo.
package midiin

import (
	"context"
	"fmt"
	"strings"
	"sync/atomic"
	"time"

	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/device"
	"github.com/ledseq/ledseq/internal/play/midiport"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/protocol/midi"
	"github.com/ledseq/ledseq/internal/text/fault"
)

// Inputs is a [player.Companion] that keeps open the MIDI devices of whichever rig is playing, and a [player.TempoSource].
type Inputs struct {
	devices *device.Set[string, *input]
	log     device.Log
	receive func(ctx context.Context, name string, opened func(), handle func(midi.Message, time.Time)) error
}

// input is one device.
type input struct {
	*device.Device
	settings atomic.Pointer[settings]
	clock    clock

	// Only the handler of the device's messages uses these.
	buttons  map[midi.Address]button
	hints    hints
	lastList string // the cue list of the last GO that had one
}

// settings is what a rig says of a device.
type settings struct {
	wiring.MIDI
	controls  map[midi.Address]wiring.Control
	hasMacros bool
}

// New returns an Inputs that has nothing open. It opens devices once Accompany sees a rig that has some.
func New(commands chan<- player.Command, log device.Log) *Inputs {
	in := &Inputs{log: log, receive: midiport.Receive}
	in.devices = device.NewSet(commands, log, in.list)
	return in
}

// Accompany passes a new rig to the goroutine that opens devices. It returns 0, as it never moves the playhead.
func (in *Inputs) Accompany(moment player.Moment) float64 {
	in.devices.Follow(moment)
	return 0
}

// Services has an entry for each device.
func (in *Inputs) Services() (services []player.Service) {
	for _, each := range in.devices.Current() {
		services = append(services, each.Service())
	}
	return services
}

// Tempo returns that of the first device whose clock is wanted and is running.
func (in *Inputs) Tempo() player.LiveTempo {
	for _, each := range in.devices.Current() {
		if !each.settings.Load().Clock {
			continue
		}
		if tempo := each.clock.tempo(time.Now()); tempo.BPM > 0 {
			return tempo
		}
	}
	return player.LiveTempo{}
}

// Close releases the devices. Accompany must not be called afterwards.
func (in *Inputs) Close() { in.devices.Close() }

// list keeps an input for each of a rig's devices, and gives it its settings.
func (in *Inputs) list(rig *wiring.Patch, keep device.Keep[string, *input]) {
	for _, given := range rig.MIDI {
		keep(given.Device, func() *input {
			i := &input{}
			i.Device = device.New(strings.TrimSpace("midi "+given.Device), func(ctx context.Context) error { return in.serve(ctx, i) })
			return i
		}).settings.Store(newSettings(given))
	}
}

func newSettings(given wiring.MIDI) *settings {
	s := &settings{MIDI: given, controls: map[midi.Address]wiring.Control{}}
	for _, control := range given.Controls {
		address, _ := midi.ParseAddress(control.Address) // the rig's loader has checked it
		s.controls[address] = control
		s.hasMacros = s.hasMacros || address.Control == midi.Macro
	}
	return s
}

// serve handles a device's messages until it fails or the context ends.
func (in *Inputs) serve(ctx context.Context, i *input) error {
	i.buttons = map[midi.Address]button{}
	i.hints = hints{log: func(line string) { in.log.Log(i.Name + ": " + line) }}
	i.clock.forget()
	name := i.settings.Load().Device
	opened := func() {
		i.MarkOpen()
		if found, err := midiport.Find(name); name == "" && err == nil {
			i.hints.log(fmt.Sprintf("the first input is %v", found))
		}
	}
	err := in.receive(ctx, name, opened, i.handle)
	return fault.New(i.settings.Load().Pos, err.Error(), "")
}

func (i *input) handle(m midi.Message, at time.Time) {
	s := i.settings.Load()
	i.hints.follow(s)
	switch {
	case m.Kind == midi.ActiveSensing:
		return
	case m.Kind == midi.Malformed:
		i.Malformed.Add(1)
		i.LogProblem("malformed", "a message is dropped, since it is not whole; if that goes on, check the cable, or a serial port's speed")
		return
	case m.IsShowControl():
		message, err := m.ShowControl()
		if err != nil {
			i.Malformed.Add(1)
			i.LogProblem("malformed show control", "a message of Show Control is dropped, since "+err.Error())
			return
		}
		i.handleShowControl(s, message, at)
	case m.Channel != 0:
		i.handleChannel(s, m, at)
	default:
		i.clock.handle(m, at)
		if m.Kind == midi.Clock && !s.Clock && i.hints.isDue(topic{about: "clock"}, at) {
			i.hints.log("it sends a clock; to follow its tempo, add clock = true to the rig's midi")
		}
	}
	i.Received.Add(1)
}
