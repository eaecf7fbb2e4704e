package main

import (
	"cmp"
	"os"
	"regexp"
	"strings"

	"github.com/ledseq/ledseq/internal/ui/ctl"
	"github.com/ledseq/ledseq/internal/ui/studio"
	"github.com/spf13/cobra"
)

func ctlCommand() *cobra.Command {
	command := &cobra.Command{
		Use: "ctl COMMAND [VALUE...]", Short: "Control a studio, or a show that plays with --listen", DisableFlagParsing: true,
		Example: `  ledseq ctl status                  or with --json
  ledseq ctl go                      also next and back
  ledseq ctl cue finale              also trigger NAME
  ledseq ctl seek -5                 or 1:30; level and speed take 0.5 or +0.1
  ledseq ctl set glow=0.5
  ledseq ctl blackout off            on, off or toggle; also pause
  ledseq ctl loop 10 20              or off
  ledseq ctl mute wash 3             layers by name or place, or none; also solo`,
	}
	flags := command.Flags()
	at := flags.String("at", "", "the server's `ADDRESS` or URL (default: LEDSEQ_AT, else "+studio.DefaultAddress+")")
	token := flags.String("token", "", "the server's token, as `TEXT` (default: LEDSEQ_TOKEN)")
	asJSON := flags.Bool("json", false, "print the status as JSON, after any command")
	command.RunE = func(command *cobra.Command, args []string) error {
		if err := flags.Parse(hideSigns(args)); err != nil {
			return usageError{spellFlag(command, err)}
		} else if help, _ := flags.GetBool("help"); help {
			return command.Help()
		}
		words := flags.Args()
		for i := range words {
			words[i] = unhidden(words[i])
		}
		request, err := ctl.Parse(words)
		if err != nil {
			return usageError{err}
		}
		secret, err := chooseToken(unhidden(*token))
		if err != nil {
			return err
		}
		client, err := ctl.New(cmp.Or(unhidden(*at), os.Getenv("LEDSEQ_AT"), studio.DefaultAddress), secret)
		if err != nil {
			return usageError{err}
		}
		status, raw, err := client.Send(command.Context(), request)
		if err == nil && *asJSON {
			return printJSON(raw)
		} else if err == nil && request.IsStatus() {
			ctl.Write(os.Stdout, status)
		}
		return err
	}
	return command
}

// hideSigns keeps negative numbers from being read as flags, with a NUL, which no argument can hold.
func hideSigns(args []string) (hidden []string) {
	negative := regexp.MustCompile(`^-[0-9.]`)
	for _, arg := range args {
		hidden = append(hidden, negative.ReplaceAllString(arg, "\x00$0"))
	}
	return hidden
}

func unhidden(arg string) string { return strings.TrimPrefix(arg, "\x00") }
