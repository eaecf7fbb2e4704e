package player

import "context"

// Poller is how a companion's goroutine asks for the player's state. Unlike a [Remote], it has no layers timed, so it
// may ask all night at little cost. Make one with make, and no buffer.
type Poller chan chan<- *Snapshot

// Poll returns the state between two frames, or [ErrBusy] if the context ends first. The snapshot has no Version,
// RigVersion, Shaders, Functions or Warnings.
func (p Poller) Poll(ctx context.Context) (*Snapshot, error) {
	answer := make(chan *Snapshot, 1)
	select {
	case p <- answer:
	case <-ctx.Done():
		return nil, ErrBusy
	}
	select {
	case snapshot := <-answer:
		return snapshot, nil
	case <-ctx.Done():
		return nil, ErrBusy
	}
}
