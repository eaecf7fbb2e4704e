// Package mqtt joins the rig's MQTT broker. It takes the player's commands from there, and publishes its state, both on
// plain topics and as the entities of package homeassistant. docs/mqtt.md lists the topics.
//
// The frame loop only says which rig plays. A client's own goroutine connects (connect.go), polls the player and publishes
// what has changed (session.go), so a broker that is slow holds up nothing else.
package mqtt

import (
	"context"
	"net"
	"time"

	"github.com/ledseq/ledseq/internal/compute/mdns"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/device"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/output"
)

// maxCloseTime bounds the wait for a client that is stuck, as in a read of a network folder that has gone.
const maxCloseTime = time.Second

// Options say which player to serve.
type Options struct {
	Commands chan<- player.Command
	Poller   player.Poller
	Log      device.Log
	Login    Login
	Folders  []string // those whose files a script or the studio can read, and which may therefore hold no secret
	Version  string   // of ledseq
}

// MQTT is a [player.Companion] that stays connected to the broker of whichever rig is playing.
type MQTT struct {
	options Options
	clients *device.Set[settings, *client]
	dial    func(ctx context.Context, network, address string) (net.Conn, error)
}

// settings is the part of a [wiring.MQTT] that cannot change without a new connection.
type settings struct {
	host                  string
	port                  uint16
	tls                   bool
	user, name, discovery string
}

func settingsOf(broker *wiring.MQTT) settings {
	return settings{broker.Host, broker.Port, broker.TLS, broker.User, broker.Name, broker.Discovery}
}

// New returns an MQTT that has no connection. It makes one once Accompany sees a rig that names a broker.
func New(options Options) *MQTT {
	m := &MQTT{options: options, dial: mdns.DialContext}
	m.clients = device.NewSet(options.Commands, options.Log, m.list)
	return m
}

func (m *MQTT) list(rig *wiring.Patch, keep device.Keep[settings, *client]) {
	if broker := rig.MQTT; broker != nil {
		key := settingsOf(broker)
		keep(key, func() *client { return newClient(m, key) }).verbs.Store(&broker.Commands)
	}
}

// Accompany notes the rig. It returns 0, as it never moves the playhead.
func (m *MQTT) Accompany(moment player.Moment) float64 {
	m.clients.Follow(moment)
	return 0
}

// Services has an entry for the broker, if the rig has one.
func (m *MQTT) Services() (services []player.Service) {
	for _, each := range m.clients.Current() {
		service := each.Service()
		switch denial := each.denial.Load(); {
		case service.Problem != "":
		case !each.isOnline.Load():
			service.Problem = "connecting"
		case denial != nil:
			service.State = output.Failing
			service.Problem = *denial
		}
		services = append(services, service)
	}
	return services
}

// Close says offline to the broker, and leaves it. Accompany must not be called afterwards.
func (m *MQTT) Close() {
	closed := make(chan struct{})
	go func() {
		defer close(closed)
		m.clients.Close()
	}()
	select {
	case <-closed:
	case <-time.After(maxCloseTime):
	}
}
