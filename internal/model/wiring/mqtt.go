package wiring

import "github.com/ledseq/ledseq/internal/text/fault"

// MQTT is a broker that gives the player commands, and is told its state. It holds no secret, since those come from
// the environment.
type MQTT struct {
	Pos       fault.Pos
	Host      string // an address or a name
	Port      uint16
	TLS       bool
	User      string   // "" for no login
	Name      string   // of this player; it can be one level of a topic
	Discovery string   // Home Assistant's prefix; "" for no discovery
	Commands  []string // the verbs that the broker may give, sorted
}
