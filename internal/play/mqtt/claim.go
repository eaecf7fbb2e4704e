package mqtt

import (
	"context"
	"errors"

	"github.com/ledseq/ledseq/internal/play/device"
)

// Two players with one name would both obey each command, and overwrite each other's state. So each says on connecting when
// it began, and the later one leaves until the earlier has gone. To give both one client id would only have the broker
// throw them out in turn.

var errNameTaken = lastingFailure{errors.New("another ledseq is there under the same name; give each its own, as name = in its rig's mqtt")}

// claimName publishes the client's instance, and again for each challenge, until the context ends. It has a goroutine of its
// own, so that an answer never waits for a slow frame.
func (s *session) claimName(ctx context.Context) {
	for s.publish(ctx, s.topics.instance(), false, s.instance) == nil {
		device.Sleep(ctx, pollGap)
		select {
		case <-ctx.Done():
		case <-s.challenges:
		}
	}
}

// hearClaim yields the name to a player that began earlier, and has one that began later told to yield.
func (s *session) hearClaim(instance string) {
	switch {
	case len(instance) != len(s.instance): // it is not a player's
	case instance < s.instance:
		s.fail(errNameTaken)
	case instance > s.instance:
		select {
		case s.challenges <- struct{}{}:
		default:
		}
	}
}
