package main

import (
	"errors"
	"os"
	"strings"

	"github.com/ledseq/ledseq/internal/tool/scaffold"
	"github.com/spf13/cobra"
)

func newCommand() *cobra.Command {
	return &cobra.Command{
		Use: "new NAME", Short: "Make a folder with a show, a rig and help for your editor",
		Example: `  ledseq new porch   a folder to start from
  ledseq new .       in a show's folder: only refresh its annotations`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 || args[0] == "" || strings.HasSuffix(strings.ToLower(args[0]), ".lua") {
				return errors.New("new takes the name of one folder, as in 'ledseq new porch'")
			}
			return nil
		},
		RunE: func(_ *cobra.Command, args []string) error { return scaffold.New(args[0], os.Stderr) },
	}
}
