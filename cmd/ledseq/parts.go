package main

import (
	"fmt"
	"os"

	"github.com/ledseq/ledseq/internal/text/spell"
	"github.com/ledseq/ledseq/internal/tool/inspect"
	"github.com/ledseq/ledseq/parts"
	"github.com/spf13/cobra"
)

func partsCommand() *cobra.Command {
	return &cobra.Command{
		Use: "parts [NAME]", Short: "List the LEDs that a rig can name, and what is uncertain about each", Args: cobra.MaximumNArgs(1),
		Example: "  ledseq parts\n  ledseq parts NOM68S72IC",
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return inspect.WriteParts(os.Stdout, parts.All())
			}
			part, ok := parts.Lookup(args[0])
			if !ok {
				return usageError{fmt.Errorf("there is no part %q; %s", args[0], spell.Cure(args[0], parts.Names()))}
			}
			return inspect.WriteParts(os.Stdout, []*parts.Part{part})
		},
	}
}
