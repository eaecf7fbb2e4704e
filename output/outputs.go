package output

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/parts"
	"periph.io/x/conn/v3/spi"
)

// Options are how outputs meet the world.
type Options struct {
	// Log is told when an output starts or stops failing. It is called from any goroutine.
	Log func(line string)
	// OpenSPI opens a device such as /dev/spidev0.0. With nil, that is the real one.
	OpenSPI func(device string) (spi.PortCloser, error)
	// Dial connects to a network output's host. With nil, that is [net.Dialer.DialContext] with
	// multicast DNS for .local names, and on Linux many packets then go in one system call.
	Dial func(ctx context.Context, network, address string) (net.Conn, error)
}

// Outputs is a rig's open outputs. It belongs to one goroutine at a time.
type Outputs struct {
	options   Options
	links     []*link
	buses     map[int]*bus // by number; one that a rig drops stays, idle
	receivers []*receiverConfig
	senders   map[string]*sender // by name
	ending    sync.WaitGroup     // the senders that have been stopped
	lighting  *Lighting
	status    Status
}

// Open opens every SPI bus, or none, and starts to look for network outputs. Nothing is sent before the first [Outputs.Send].
func (p *Plan) Open(options Options) (*Outputs, error) {
	if options.Log == nil {
		options.Log = func(string) {}
	}
	o := &Outputs{options: options, buses: map[int]*bus{}, lighting: &Lighting{}}
	if err := o.Switch(p); err != nil {
		return nil, err
	}
	return o, nil
}

// Switch changes to another rig, from the next Send. LEDs that stay get no dark frame, and those that
// go are left black. After an error the old rig plays on.
func (o *Outputs) Switch(next *Plan) error {
	var links []*link
	for _, config := range next.buses {
		l, err := config.open(o.options.OpenSPI, o.links)
		if err != nil {
			return errors.Join(err, releaseAll(links))
		}
		links = append(links, l)
	}
	_ = releaseAll(o.links) // this closes only devices that were never sent to; a bus holds the others
	lighting := next.NewLighting()
	lighting.adopt(o.lighting)
	o.links = links
	o.lighting = lighting
	for number, b := range o.buses {
		if !slices.ContainsFunc(links, func(l *link) bool { return l.number == number }) {
			b.post(nil, nil)
		}
	}
	for at, l := range links {
		if o.buses[l.number] == nil {
			o.buses[l.number] = startBus(o.options.Log)
		}
		lighting.buffers[at].box = &o.buses[l.number].mailbox
	}
	o.switchReceivers(next.receivers)
	return nil
}

// switchReceivers starts a sender for each new receiver, and stops those that have gone. It cannot fail: a
// receiver is looked for in the background, for as long as it takes.
func (o *Outputs) switchReceivers(receivers []*receiverConfig) {
	unused := o.senders
	o.receivers = receivers
	o.senders = map[string]*sender{}
	for at, n := range receivers {
		o.senders[n.name] = unused[n.name]
		if unused[n.name] == nil {
			o.senders[n.name] = startSender(n, o.options)
		}
		delete(unused, n.name)
		o.lighting.buffers[len(o.links)+at].box = &o.senders[n.name].mailbox
	}
	for _, s := range unused {
		s.stop()
		o.ending.Go(func() { <-s.done })
	}
}

// Status is how a frame went.
type Status struct {
	Loads    []Load
	Health   []Health // in the order of [Plan.Outputs]
	Problems []string // in that order too: why each output is not working, or ""
}

// Send hands a picture to every output, and waits for none. An output that is still busy with an
// earlier picture goes on to the newest. The status is good until the next call.
func (o *Outputs) Send(picture *engine.Picture) Status { return o.SendDimmed(picture, 1) }

// SendDimmed is Send for a picture that the caller has multiplied by a master level, 0..1. Supplies limit it by as much
// as they would the undimmed picture, so that a lower level always gives less light.
func (o *Outputs) SendDimmed(picture *engine.Picture, level float64) Status {
	now := time.Now()
	o.status.Loads = o.lighting.lightDimmed(picture, level, now)
	o.status.Health = o.status.Health[:0]
	o.status.Problems = o.status.Problems[:0]
	for at, l := range o.links {
		o.buses[l.number].post(l, o.lighting.buffers[at])
	}
	for at, n := range o.receivers {
		o.senders[n.name].post(n, o.lighting.buffers[len(o.links)+at], now)
	}
	for _, buf := range o.lighting.buffers[:len(o.links)+len(o.receivers)] {
		health, problem := buf.box.check(buf.name, now)
		o.status.Health = append(o.status.Health, health)
		o.status.Problems = append(o.status.Problems, problem)
	}
	return o.status
}

// resized returns a slice of the given length, with as much of the old contents as fits.
func resized[T byte | bool | float64 | parts.Word](s []T, length int) []T {
	return slices.Grow(s, max(length-len(s), 0))[:length]
}

// Close leaves the LEDs black, and asleep where they can sleep.
func (o *Outputs) Close() (err error) {
	timeout := time.Second
	for _, l := range o.links {
		timeout = max(timeout, time.Second+time.Duration(8*float64(time.Second)/l.chain.MaxFPS(l.hz)))
	}
	o.switchReceivers(nil)
	defer o.ending.Wait() // every step of a sender has a deadline
	err = releaseAll(o.links)
	for _, b := range o.buses {
		b.post(nil, nil)
		close(b.wake)
	}
	deadline, cancel := context.WithTimeout(context.Background(), timeout)
	defer cancel()
	for _, number := range slices.Sorted(maps.Keys(o.buses)) {
		b := o.buses[number]
		select {
		case <-b.done:
		case <-deadline.Done():
		}
		select { // a bus that finished is not blamed for the wait on another
		case <-b.done:
			err = errors.Join(err, b.failure)
		default:
			err = errors.Join(err, fmt.Errorf("SPI bus %d does not answer, so its LEDs may still be lit", number))
		}
	}
	o.links = nil
	clear(o.buses)
	return err
}
