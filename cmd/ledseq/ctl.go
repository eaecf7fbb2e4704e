package main

import (
	"cmp"
	"context"
	"os"
	"regexp"
	"strings"

	"github.com/ledseq/ledseq/internal/tool/service"
	"github.com/ledseq/ledseq/internal/ui/ctl"
	"github.com/ledseq/ledseq/internal/ui/studio"
	"github.com/spf13/cobra"
)

func ctlCommand() *cobra.Command {
	command := &cobra.Command{
		Use: "ctl COMMAND [VALUE...]", Short: "Control a studio, or a show that plays with --listen", DisableFlagParsing: true,
		Example: `  ledseq ctl status                  or with --json
  ledseq ctl cues                    the list, with its notes
  ledseq ctl go                      also next and back
  ledseq ctl cue finale              also trigger NAME
  ledseq ctl standby finale          makes it the next; with no name, the list's order holds
  ledseq ctl dim pars 0.5            a fixture or group; or -0.1
  ledseq ctl seek -5                 or 1:30; level and speed take 0.5 or +0.1
  ledseq ctl set glow=0.5
  ledseq ctl preset calm 3           fades the params to it over 3 seconds
  ledseq ctl save-preset calm        also delete-preset NAME; presets lists them
  ledseq ctl blackout off            on, off or toggle; also pause, lock and chase
  ledseq ctl blackout on 3           over 3 seconds
  ledseq ctl loop 10 20              or off
  ledseq ctl mute wash 3             layers by name or place, or none; also solo
  ledseq ctl play carol.fseq         under run: now, once, and then the schedule again
  ledseq ctl skip                    the playlist's next show; also previous
  ledseq ctl stop                    dark and silent until the next slot, or until resume
  ledseq ctl volume 0.5              or +0.1
  ledseq ctl tap                     on each beat, to set the tempo; or tap off
  ledseq ctl test count arch         red, green, blue, white, cycle, count, ends, or off`,
	}
	flags := command.Flags()
	at := flags.String("at", "", "the server's `ADDRESS` or URL (default: LEDSEQ_AT, else "+studio.DefaultAddress+")")
	token := flags.String("token", "", "the server's token, as `TEXT` (default: LEDSEQ_TOKEN)")
	asJSON := flags.Bool("json", false, "print JSON: the list for cues and presets, and the status after any other command")
	command.RunE = func(command *cobra.Command, args []string) error {
		if err := flags.Parse(escapeNegatives(args)); err != nil {
			return usageError{suggestFlag(command, err)}
		} else if help, _ := flags.GetBool("help"); help {
			return command.Help()
		}
		words := flags.Args()
		for i := range words {
			words[i] = unescape(words[i])
		}
		request, err := ctl.Parse(words)
		if err != nil {
			return usageError{err}
		}
		client, err := newClient(unescape(*at), unescape(*token))
		if err != nil {
			return usageError{err}
		}
		status, raw, err := client.Send(command.Context(), request)
		switch {
		case err != nil:
			return err
		case request.IsCues():
			return printCues(command.Context(), client, status, *asJSON)
		case request.IsPresets():
			return printPresets(command.Context(), client, *asJSON)
		case *asJSON:
			return printJSON(raw)
		case request.IsStatus():
			ctl.Write(os.Stdout, status)
		case request.IsRecall():
			ctl.WriteSkipped(os.Stderr, status)
		}
		return nil
	}
	return command
}

// newClient returns a client of the server that the flags or the environment name. If they name no address and no token, root
// gets those of the installed service, once that has been set up.
func newClient(at, token string) (ctl.Client, error) {
	token, err := chooseToken(token)
	if err != nil {
		return ctl.Client{}, err
	}
	at = cmp.Or(at, os.Getenv("LEDSEQ_AT"))
	if access, err := service.ReadAccess("/"); err == nil && at == "" && token == "" {
		return ctl.New(access.LocalAddress(), access.Token)
	}
	return ctl.New(cmp.Or(at, studio.DefaultAddress), token)
}

func printCues(ctx context.Context, client ctl.Client, status *studio.Status, asJSON bool) error {
	list, err := client.Cues(ctx)
	if err != nil {
		return err
	} else if asJSON {
		return printJSON(list)
	}
	return list.Write(os.Stdout, status)
}

func printPresets(ctx context.Context, client ctl.Client, asJSON bool) error {
	list, err := client.Presets(ctx)
	if err != nil {
		return err
	} else if asJSON {
		return printJSON(list)
	}
	return list.Write(os.Stdout)
}

// escapeNegatives puts a NUL before each negative number, so that it is not parsed as a flag. A real argument
// can never contain a NUL. unescape takes it off again.
func escapeNegatives(args []string) (escaped []string) {
	negative := regexp.MustCompile(`^-[0-9.]`)
	for _, arg := range args {
		escaped = append(escaped, negative.ReplaceAllString(arg, "\x00$0"))
	}
	return escaped
}

func unescape(arg string) string { return strings.TrimPrefix(arg, "\x00") }
