// Package desk lets a lighting desk run the player. It turns the channels of a rig's dmx_in into commands.
package desk

import (
	"fmt"
	"net/netip"
	"sync/atomic"
	"time"

	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/device"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/node"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/output"
)

// Desks is a [player.Companion] that keeps open each dmx_in of whichever rig is playing.
type Desks struct {
	devices *device.Set[place, *input]
	stage   *loader.Stage // the one that show describes; only the frame loop uses it
	show    atomic.Pointer[show]
}

// place identifies a dmx_in across reloads.
type place struct {
	protocol wiring.Protocol
	listen   netip.AddrPort
	universe int
}

// input is one dmx_in.
type input struct {
	*node.Node
	settings atomic.Pointer[wiring.DMXIn]
}

// New returns a Desks that has nothing open. It opens ports once Accompany sees a rig that has a dmx_in.
func New(commands chan<- player.Command, log device.Log) *Desks {
	d := &Desks{}
	d.devices = device.NewSet(commands, log, d.list)
	return d
}

// Accompany passes on a new rig or show. It returns 0, as it never moves the playhead.
func (d *Desks) Accompany(moment player.Moment) float64 {
	stage := moment.Playing.Stage
	if stage == nil || len(stage.Rig.Patch.DMXIn) == 0 {
		d.stage = nil
	} else if cue := moment.Controls.Cue; stage != d.stage {
		d.stage = stage
		d.show.Store(describe(moment.Playing, cue))
	} else if was := d.show.Load(); was.runningCue != cue {
		now := *was
		now.runningCue = cue
		d.show.Store(&now)
	}
	d.devices.Follow(moment)
	return 0
}

// Services has an entry for each dmx_in.
func (d *Desks) Services() (services []player.Service) {
	for _, each := range d.devices.Current() {
		services = append(services, each.Service())
	}
	return services
}

// Trouble says why a dmx_in is failing, or is "".
func (d *Desks) Trouble() string {
	for _, each := range d.devices.Current() {
		if service := each.Service(); service.State != output.Working {
			return "dmx_in: " + service.Problem
		}
	}
	return ""
}

// Close releases the ports. Accompany must not be called afterwards.
func (d *Desks) Close() { d.devices.Close() }

// Name returns what the status and the log call a dmx_in.
func Name(in *wiring.DMXIn) string {
	return fmt.Sprintf("%s %s universe %d", in.Protocol, in.Listen, in.Universe)
}

// list keeps an input for each of a rig's dmx_in, and gives it its settings.
func (d *Desks) list(rig *wiring.Patch, keep device.Keep[place, *input]) {
	for _, settings := range rig.DMXIn {
		kept := keep(place{settings.Protocol, settings.Listen, settings.Universe}, func() *input {
			in := &input{}
			in.Node = node.New("dmx_in "+Name(&settings), settings.Protocol, settings.Listen, func() node.Consumer {
				return newUniverse(in, in.settings.Load, d.show.Load, time.Now())
			})
			return in
		})
		kept.settings.Store(&settings)
	}
}
