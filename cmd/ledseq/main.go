// Ledseq plays LED shows that are written in Lua. Run "ledseq help" for its commands.
//
// Each verb has a file of its own name, which reads its flags and calls the packages that do the work. The
// files flags.go, live.go, microphone.go, mqtt.go, sound.go and terminal.go hold what several verbs share.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/ledseq/ledseq/internal/compute/vec"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/spf13/cobra"
)

// Exit statuses.
const (
	exitFault = 1 // something is wrong with a file or a device
	exitUsage = 2 // the command line is wrong
)

// usageError marks a mistake on the command line that is found only after the verb has begun to run. It exits
// with exitUsage.
type usageError struct{ error }

// errReported is returned by a verb that has printed its own faults. It exits with exitFault, and prints no
// more.
var errReported = errors.New("reported")

func main() { os.Exit(run()) }

// run runs the verb on the command line, prints any error, and returns the exit status.
func run() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT)
	defer stop()
	mqttLogin()            // takes the password out of the environment before any verb can start another program
	usageAccepted := false // an error that comes while this is false is about the command line
	root := &cobra.Command{
		Use: "ledseq", Short: "ledseq plays LED shows that are written in Lua.", Version: version(),
		Example: `  ledseq play                   the built-in demo, in this terminal
  ledseq play show.lua          a show, reloaded whenever it is saved
  ledseq check show.lua         its faults and frame rate, with no hardware`,
		SilenceErrors: true, SilenceUsage: true,
		PersistentPreRunE: func(*cobra.Command, []string) error {
			err := vec.CheckVariable()
			usageAccepted = err == nil
			return err
		},
	}
	root.SetVersionTemplate("ledseq {{.Version}}\n")
	root.AddCommand(newCommand(), playCommand(), studioCommand(), runCommand(), ctlCommand(), renderCommand(), checkCommand(), benchCommand(), partsCommand(), identifyCommand(), discoverCommand(), doctorCommand(), setupCommand())
	root.SetFlagErrorFunc(suggestFlag)
	root.InitDefaultHelpCmd()
	// Left to itself, cobra's help command succeeds when it is asked about an unknown verb.
	if help, _, err := root.Find([]string{"help"}); err == nil {
		help.Args = func(_ *cobra.Command, args []string) error {
			_, _, err := root.Find(args)
			return err
		}
	}
	root.SetArgs(joinMicrophoneValue(os.Args[1:]))
	command, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return 0
	case !usageAccepted || errors.As(err, new(usageError)) || errors.As(err, new(loader.UsageError)):
		fmt.Fprintf(os.Stderr, "ledseq: %s\nRun '%s --help' for examples.\n", fault.Printable(strings.Join(strings.Fields(err.Error()), " ")), command.CommandPath())
		return exitUsage
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(os.Stderr, "ledseq: interrupted")
	case !errors.Is(err, errReported):
		for _, each := range loader.Faults(err) {
			fmt.Fprintln(os.Stderr, fault.Printable(each.Error()))
			if crash := new(player.Crash); errors.As(each, &crash) {
				fmt.Fprintf(os.Stderr, "%s", crash.Stack)
			}
		}
	}
	return exitFault
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") && !strings.HasPrefix(info.Main.Version, "v0.0.0") {
		return info.Main.Version[1:]
	}
	return "0.1.0"
}

func printLine(line string) { fmt.Fprintln(os.Stderr, line) }

func printJSON[T any](report T) error {
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(report)
}
