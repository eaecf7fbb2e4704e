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

const mostCommandBytes = 16 << 10

// kinds is the JSON values that a command takes, beside text.
type kinds int

const (
	nothing kinds = 1 << iota
	number
	negative
	boolean
	list
)

var commands = map[string]struct {
	takes kinds
	cure  string
}{
	"go": {nothing, "leave it out"}, "next": {nothing, "leave it out"}, "back": {nothing, "leave it out"},
	"cue": {number, "give a cue's name"}, "trigger": {number, "give a trigger's name"},
	"seek":  {number, `give a time of 0 or more, or a change as text, such as "-5"`},
	"level": {number, `give a number from 0 to 1, or a change as text, such as "-0.1"`},
	"speed": {number, `give a number from 0.1 to 4, or a change as text, such as "-0.1"`},
	"pause": {boolean, `give true, false or "toggle"`}, "blackout": {boolean, `give true, false or "toggle"`},
	"set":  {number | negative | boolean, "give the param's new value"},
	"loop": {list | boolean, "give [from, to] or false"},
	"mute": {list, "give a list of layers, such as [1, 3]"}, "solo": {list, "give a list of layers, such as [1, 3]"},
}

// readCommand turns a body into the value of a [player.Command], which judges it further.
func readCommand(verb string, data []byte) (value string, err error) {
	command, known := commands[verb]
	if !known {
		return "", refusalf(http.StatusNotFound, "there is no command %.40q; %s", verb, spell.Cure(verb, slices.Sorted(maps.Keys(commands))))
	}
	body, err := decode[struct {
		Name  *string         `json:"name"`
		Value json.RawMessage `json:"value"`
	}](data, `{"value": 1}`)
	if err != nil {
		return "", err
	}
	value, ok := spelt(body.Value, command.takes)
	switch {
	case !ok && body.Value == nil:
		return "", refusalf(http.StatusBadRequest, "%s is given no value; %s", verb, command.cure)
	case !ok:
		return "", refusalf(http.StatusBadRequest, "%s is given the value %.40s; %s", verb, body.Value, command.cure)
	case verb != "set" && body.Name != nil:
		return "", refusalf(http.StatusBadRequest, `%s is given a "name"; only set takes one`, verb)
	case verb != "set":
		return value, nil
	case body.Name == nil || strings.Contains(*body.Name, "="):
		return "", refusalf(http.StatusBadRequest, `set needs a param's "name"; send JSON such as {"name": "glow", "value": 1}`)
	}
	return *body.Name + "=" + value, nil
}

// spelt returns a JSON value as a person would type it, if it is of a kind that is taken.
func spelt(value json.RawMessage, takes kinds) (text string, ok bool) {
	if value == nil || string(value) == "null" {
		return "", takes == nothing
	}
	switch value[0] {
	case '"':
		err := json.Unmarshal(value, &text)
		return text, err == nil && takes != nothing && (text != "" || takes != boolean)
	case 't', 'f':
		return string(value), takes&boolean != 0
	case '[':
		var items []json.RawMessage
		if takes&list == 0 || json.Unmarshal(value, &items) != nil {
			return "", false
		} else if len(items) == 0 {
			return "none", true
		}
		texts := make([]string, len(items))
		for at, item := range items {
			texts[at], ok = spelt(item, number)
			if !ok || strings.Contains(texts[at], ",") {
				return "", false
			}
		}
		return strings.Join(texts, ","), true
	}
	n, err := strconv.ParseFloat(string(value), 64)
	if n == 0 {
		n = 0 // a sign would make -0 a change
	}
	return strconv.FormatFloat(n, 'f', -1, 64), err == nil && takes&number != 0 && (n >= 0 || takes&negative != 0)
}

func (s *Server) command(r *http.Request) (*Status, error) {
	verb := r.PathValue("command")
	data, err := readBody(r, mostCommandBytes)
	if err != nil {
		return nil, err
	}
	value, err := readCommand(verb, data)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(r.Context(), playerTime)
	defer cancel()
	now, err := s.remote.Do(ctx, verb, value)
	if errors.Is(err, player.ErrBusy) {
		return nil, err
	} else if err != nil {
		return nil, refusal{http.StatusBadRequest, err}
	}
	return s.status(now), nil
}
