package mqtt

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/play/device"
	"github.com/ledseq/ledseq/internal/play/homeassistant"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/text/fault"
)

// lastingFailurePause is added to the wait after a broker has turned the client away, so that its log does not fill.
const lastingFailurePause = 8 * time.Second

// client is one player at one broker. It outlasts its connections, and so do the light's transitions.
type client struct {
	*device.Device
	settings
	owner  *MQTT
	topics topics
	verbs  atomic.Pointer[[]string] // those that the rig allows
	// instance tells this client from another with its name. That of the one that began first sorts first.
	instance string
	id       string // for the broker; every broker accepts 23 letters and digits

	light    *homeassistant.Light
	entities *homeassistant.Device // nil with no discovery
	actions  chan action           // messages for the light and the entities
	refusals refusals

	isOnline atomic.Bool
	denial   atomic.Pointer[string] // names a topic that the broker does not let it read; nil if there is none
	working  sync.WaitGroup         // the goroutine that takes the actions
	// Only serve uses the rest.
	hasStarted bool
	pause      time.Duration // before the next attempt
}

func newClient(owner *MQTT, given settings) *client {
	random := rand.Text()[:16]
	c := &client{
		settings: given, owner: owner, topics: topics{homeassistant.Topics("ledseq/" + given.name)},
		instance: fmt.Sprintf("%020d %s", time.Now().UnixNano(), random), id: "ledseq" + random, actions: make(chan action, maxActions),
	}
	c.Device = device.New("mqtt "+c.address(), c.serve)
	c.Refused = c.refusals.add
	c.light = homeassistant.NewLight(c)
	if given.discovery != "" {
		c.entities = homeassistant.NewDevice(homeassistant.Options{
			Name: given.name, Prefix: given.discovery, Version: owner.options.Version, Topics: c.topics.Topics, Player: c,
			Warn: func(line string) { c.LogProblem("entities", line) },
		}, c.light)
	}
	return c
}

func (s settings) address() string { return net.JoinHostPort(s.host, strconv.Itoa(int(s.port))) }

// lastingFailure is one that trying again at once is unlikely to mend.
type lastingFailure struct{ error }

// serve makes one connection, and uses it until that fails or the context ends.
func (c *client) serve(ctx context.Context) error {
	if !c.hasStarted {
		c.hasStarted = true
		c.working.Go(func() { c.act(ctx) })
	}
	device.Sleep(ctx, c.pause)
	err := newSession(c).run(ctx)
	c.pause = 0
	if errors.As(err, new(lastingFailure)) {
		c.pause = lastingFailurePause
	}
	if ctx.Err() != nil {
		c.working.Wait()
		return ctx.Err()
	}
	return errors.New(fault.Printable(fmt.Sprintf("the MQTT broker %s cannot be used: %v", c.address(), err)))
}

// Poll is part of [homeassistant.Player].
func (c *client) Poll(ctx context.Context) (*player.Snapshot, error) {
	return c.owner.options.Poller.Poll(ctx)
}

// Allows is part of [homeassistant.Player].
func (c *client) Allows(verb string) bool { return slices.Contains(*c.verbs.Load(), verb) }

// Do is part of [homeassistant.Player].
func (c *client) Do(ctx context.Context, given command.Command) bool {
	verb := given.Verb
	if verb == command.PlayForNow {
		verb = "play"
	}
	return c.permit(verb) && c.Device.Do(ctx, given)
}

// permit is Allows, but tells of a refusal.
func (c *client) permit(verb string) bool {
	isAllowed := c.Allows(verb)
	if !isAllowed {
		c.tellRefusal(verb, fmt.Sprintf("the broker may not give %s; to allow it, list it in the commands of the rig's mqtt", verb))
	}
	return isAllowed
}
