// Ledseq plays LED shows that are written in Lua. Run "ledseq help" for its commands.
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
	exitFault = 1 // in a file or device
	exitUsage = 2
)

// usageError is wrong usage that only a verb can see.
type usageError struct{ error }

// errReported is a fault that has been printed already.
var errReported = errors.New("reported")

func main() { os.Exit(run()) }

func run() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT)
	defer stop()
	started := false
	root := &cobra.Command{
		Use: "ledseq", Short: "ledseq plays LED shows that are written in Lua.", Version: version(),
		Example: `  ledseq play                   the built-in demo, in this terminal
  ledseq play show.lua          a show, reloaded whenever it is saved
  ledseq check show.lua         its faults and frame rate, with no hardware`,
		SilenceErrors: true, SilenceUsage: true,
		PersistentPreRunE: func(*cobra.Command, []string) error {
			err := vec.CheckVariable()
			started = err == nil
			return err
		},
	}
	root.SetVersionTemplate("ledseq {{.Version}}\n")
	root.AddCommand(newCommand(), playCommand(), studioCommand(), runCommand(), ctlCommand(), renderCommand(), checkCommand(), benchCommand(), partsCommand(), identifyCommand(), doctorCommand())
	root.SetFlagErrorFunc(spellFlag)
	root.InitDefaultHelpCmd()
	if help, _, err := root.Find([]string{"help"}); err == nil { // by itself it takes an unknown verb for success
		help.Args = func(_ *cobra.Command, args []string) error {
			_, _, err := root.Find(args)
			return err
		}
	}
	command, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return 0
	case !started || errors.As(err, new(usageError)) || errors.As(err, new(loader.UsageError)):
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
