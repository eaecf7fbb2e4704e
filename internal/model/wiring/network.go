package wiring

import "github.com/ledseq/ledseq/internal/text/fault"

// Protocol is a way to send channels over a network, by the name of its word.
type Protocol string

// The protocols.
const (
	DDP    Protocol = "ddp"
	SACN   Protocol = "sacn"
	ArtNet Protocol = "artnet"
	OPC    Protocol = "opc"
)

// MostDDPChannel is above what the largest rig needs. The protocol's own limit would not fit a 32-bit int.
const MostDDPChannel = 1 << 26

// Universes returns the lowest and highest that a protocol has. Both are 0 if it has none.
func (p Protocol) Universes() (lowest, highest int) {
	switch p {
	case SACN:
		return 1, 63999
	case ArtNet:
		return 0, 32767
	}
	return 0, 0
}

// Network is one network output, as it is written. Its fixtures follow each other from its start.
type Network struct {
	Pos fault.Pos
	Receiver
	Universe     int // or OPC's channel
	StartChannel int // from 1
	UniverseSize int // channels to fill before the next, splitting pixels; 0 for whole pixels only
}

// Receiver is where and how channels are sent. Outputs that agree on all of it are sent as one.
type Receiver struct {
	Protocol  Protocol
	Host      string // "" for multicast
	Port      int
	Interface string // for multicast: a name or an address; "" lets the system choose

	Delay    float64 // seconds
	MaxFPS   float64 // 0 lets the parts decide
	Priority int
	Sync     int      // 0 for none; sACN's universe for it
	CID      [16]byte // zero for one that follows from the machine and the rig
}
