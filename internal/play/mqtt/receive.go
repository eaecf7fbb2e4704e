package mqtt

import (
	"context"
	"fmt"
	"strings"
	"time"
	"unicode/utf8"

	paho "github.com/eclipse/paho.mqtt.golang"
	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/play/device"
)

const (
	maxCommandBytes = 4096 // of a topic and its payload
	maxActions      = 256  // that wait; a scene may set every entity at once
	actionGap       = 5 * time.Millisecond
)

// action is a message for one of Home Assistant's entities.
type action struct {
	key     string // "" for the light
	payload []byte
}

// receiveCommand takes a message to any topic that gives commands. It never waits.
func (c *client) receiveCommand(message paho.Message) {
	topic := message.Topic()
	payload := message.Payload()
	path, isPlain := strings.CutPrefix(topic, c.topics.command())
	switch {
	case len(payload) == 0: // a retained message is being cleared
	case message.Retained():
		c.tellRefusal("retained", fmt.Sprintf("the retained command on %.120q is ignored; clear it, and send commands without retain", topic))
	case len(topic)+len(payload) > maxCommandBytes || !utf8.Valid(payload):
		c.refuse(fmt.Errorf("the command on %.120q is over %d bytes, or is not text", topic, maxCommandBytes))
	case isPlain:
		c.submit(path, string(payload))
	case topic == c.topics.LightCommand():
		c.queue(action{payload: payload})
	case c.entities != nil:
		key := strings.TrimSuffix(strings.TrimPrefix(topic, c.topics.Entity("")), "/set")
		if key != "" {
			c.queue(action{key, payload})
		}
	}
}

// refuse counts and tells of a message that is not understood.
func (c *client) refuse(err error) {
	c.Malformed.Add(1)
	c.tellRefusal(err.Error(), err.Error())
}

// tellRefusal logs why a command is not carried out, and has that published. The log has one line a minute on a subject.
func (c *client) tellRefusal(subject, reason string) {
	c.LogProblem(subject, reason)
	c.refusals.add(reason)
}

func (c *client) submit(path, payload string) {
	given, err := readCommand(path, payload)
	if err != nil {
		c.refuse(err)
		return
	}
	c.Received.Add(1)
	if c.permit(given.Verb) {
		c.Submit([]device.Command{{Command: given, IsFader: command.TakesFader(given.Verb) && !given.IsChange()}})
	}
}

// queue adds an action, if need be in place of the oldest, so that a slider's last value counts.
func (c *client) queue(next action) {
	for {
		select {
		case c.actions <- next:
			return
		default:
		}
		select {
		case <-c.actions:
			c.noteFlood()
		default:
		}
	}
}

func (c *client) noteFlood() {
	c.LogProblem("flood", "messages come faster than they are carried out, so some are dropped; slow the sender down")
}

// act carries out the actions in order, until the context ends.
func (c *client) act(ctx context.Context) {
	defer c.light.Close()
	for {
		var next action
		select {
		case <-ctx.Done():
			return
		case next = <-c.actions:
		}
		var err error
		if next.key == "" {
			err = c.light.Set(ctx, next.payload)
		} else {
			err = c.entities.Set(ctx, next.key, next.payload)
		}
		if err == nil {
			c.Received.Add(1)
		} else if ctx.Err() == nil {
			c.refuse(err)
		}
		device.Sleep(ctx, actionGap)
	}
}
