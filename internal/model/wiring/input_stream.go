package wiring

import (
	"fmt"
	"net/netip"
	"time"
)

// InputStream says where the channels of a show's input come from. They are counted from 0, end to end through its universes.
type InputStream struct {
	Protocol Protocol
	Listen   netip.AddrPort
	Timeout  time.Duration // after which a silent sender has gone

	Universe int // the first
	Skip     int // the channels before the stream's first: of that universe, or of all that DDP sends
	// FirstSize is how many channels the stream takes from its first universe, and Size from each later one. DDP has neither.
	FirstSize, Size int
}

// Universes returns how many universes some channels take. DDP counts as one.
func (s InputStream) Universes(channels int) int {
	if s.Protocol == DDP || channels <= s.FirstSize {
		return 1
	}
	return 1 + (channels-s.FirstSize+s.Size-1)/s.Size
}

// Part returns what the stream takes from one of its universes, which count from 0: count channels after the universe's first skip,
// which become its own from first on.
func (s InputStream) Part(index int) (first, skip, count int) {
	if index == 0 {
		return 0, s.Skip, s.FirstSize
	}
	return s.FirstSize + (index-1)*s.Size, 0, s.Size
}

// String names the stream, as in "sacn 127.0.0.1:5568 from universe 3".
func (s InputStream) String() string {
	name := fmt.Sprintf("%s %s", s.Protocol, s.Listen)
	switch {
	case s.Protocol != DDP && s.Skip > 0:
		return fmt.Sprintf("%s from universe %d channel %d", name, s.Universe, s.Skip+1)
	case s.Protocol != DDP:
		return fmt.Sprintf("%s from universe %d", name, s.Universe)
	case s.Skip > 0:
		return fmt.Sprintf("%s from channel %d", name, s.Skip+1)
	}
	return name
}
