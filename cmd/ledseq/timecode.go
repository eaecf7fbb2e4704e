package main

import (
	"errors"
	"os"

	"github.com/ledseq/ledseq/internal/play/capture"
	"github.com/ledseq/ledseq/internal/play/chase"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/spf13/cobra"
)

// timecodeFlags holds the flags about a rig's timecode.
type timecodeFlags struct {
	noChase bool
	ltc     []capture.Command // nil unless --ltc is given
}

func addTimecodeFlags(command *cobra.Command) *timecodeFlags {
	f := &timecodeFlags{}
	flags := command.Flags()
	flags.BoolVar(&f.noChase, "no-chase", false, "play without the rig's timecode, until the command 'chase on'")
	flags.Func("ltc", "capture the rig's LTC from `SOURCE`, a device or a command (default: LEDSEQ_LTC, else pw-record, arecord or ffmpeg)", func(line string) (err error) {
		f.ltc, err = capture.Parse(line)
		return err
	})
	return f
}

// addChaser has a session chase the timecode of any rig that names some.
func (f *timecodeFlags) addChaser(s *session, commands chan<- player.Command) error {
	ltc, err := f.ltcCommands()
	if err != nil {
		return err
	}
	s.NoChase = f.noChase
	s.addCompanion(chase.New(commands, s.Display, ltc))
	return nil
}

// ltcCommands returns what may capture LTC, or nil for the usual programs.
func (f *timecodeFlags) ltcCommands() ([]capture.Command, error) {
	line := os.Getenv("LEDSEQ_LTC")
	if f.ltc != nil || line == "" {
		return f.ltc, nil
	}
	commands, err := capture.Parse(line)
	if err != nil {
		return nil, usageError{errors.New("LEDSEQ_LTC: " + err.Error())}
	}
	return commands, nil
}
