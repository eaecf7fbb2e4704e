package studio

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/text/spell"
)

const maxCommandBytes = 16 << 10

// valueKinds is a set of the kinds of JSON value that a command accepts. Every command that takes a value also
// accepts a string.
type valueKinds int

const (
	takesNothing valueKinds = 1 << iota
	takesNumber
	takesNegative
	takesBoolean
	takesList
)

// commands has, for each verb, the values that it accepts and the advice to give for any other.
var commands = map[string]struct {
	takes valueKinds
	cure  string
}{
	"go": {takesNothing, "leave it out"}, "next": {takesNothing, "leave it out"}, "back": {takesNothing, "leave it out"},
	"cue": {takesNumber, "give a cue's name"}, "trigger": {takesNumber, "give a trigger's name"},
	"seek":  {takesNumber, `give a time of 0 or more, or a change as text, such as "-5"`},
	"level": {takesNumber, `give a number from 0 to 1, or a change as text, such as "-0.1"`},
	"speed": {takesNumber, `give a number from 0.1 to 4, or a change as text, such as "-0.1"`},
	"pause": {takesBoolean, `give true, false or "toggle"`}, "lock": {takesBoolean, `give true, false or "toggle"`},
	"chase":    {takesBoolean, `give true, false or "toggle"`},
	"blackout": {takesBoolean | takesList, `give true, false or "toggle", or for a fade a list such as ["on", 3]`},
	"standby":  {takesNumber, `give a cue's name, or "" for the next in the list`},
	"dim":      {takesNumber | takesList, `give a fixture or group as "name", and a number from 0 to 1`},
	"set":      {takesNumber | takesNegative | takesBoolean, "give the param's new value"},
	"loop":     {takesList | takesBoolean, "give [from, to] or false"},
	"mute":     {takesList, "give a list of layers, such as [1, 3]"}, "solo": {takesList, "give a list of layers, such as [1, 3]"},

	"preset":      {takesNumber | takesList, `give a preset's name, or for a fade a list such as ["calm", 3]`},
	"save-preset": {takesNumber, "give a name for the preset"}, "delete-preset": {takesNumber, "give a preset's name"},

	"skip": {takesNothing, "leave it out"}, "previous": {takesNothing, "leave it out"},
	"stop": {takesNothing, "leave it out"}, "resume": {takesNothing, "leave it out"},
	"play":   {takesNumber, `give a file of the folder, such as "carol.fseq"`},
	"volume": {takesNumber, `give a number from 0 to 1, or a change as text, such as "-0.1"`},
	"tap":    {takesNothing | takesBoolean, `leave it out, on each beat, or give "off"`},
	"test":   {takesBoolean | takesList, `give a pattern such as "red", with any fixture or group as "name", or give "off"`},
}

// readCommand turns a request's body into the Value of a [player.Command]. It checks only the kind of the
// value, and the player checks the rest.
func readCommand(verb string, data []byte) (value string, err error) {
	command, known := commands[verb]
	if !known {
		return "", httpErrorf(http.StatusNotFound, "there is no command %.40q; %s", verb, spell.Cure(verb, slices.Sorted(maps.Keys(commands))))
	}
	body, err := decode[struct {
		Name  *string         `json:"name"`
		Value json.RawMessage `json:"value"`
	}](data, `{"value": 1}`)
	if err != nil {
		return "", err
	}
	value, ok := valueText(body.Value, command.takes)
	switch {
	case !ok && body.Value == nil:
		return "", httpErrorf(http.StatusBadRequest, "%s is given no value; %s", verb, command.cure)
	case !ok, verb == "play" && value == "":
		return "", httpErrorf(http.StatusBadRequest, "%s is given the value %.40s; %s", verb, body.Value, command.cure)
	case verb == "test" && body.Name != nil:
		return value + "," + *body.Name, nil
	case verb == "dim" && body.Name != nil:
	case verb != "set" && body.Name != nil:
		return "", httpErrorf(http.StatusBadRequest, `%s is given a "name"; only set, dim and test take one`, verb)
	case verb != "set":
		return value, nil
	case body.Name == nil || strings.Contains(*body.Name, "="):
		return "", httpErrorf(http.StatusBadRequest, `set needs a param's "name"; send JSON such as {"name": "glow", "value": 1}`)
	}
	return *body.Name + "=" + value, nil
}

// valueText returns a JSON value as a person would type it in a command, and whether it is of a kind that is
// accepted.
func valueText(value json.RawMessage, takes valueKinds) (text string, ok bool) {
	if value == nil || string(value) == "null" {
		return "", takes&takesNothing != 0
	}
	switch value[0] {
	case '"':
		err := json.Unmarshal(value, &text)
		return text, err == nil && takes != takesNothing && (text != "" || takes&takesBoolean == 0 || takes&takesNothing != 0)
	case 't', 'f':
		return string(value), takes&takesBoolean != 0
	case '[':
		var items []json.RawMessage
		if takes&takesList == 0 || json.Unmarshal(value, &items) != nil {
			return "", false
		} else if len(items) == 0 {
			return "none", true
		}
		texts := make([]string, len(items))
		for at, item := range items {
			texts[at], ok = valueText(item, takesNumber|takes&takesBoolean)
			if !ok || strings.Contains(texts[at], ",") {
				return "", false
			}
		}
		return strings.Join(texts, ","), true
	}
	n, err := strconv.ParseFloat(string(value), 64)
	if n == 0 {
		n = 0 // turns -0 into 0, since a command reads a value with a sign as a relative change
	}
	return strconv.FormatFloat(n, 'f', -1, 64), err == nil && takes&takesNumber != 0 && (n >= 0 || takes&takesNegative != 0)
}

func (s *Server) command(r *http.Request) (*Status, error) {
	verb := r.PathValue("command")
	data, err := readBody(r, maxCommandBytes)
	if err != nil {
		return nil, err
	}
	value, err := readCommand(verb, data)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(r.Context(), playerTimeout)
	defer cancel()
	now, err := s.remote.Do(ctx, verb, value)
	if errors.Is(err, player.ErrBusy) {
		return nil, err
	} else if err != nil {
		return nil, httpError{http.StatusBadRequest, err}
	}
	return s.status(now), nil
}
