package device

import (
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/ledseq/ledseq/internal/model/command"
)

// maxWaiting is how many commands from buttons may wait in a queue. As many again may wait from faders, so that
// neither kind crowds the other out.
const maxWaiting = 128

// Command is a command on its way to the player.
type Command struct {
	command.Command
	IsFader bool // it sets a continuous value, so a newer command with the same subject replaces it
}

// Presses wraps the commands of a press or release, which are never replaced by newer ones.
func Presses(commands []command.Command) (queued []Command) {
	for _, c := range commands {
		queued = append(queued, Command{Command: c})
	}
	return queued
}

// subject returns what the command acts on, without the value that a fader varies: "level", or "set glow".
func (c Command) subject() string {
	switch c.Verb {
	case "set", "dim":
		name, _, _ := strings.Cut(c.Value, "=")
		return c.Verb + " " + name
	case "cue", "trigger", "standby", "play", "test", "preset", "cue-number", "standby-number", "macro":
		return c.Verb + " " + c.Value
	}
	return c.Verb
}

// queue holds one input's commands until the player is ready for them. Any goroutine may use it.
type queue struct {
	mutex   sync.Mutex
	waiting []Command
	faders  map[string]bool // the subjects of the fader commands in waiting
	wake    chan struct{}
}

func newQueue() *queue { return &queue{faders: map[string]bool{}, wake: make(chan struct{}, 1)} }

// add queues either one fader command, or all the commands of one press. If there is no room it queues nothing,
// and returns false. It never waits for the player.
func (q *queue) add(commands []Command) bool {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	switch {
	case len(commands) == 0:
		return true
	case commands[0].IsFader:
		subject := commands[0].subject()
		if q.faders[subject] {
			q.waiting = slices.DeleteFunc(q.waiting, func(c Command) bool { return c.IsFader && c.subject() == subject })
		} else if len(q.faders) == maxWaiting {
			return false
		}
		q.faders[subject] = true
	case len(q.waiting)-len(q.faders)+len(commands) > maxWaiting:
		return false
	}
	q.waiting = append(q.waiting, commands...)
	select {
	case q.wake <- struct{}{}:
	default:
	}
	return true
}

// take waits for commands, and removes and returns all that are queued. It returns nil if the context ends.
func (q *queue) take(ctx context.Context) (commands []Command) {
	select {
	case <-ctx.Done():
		return nil
	case <-q.wake:
	}
	q.mutex.Lock()
	defer q.mutex.Unlock()
	commands = q.waiting
	q.waiting = nil
	clear(q.faders)
	return commands
}
