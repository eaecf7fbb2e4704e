// Package chase reads the timecode that a rig names, and tells the player where in its show that is.
//
// An input (mtc.go, ltc.go, artnet.go) stamps each reading with the time when it was true. A tracker (tracker.go) decides which
// of those to believe, and so where the sender is at any moment. The player then slews or jumps to that, as it does to a leader.
package chase

import (
	"cmp"
	"fmt"
	"math"
	"sync/atomic"
	"time"

	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/capture"
	"github.com/ledseq/ledseq/internal/play/device"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/play/udpport"
)

// Chaser is a [player.Companion] and a [player.TimecodeSource]. It keeps open the timecode of whichever rig is playing.
type Chaser struct {
	inputs  *device.Set[wiring.TimecodeInput, *input]
	capture []capture.Command
	log     device.Log
}

// input is one source of timecode.
type input struct {
	*device.Device
	wiring.TimecodeInput
	tracker  tracker
	ltc      *ltcCapture                      // nil unless it is from LTC
	listener atomic.Pointer[udpport.Listener] // nil unless it is from Art-Net, and its port is open

	// Only the frame loop uses these.
	ranAt     time.Time // when it was last seen to run; zero if it never was
	announced presence  // what was last logged, and had its commands run
}

// presence says whether there is timecode, without regard to short breaks.
type presence int

const (
	unknown presence = iota
	found
	lost
)

// New returns a chaser that has nothing open. ltc is what may capture LTC, or nil for the usual programs.
func New(commands chan<- player.Command, log device.Log, ltc []capture.Command) *Chaser {
	c := &Chaser{capture: ltc, log: log}
	c.inputs = device.NewSet(commands, log, func(rig *wiring.Patch, keep device.Keep[wiring.TimecodeInput, *input]) {
		if settings := rig.Timecode; settings != nil {
			keep(settings.TimecodeInput, func() *input { return c.newInput(settings.TimecodeInput) })
		}
	})
	return c
}

func (c *Chaser) newInput(from wiring.TimecodeInput) *input {
	in := &input{TimecodeInput: from, tracker: tracker{pulldown: from.Pulldown}}
	switch from.From {
	case "mtc":
		in.Device = device.New("timecode mtc", in.receiveMTC)
	case "ltc":
		in.ltc = &ltcCapture{input: in, commands: c.capture, log: c.log}
		in.Device = device.New("timecode ltc", in.ltc.receive)
	default:
		in.Device = device.New("timecode artnet "+from.Listen.String(), in.receiveArtNet)
	}
	return in
}

// Accompany passes a new rig to the goroutine that opens inputs. It returns 0, since the player asks for the time by itself.
func (c *Chaser) Accompany(moment player.Moment) float64 {
	c.inputs.Follow(moment)
	return 0
}

// Services has an entry for the input, if the rig has one.
func (c *Chaser) Services() (services []player.Service) {
	for _, in := range c.inputs.Current() {
		services = append(services, in.service())
	}
	return services
}

// Trouble says why the input cannot be read, for the terminal's status line.
func (c *Chaser) Trouble() string {
	for _, in := range c.inputs.Current() {
		if problem := in.service().Problem; problem != "" {
			return "no timecode: " + problem
		}
	}
	return ""
}

func (in *input) service() player.Service {
	if in.ltc != nil {
		return in.ltc.service()
	}
	service := in.Service()
	service.Problem = cmp.Or(service.Problem, in.hindrance())
	return service
}

// Close closes the input. Accompany must not be called afterwards.
func (c *Chaser) Close() { c.inputs.Close() }

// Timecode returns where the timecode will be at a time. When that is found or lost it also logs so, and runs the rig's
// commands for that, unless off is set.
func (c *Chaser) Timecode(settings *wiring.Timecode, due time.Time, off bool) player.Timecode {
	inputs := c.inputs.Current()
	if len(inputs) == 0 {
		return player.Timecode{From: settings.From, State: player.TimecodeWaiting}
	}
	in := inputs[0]
	now := in.timecode(settings, due)
	is := in.presence(now.State, due, settings.Freewheel)
	if is != in.announced && !off {
		in.announced = is
		c.log.Log(describeChange(now))
		commands := settings.Found
		if is == lost {
			commands = settings.Lost
		}
		in.Submit(device.Presses(commands))
	}
	return now
}

// timecode turns the sender's position into a show's time. The start is taken to be the nearer way round midnight.
func (in *input) timecode(settings *wiring.Timecode, due time.Time) player.Timecode {
	at := in.tracker.position(due, settings.Freewheel)
	now := player.Timecode{From: in.From, State: at.state}
	if at.state == player.TimecodeWaiting {
		return now
	}
	now.Rate = at.rate
	now.FPS = in.tracker.fps(at.rate)
	frames := at.time * now.FPS
	day := float64(at.rate.FramesInDay())
	now.Label = at.rate.Label(int(math.Mod(math.Floor(frames+1e-6), day))) // the frames of some years would not fit 32 bits
	fromStart := math.Remainder(frames-float64(at.rate.Count(settings.Start)), day)
	now.Time = fromStart/now.FPS - settings.Offset*at.speed
	if at.state != player.TimecodeLost {
		now.Speed = at.speed
	}
	return now
}

// presence returns whether timecode has run within the freewheel time, in seconds.
func (in *input) presence(state player.TimecodeState, due time.Time, freewheel float64) presence {
	if state == player.TimecodeLocked || state == player.TimecodeFreewheeling {
		in.ranAt = due
		return found
	}
	const minBreak = 1 // seconds; a sender that goes back to play a passage again is parked for less
	if state == player.TimecodeLost || in.ranAt.IsZero() || due.Sub(in.ranAt).Seconds() > max(freewheel, minBreak) {
		in.ranAt = time.Time{}
		return lost
	}
	return found
}

// describeChange returns the log's line for timecode that has just been found or lost.
func describeChange(now player.Timecode) string {
	if now.State == player.TimecodeWaiting {
		return "waiting for timecode; 'chase off' plays without it"
	}
	return fmt.Sprintf("timecode is %s at %s, %.5g fps", now.State, now.Rate.Format(now.Label), now.FPS)
}
