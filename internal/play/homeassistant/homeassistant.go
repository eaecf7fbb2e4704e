// Package homeassistant presents a player as one device of Home Assistant's MQTT discovery. It has no sockets: it says
// which messages a broker should hold, and turns those that Home Assistant sends into the player's commands.
//
// Some entities are always there: the light (light.go, effects.go), and the sensors and buttons of fixed.go. The others are controls,
// which belong to shows (control.go). Shows share a control that has the same kind and name. While none of them plays,
// its entity is unavailable but stays, so that a playlist does not break dashboards (catalogue.go).
//
// Each entity has its own topic, with a bare value. The only template names a control by its key, so no text of a
// user's is ever in a template or a topic.
package homeassistant

import (
	"context"

	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/play/player"
)

// Player is what entities act on. Any goroutine may use it.
type Player interface {
	// Poll returns the state. It fails only if the context ends.
	Poll(context.Context) (*player.Snapshot, error)
	// Do carries a command out, and reports whether that worked. It logs a refusal.
	Do(context.Context, command.Command) bool
	// Allows reports whether Do may be given a verb.
	Allows(verb string) bool
}

// Message is a payload for a broker to retain. An empty one clears its topic.
type Message struct{ Topic, Payload string }

// Topics is the start of all of one player's topics, such as "ledseq/porch".
type Topics string

// The payloads of [Topics.Availability], and of Home Assistant's own status.
const (
	Online  = "online"
	Offline = "offline"
)

// Availability has [Online] or [Offline].
func (t Topics) Availability() string { return string(t) + "/availability" }

// Light has a [LightState].
func (t Topics) Light() string { return string(t) + "/light" }

// LightCommand takes the JSON of Home Assistant's lights.
func (t Topics) LightCommand() string { return t.Light() + "/set" }

// Entity has the value of the entity with a key.
func (t Topics) Entity(key string) string { return string(t) + "/ha/" + key }

// EntityCommand takes a new value for the entity with a key.
func (t Topics) EntityCommand(key string) string { return t.Entity(key) + "/set" }

// active has a JSON list of the keys of the playing show's controls.
func (t Topics) active() string { return t.Entity("active") }

// View is what the entities show at one time.
type View struct {
	*player.Snapshot
	Presets []string // of the playing show
	Problem string   // "" while all is well
	Meters  Meters
	Light   LightState
}

// Meters is the figures that change with every frame, as means over some seconds. Its JSON keys are a promise.
type Meters struct {
	FPS  float64            `json:"fps"`
	Amps map[string]float64 `json:"amps"` // by supply; "" is the fixtures that name none
}
