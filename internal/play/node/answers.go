package node

import (
	"math/rand/v2"
	"net/netip"
	"slices"
	"time"
)

const (
	maxAskers   = 8                      // in one round of answers
	roundGap    = time.Second            // the least time between rounds
	maxHoldBack = 250 * time.Millisecond // Art-Net asks for a random wait, so that a network's nodes do not all answer at once
)

// asker is one who looks for receivers.
type asker struct {
	from      netip.AddrPort
	universes Universes // those that it asks about
}

// answers holds queries until they are to be answered. It bounds what a flood of them can make us send.
type answers struct {
	waiting []asker
	dueAt   time.Time // of the next round; with nobody waiting, the earliest that it may be
}

// add notes a query, unless that asker waits already or too many do.
func (a *answers) add(one asker, now time.Time) {
	if len(a.waiting) == maxAskers || slices.Contains(a.waiting, one) {
		return
	}
	if len(a.waiting) == 0 && a.dueAt.Before(now) {
		a.dueAt = now.Add(rand.N(maxHoldBack))
	}
	a.waiting = append(a.waiting, one)
}

// takeDue returns those who are to be answered now.
func (a *answers) takeDue(now time.Time) []asker {
	if len(a.waiting) == 0 || now.Before(a.dueAt) {
		return nil
	}
	due := a.waiting
	a.waiting = nil
	a.dueAt = now.Add(roundGap)
	return due
}
