package runner

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"time"

	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/text/fault"
)

// logger keeps the log short over months of running: a fault or warning is logged once, and again only after a save.
type logger struct {
	display    player.Display       // nil until the player has started
	early      []func()             // log the lines that came before there was a display
	loggedAt   map[string]time.Time // when each topic was logged
	refilledAt map[string]time.Time // when each rate-limited line will have its whole burst back
}

func (r *logger) open(display player.Display) {
	r.display = display
	for _, say := range r.early {
		say()
	}
	r.early = nil
}

func (r *logger) write(to func(player.Display, string), line string) {
	if r.display == nil {
		r.early = append(r.early, func() { to(r.display, line) })
	} else {
		to(r.display, line)
	}
}

func (r *logger) log(line string) { r.write(player.Display.Log, line) }

// logLimited logs a line that may recur with every turn: five times in a burst, and then once a minute.
func (r *logger) logLimited(line string) {
	const gap, burst = time.Minute, 5
	now := time.Now()
	maps.DeleteFunc(r.refilledAt, func(_ string, at time.Time) bool { return at.Before(now) })
	if rests := cmp.Or(r.refilledAt[line], now); rests.Sub(now) <= (burst-1)*gap {
		r.refilledAt[line] = rests.Add(gap)
		r.log(line)
	}
}

// once says a line, unless one on its topic has been said.
func (r *logger) once(to func(player.Display, string), topic, line string) {
	const maxLines = 1000
	if _, known := r.loggedAt[topic]; !known && len(r.loggedAt) < maxLines {
		r.loggedAt[topic] = time.Now()
		r.write(to, line)
	}
}

func (r *logger) warn(warnings []error) {
	for _, warning := range warnings {
		r.once(player.Display.Log, warning.Error(), "warning: "+warning.Error())
	}
}

// fault says what is wrong, and what comes of it.
func (r *logger) fault(err error, outcome string) {
	for _, each := range loader.Faults(err) {
		r.once(player.Display.Fault, each.Error()+outcome, each.Error()+" ("+outcome+")")
	}
}

// clipFault says why a clip has stopped. It goes by the place, since the words may differ with every turn.
func (r *logger) clipFault(err error) {
	for _, each := range loader.Faults(err) {
		topic := each.Error()
		if placed := new(fault.Error); errors.As(each, &placed) {
			topic = fmt.Sprint(placed.Pos)
		}
		r.once(player.Display.Fault, topic, each.Error())
	}
}

// allowRepeats lets topics be logged again, except those of the last second, since an editor may save in several steps.
func (r *logger) allowRepeats() {
	maps.DeleteFunc(r.loggedAt, func(_ string, at time.Time) bool { return time.Since(at) > time.Second })
}
