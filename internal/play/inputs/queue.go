package inputs

import (
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/ledseq/ledseq/internal/model/command"
)

// mostWaiting is of presses' commands, and as many again of faders, so that neither crowds the other out.
const mostWaiting = 128

// order is a command on its way to the player.
type order struct {
	command.Command
	fader bool // a newer value for the same subject makes it needless
}

func presses(commands []command.Command) (orders []order) {
	for _, c := range commands {
		orders = append(orders, order{Command: c})
	}
	return orders
}

// subject is the command without whatever a fader varies.
func (o order) subject() string {
	switch o.Verb {
	case "set":
		name, _, _ := strings.Cut(o.Value, "=")
		return "set " + name
	case "cue", "trigger":
		return o.Verb + " " + o.Value
	}
	return o.Verb
}

type queue struct {
	mutex   sync.Mutex
	waiting []order
	faders  map[string]bool // the subjects of those that wait
	wake    chan struct{}
}

func newQueue() *queue { return &queue{faders: map[string]bool{}, wake: make(chan struct{}, 1)} }

// add takes one fader's order, or all of one press's or none of them. It never waits for the player.
func (q *queue) add(orders []order) bool {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	switch {
	case len(orders) == 0:
		return true
	case orders[0].fader:
		subject := orders[0].subject()
		if q.faders[subject] {
			q.waiting = slices.DeleteFunc(q.waiting, func(o order) bool { return o.fader && o.subject() == subject })
		} else if len(q.faders) == mostWaiting {
			return false
		}
		q.faders[subject] = true
	case len(q.waiting)-len(q.faders)+len(orders) > mostWaiting:
		return false
	}
	q.waiting = append(q.waiting, orders...)
	select {
	case q.wake <- struct{}{}:
	default:
	}
	return true
}

// take waits for orders, and returns all that there are.
func (q *queue) take(ctx context.Context) (orders []order) {
	select {
	case <-ctx.Done():
		return nil
	case <-q.wake:
	}
	q.mutex.Lock()
	defer q.mutex.Unlock()
	orders = q.waiting
	q.waiting = nil
	clear(q.faders)
	return orders
}
