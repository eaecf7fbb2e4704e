//go:build !linux

package inputs

import "github.com/ledseq/ledseq/internal/model/wiring"

func openPin(wiring.Contact) (pin, error) { return nil, errNoPin }
