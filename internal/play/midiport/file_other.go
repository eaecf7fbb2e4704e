//go:build !linux

package midiport

import (
	"errors"
	"os"
)

var errUnsupported = errors.New("MIDI needs Linux; on this system, have another program turn it into OSC")

func open(Input) (*os.File, error) { return nil, errUnsupported }

func read(*os.File, []byte) (int, error) { return 0, errUnsupported }
