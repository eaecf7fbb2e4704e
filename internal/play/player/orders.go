package player

import (
	"fmt"
	"slices"

	"github.com/ledseq/ledseq/internal/model/command"
)

// maxOrders bounds the orders that wait for a director, which may be busy loading a show.
const maxOrders = 8

// Order is an operator's command about which show plays. The director carries it out, and then calls [Controller.Answer].
type Order struct {
	Verb, Value string
	Yields      bool        // a play is to end when a slot begins or ends
	reply       func(error) // runs on the frame loop
}

func isOrder(verb string) bool {
	return slices.Contains([]string{"play", "skip", "previous", "stop", "resume"}, verb)
}

// carryOut does a command, or hands it to the director or to the goroutine for presets. In any case reply is called once, on the frame loop.
func (p *player) carryOut(verb, value string, reply func(error)) {
	yields := verb == command.PlayForNow
	if yields {
		verb = "play"
	}
	switch {
	case command.IsPreset(verb):
		if err := p.startPresetJob(verb, value, reply); err != nil {
			reply(err)
		}
	case !isOrder(verb):
		err := p.do(verb, value, p.editableFrom())
		p.commandPending = p.commandPending || err == nil
		reply(err)
	case p.Director == nil:
		reply(fmt.Errorf("%s chooses among shows, and this player has just one; start it with 'ledseq run'", verb))
	case p.locked:
		reply(fmt.Errorf("the show is locked, so %s cannot change it; give 'lock off' first", verb))
	case len(p.unanswered) == maxOrders:
		reply(ErrBusy)
	default:
		order := &Order{verb, value, yields, reply}
		p.unanswered = append(p.unanswered, order)
		p.orders <- order // it has room for as many
	}
}

// refuseOrders answers those that the director has not, as the player stops.
func (p *player) refuseOrders() {
	for _, order := range p.unanswered {
		order.reply(ErrBusy)
	}
	p.unanswered = nil
}

// Orders gives the operator's orders.
func (c *Controller) Orders() <-chan *Order { return c.player.orders }

// Answer tells the operator the outcome of an order. One that has been carried out ends any test, which would hide it.
func (c *Controller) Answer(order *Order, outcome error) {
	_ = c.do(func(p *player) error { // a player that has stopped has refused it
		if outcome == nil && p.tester.running() {
			p.endTest("the test is off, since " + order.Verb + " was given")
		}
		order.reply(outcome)
		p.unanswered = slices.DeleteFunc(p.unanswered, func(other *Order) bool { return other == order })
		return nil
	})
}
