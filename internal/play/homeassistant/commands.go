package homeassistant

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/internal/model/command"
)

// Set carries out a message to the entity with a key. The error is for one that is not understood.
// Only one goroutine may call it.
func (d *Device) Set(ctx context.Context, key string, payload []byte) error {
	for _, each := range scheduleButtons {
		if key == each.verb {
			d.Player.Do(ctx, command.Command{Verb: each.verb})
			return nil
		}
	}
	d.mutex.Lock()
	target, exists := d.catalogue[key]
	d.mutex.Unlock()
	if !exists {
		return fmt.Errorf("there is no entity %.80q", key)
	}
	value, err := d.valueFor(ctx, target, payload)
	if err != nil {
		return err
	}
	verb := kinds[target.Kind].verb
	if verb == "set" {
		value = target.Name + "=" + value
	}
	d.Player.Do(ctx, command.Command{Verb: verb, Value: value})
	return nil
}

// valueFor returns the value of a control's command, less the name of any param.
func (d *Device) valueFor(ctx context.Context, target control, payload []byte) (string, error) {
	switch target.Kind {
	case goKind, back:
		return "", nil
	case trigger, preset:
		return target.Name, nil
	case colourKind:
		return d.colourFor(ctx, target, payload)
	case cue, choice:
		at := slices.Index(labelsOf(target.Choices), string(payload))
		if at < 0 {
			return "", fmt.Errorf("%s has no option %.60q", target.key(), payload)
		}
		name := target.Choices[at]
		if target.Kind == choice && strings.TrimSpace(name) != name { // set would trim it, so it is chosen by its place
			return fmt.Sprintf("%g%%", 100*(float64(at)+0.5)/float64(len(target.Choices))), nil
		}
		return name, nil
	}
	return string(payload), nil
}
