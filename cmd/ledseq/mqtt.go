package main

import (
	"path/filepath"
	"slices"
	"sync"

	"github.com/ledseq/ledseq/internal/play/mqtt"
	"github.com/ledseq/ledseq/internal/play/player"
)

// mqttLogin returns what the environment said of the broker when this was first called.
var mqttLogin = sync.OnceValue(mqtt.TakeLogin)

// addMQTT has the session join the broker of any rig that names one.
func (s *session) addMQTT(commands chan<- player.Command) {
	s.Poller = make(player.Poller)
	options := mqtt.Options{Commands: commands, Poller: s.Poller, Log: s.Display, Login: mqttLogin(), Version: version()}
	options.Folders = slices.Clone(s.Source.Allow)
	show, rig := s.Source.Paths()
	if s.Source.Show != "" { // the demo is in no folder
		options.Folders = append(options.Folders, filepath.Dir(show))
	}
	if s.Source.Rig != "" {
		options.Folders = append(options.Folders, filepath.Dir(rig))
	}
	s.addCompanion(mqtt.New(options))
}
