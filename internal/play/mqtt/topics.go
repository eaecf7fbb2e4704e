package mqtt

import (
	"fmt"
	"strings"

	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/play/homeassistant"
)

// topics names a player's topics.
type topics struct{ homeassistant.Topics }

func (t topics) state() string   { return string(t.Topics) + "/state" }
func (t topics) meters() string  { return string(t.Topics) + "/meters" }
func (t topics) refused() string { return string(t.Topics) + "/refused" }
func (t topics) command() string { return string(t.Topics) + "/command" }

// instance is where players that have the same name learn of each other.
func (t topics) instance() string { return string(t.Topics) + "/instance" }

// readCommand parses a message to a command topic. path is what follows "command" in the topic: nothing, "/VERB", or for
// set and dim "/VERB/NAME". The payload has the rest of the command.
func readCommand(path, payload string) (command.Command, error) {
	payload = strings.TrimSpace(payload)
	verb, name, isNamed := strings.Cut(strings.TrimPrefix(path, "/"), "/")
	form := command.Forms[verb]
	var words []string
	switch {
	case path == "":
		words = command.Words(payload)
	case isNamed && command.TakesName(verb):
		words = []string{verb, name, payload}
	case isNamed:
		return command.Command{}, fmt.Errorf("nothing is at command%.80s; send the value as the payload of command/%.40s", path, verb)
	case form.Most == 0, verb == "tap" && payload != "off": // a button sends anything, such as the time
		words = []string{verb}
	case command.IsSwitch(verb):
		words = append([]string{verb}, command.Words(switchWord(payload))...)
	case form.Most == 1 && len(command.Words(payload)) > 1: // a name with spaces needs no quotes
		words = []string{verb, payload}
	default:
		words = append([]string{verb}, command.Words(payload)...)
	}
	c, problem := command.Read(words)
	if problem != nil {
		return c, problem
	}
	return c, nil
}

// switchWord turns the usual payloads of a switch into those that a command takes.
func switchWord(payload string) string {
	switch payload {
	case "1":
		return "on"
	case "0":
		return "off"
	}
	return strings.ToLower(payload)
}
