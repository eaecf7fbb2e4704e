package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/schedule"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/internal/tool/doctor"
	"github.com/ledseq/ledseq/script"
	"github.com/spf13/cobra"
)

func doctorCommand() *cobra.Command {
	command := &cobra.Command{
		Use: "doctor [RIG, SHOW or SCHEDULE]", Short: "Check this Raspberry Pi against a rig, and print each cure", Args: oneFile(true),
		Example: `  ledseq doctor           bus 0, with no rig
  ledseq doctor rig.lua
  ledseq doctor show.lua  the rig beside it
  ledseq doctor schedule.lua`,
	}
	asJSON := command.Flags().Bool("json", false, "report in JSON")
	root := command.Flags().String("root", "/", "read the system's files from this `FOLDER`")
	microphone := addMicrophoneFlag(command, "fail if live sound could not be captured, from any device or from this `SOURCE`")
	command.RunE = func(command *cobra.Command, args []string) (err error) {
		if info, err := os.Stat(*root); err != nil || !info.IsDir() {
			return usageError{fmt.Errorf("--root is %q, which is no folder", *root)}
		}
		var rig *loader.Stage
		if len(args) > 0 {
			rig, err = loadRigFor(command, args[0])
		}
		report := doctor.Examine(os.DirFS(*root), rig, err, doctor.Microphone{Wanted: microphone.wanted, Commands: microphone.commands}, mqttLogin())
		if *asJSON {
			if err := printJSON(report); err != nil {
				return err
			}
		} else {
			report.WriteText(os.Stdout)
		}
		if !report.OK {
			return errReported
		}
		return nil
	}
	return command
}

// loadRigFor loads a rig file, or the rig of a show or schedule. It returns nil if the show or schedule has no
// rig file.
func loadRigFor(command *cobra.Command, file string) (*loader.Stage, error) {
	if _, err := os.Stat(file); os.IsNotExist(err) {
		return nil, fault.New(fault.Pos{File: file}, "there is no such file", "name a rig, a show or a schedule")
	}
	source := loader.Source{Show: file}
	if filepath.Base(file) == "rig.lua" || script.IsRig(file) {
		source.Rig = file
	}
	source.Context = command.Context()
	source.Print = printLine
	if path, ok := schedule.Find(file); ok {
		var err error
		source.Rig, err = schedule.OnlyRig(path, source.Options)
		if source.Rig == "" {
			return nil, err
		}
	}
	rig, err := source.LoadRig()
	if err != nil || rig.RigPath == "" {
		return nil, err
	}
	return rig, nil
}
