package main

import (
	"context"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/ledseq/ledseq/internal/play/inputs"
	"github.com/ledseq/ledseq/internal/play/multisync"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/play/speaker"
	"github.com/ledseq/ledseq/internal/play/watchdog"
	"github.com/ledseq/ledseq/internal/ui/preview"
	"github.com/ledseq/ledseq/internal/ui/studio"
	"github.com/spf13/cobra"
)

// live is the flags of every verb that plays in real time.
type live struct {
	serving *studio.Options
	lead    []string
	sound   func(log, fault func(string)) (*speaker.Speaker, error)
}

// addLive adds them. With no address, the studio is served only if it is asked for.
func addLive(command *cobra.Command, address string) *live {
	l := &live{serving: addServing(command, address), sound: addSound(command)}
	command.Flags().Func("lead", "keep MultiSync followers in step; `ADDRESS` is multicast, or hosts with commas between", func(text string) error {
		for each := range strings.SplitSeq(text, ",") {
			address, err := multisync.Address(strings.TrimSpace(each))
			if err != nil {
				return err
			}
			l.lead = append(l.lead, address)
		}
		return nil
	})
	return l
}

// session is a player's options, and what must be closed after it.
type session struct {
	player.Options
	closers []func()
}

type closingCompanion interface {
	player.Companion
	Close()
}

func (s *session) onExit(closer func()) { s.closers = append(s.closers, closer) }

func (s *session) add(companion closingCompanion) {
	s.Companions = append(s.Companions, companion)
	s.onExit(companion.Close)
}

// play gives a player the terminal, its companions and, if there is an address, the studio. prepare may be nil.
func (l *live) play(ctx context.Context, options player.Options, prepare func(*session) error) (err error) {
	signal.Ignore(syscall.SIGPIPE) // a log that nobody reads is no reason to stop, with the LEDs lit
	ctx, quit := context.WithCancel(ctx)
	defer quit()
	s := &session{Options: options}
	defer func() {
		for _, closer := range slices.Backward(s.closers) {
			closer()
		}
	}()
	var server *studio.Server
	if l.serving.Address != "" {
		if server, err = listen(&s.Options, l.serving); err != nil {
			return err
		}
		s.onExit(func() { closeServer(server) }) // once the terminal is back, so that what it says stays
		if preview.Usable(os.Stderr) {
			printLine("the studio is at " + server.URL()) // where it can be scrolled back to
		}
	}
	commands := make(chan player.Command, 64)
	display, closeTerminal := openTerminal(commands, quit)
	s.onExit(closeTerminal)
	s.Display, s.Commands = display, commands
	if server != nil {
		server.Serve(display.Fault)
		display.Log("the studio is at " + server.URL())
	}
	s.add(inputs.New(commands, display))
	sound, err := l.sound(display.Log, display.Fault)
	if err != nil {
		return err
	}
	s.add(sound)
	if prepare != nil {
		if err := prepare(s); err != nil {
			return err
		}
	}
	s.Aligned = l.lead != nil
	if s.Aligned { // after any companion that moves the playhead
		s.add(multisync.Lead(multisync.Dial(l.lead, display.Fault)))
	}
	if watchdog.Wanted() {
		s.add(watchdog.Start())
	}
	return player.Play(ctx, s.Options)
}
