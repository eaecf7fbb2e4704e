package homeassistant

import (
	"context"
	"testing"

	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/play/player"
)

// Package mqtt tests the device and its light on a real player.

func TestNumberSettings(t *testing.T) {
	for _, want := range []numberSettings{
		{0, 1, 0.01, "slider"}, {0.1, 1.1, 0.01, "slider"}, {0.1, 4, 0.01, "slider"}, {0, 360, 1, "slider"}, {2000, 6500, 10, "slider"},
		{0, 0.05, 0.001, "slider"}, {0, 1e-4, 0.001, "box"}, {0, 5e-324, 0.001, "box"}, {-1e15, 1e15, 1e13, "slider"},
	} {
		if got := numberSettingsFor(want.Min, want.Max); *got != want {
			t.Errorf("got %v, want %v", *got, want)
		}
	}
}

func FuzzLightCommand(f *testing.F) {
	f.Add([]byte(`{"state":"ON","brightness":128,"transition":2.5,"effect":"fire","color":{"r":1,"g":2,"b":3}}`))
	f.Add([]byte(`{"brightness":-1}`))
	f.Fuzz(func(t *testing.T, payload []byte) {
		c, err := readLightCommand(payload)
		if err == nil && (c.State != "ON" && c.State != "OFF" || c.Brightness != nil && (*c.Brightness < 0 || *c.Brightness > 255)) {
			t.Errorf("it accepted %s", payload)
		}
	})
}

type idlePlayer struct{}

func (idlePlayer) Poll(context.Context) (*player.Snapshot, error) { return nil, player.ErrBusy }
func (idlePlayer) Do(context.Context, command.Command) bool       { return false }
func (idlePlayer) Allows(string) bool                             { return true }

func FuzzReadBack(f *testing.F) {
	f.Add([]byte(`{"components":{"number_a":{"platform":"number","ledseq":{"kind":"number","name":"a","min":-1e308,"max":1e308,"shows":["a"]}}}}`))
	f.Add([]byte(`{"components":{"cue":{"platform":"select","ledseq":{"kind":"cue","choices":["",""]}}}}`))
	f.Fuzz(func(t *testing.T, payload []byte) {
		d := NewDevice(Options{Player: idlePlayer{}}, nil)
		_ = d.ReadBack(payload)
		for key, each := range d.catalogue {
			if !keyPattern.MatchString(key) || encode(d.controlEntity(each)) == "" {
				t.Errorf("it kept %q as %+v", key, each)
			}
		}
	})
}
