package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/ledseq/ledseq/internal/compute/cores"
	"github.com/ledseq/ledseq/internal/format/audio"
	"github.com/ledseq/ledseq/internal/play/capture"
	"github.com/ledseq/ledseq/internal/play/desk"
	"github.com/ledseq/ledseq/internal/play/inputs"
	"github.com/ledseq/ledseq/internal/play/keyboard"
	"github.com/ledseq/ledseq/internal/play/memory"
	"github.com/ledseq/ledseq/internal/play/microphone"
	"github.com/ledseq/ledseq/internal/play/midiin"
	"github.com/ledseq/ledseq/internal/play/multisync"
	"github.com/ledseq/ledseq/internal/play/pixelinput"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/play/speaker"
	"github.com/ledseq/ledseq/internal/play/watchdog"
	"github.com/ledseq/ledseq/internal/ui/preview"
	"github.com/ledseq/ledseq/internal/ui/studio"
	"github.com/spf13/cobra"
)

// liveFlags holds the flags of every verb that plays in real time.
type liveFlags struct {
	server     *studio.Options
	followers  []string // the addresses of --lead; nil if this machine does not lead
	keyHelp    string   // names the keys, for a show with no cues
	microphone *microphoneFlag
	timecode   *timecodeFlags
	newSpeaker func(log, fault func(string)) (*speaker.Speaker, error)
}

// addLiveFlags adds those flags to a verb. address is the default of --listen. If that is "", the studio is
// served only when --listen is given.
func addLiveFlags(command *cobra.Command, address string) *liveFlags {
	l := &liveFlags{server: addServerFlags(command, address), keyHelp: keyboard.Help, newSpeaker: addSoundFlags(command)}
	l.microphone = addMicrophoneFlag(command, "let audio and the beat follow live sound; `SOURCE` is a device or a command (default: LEDSEQ_MICROPHONE, else pw-record, arecord or ffmpeg)")
	l.timecode = addTimecodeFlags(command)
	command.Flags().Func("lead", "keep MultiSync followers in step; `ADDRESS` is multicast, or hosts with commas between", func(text string) error {
		for each := range strings.SplitSeq(text, ",") {
			address, err := multisync.Address(strings.TrimSpace(each))
			if err != nil {
				return err
			}
			l.followers = append(l.followers, address)
		}
		return nil
	})
	return l
}

// session holds a player's options while they are put together, and the functions to call when the player
// stops. Those are called in reverse order.
type session struct {
	player.Options
	server  *studio.Server // nil if the studio is not served
	closers []func()
}

type closingCompanion interface {
	player.Companion
	Close()
}

func (s *session) onExit(closer func()) { s.closers = append(s.closers, closer) }

func (s *session) addCompanion(companion closingCompanion) {
	s.Companions = append(s.Companions, companion)
	s.onExit(companion.Close)
}

// prepareMicrophone has the session's shows follow a microphone, if one is wanted. That must be done before the studio takes
// their source. It returns a function that starts the capture, once the session has a display.
func (l *liveFlags) prepareMicrophone(s *session) (listen func()) {
	if !l.microphone.wanted {
		return func() {}
	}
	live := audio.NewLive(capture.Rate)
	s.Source.Microphone = live
	return func() {
		s.addCompanion(microphone.Start(microphone.Options{Commands: l.microphone.commands, Live: live, Log: s.Display.Log, Fault: s.Display.Fault}))
	}
}

// play runs a player with the terminal, its companions and, if there is an address, the studio. prepare, which
// may be nil, lets a verb add to the session before the player starts.
func (l *liveFlags) play(ctx context.Context, options player.Options, prepare func(*session) error) (err error) {
	signal.Ignore(syscall.SIGPIPE) // a closed log pipe must not kill the process with the LEDs still lit
	cores.AddSpare()
	memory.Manage()
	ctx, quit := context.WithCancel(ctx)
	defer quit()
	s := &session{Options: options}
	defer func() {
		for _, closer := range slices.Backward(s.closers) {
			closer()
		}
	}()
	listen := l.prepareMicrophone(s)
	var server *studio.Server
	if l.server.Address != "" {
		if server, err = openServer(&s.Options, l.server); err != nil {
			return err
		}
		// This runs after the terminal is restored, so its messages stay visible.
		s.onExit(func() { err = errors.Join(err, closeServer(server)) })
		if preview.Usable(os.Stderr) {
			printLine("the studio is at " + server.URL()) // before the preview takes over, so it stays in the scrollback
		}
	}
	code := printCode(server)
	commands := make(chan player.Command, 64)
	display, closeTerminal := openTerminal(commands, quit, l.keyHelp)
	s.onExit(closeTerminal)
	if screen, ok := display.(*preview.Screen); ok {
		screen.Invite(code)
	}
	s.Display = display
	s.Commands = commands
	if server != nil {
		s.server = server
		server.Serve(display.Fault)
		display.Log("the studio is at " + server.URL())
	}
	s.addCompanion(inputs.New(commands, display))
	s.addCompanion(midiin.New(commands, display)) // before the microphone, so that its tempo wins
	s.addCompanion(desk.New(commands, display))
	s.addCompanion(pixelinput.New(display))
	s.addMQTT(commands)
	sound, err := l.newSpeaker(display.Log, display.Fault)
	if err != nil {
		return err
	}
	s.addCompanion(sound)
	listen()
	if err := l.timecode.addChaser(s, commands); err != nil {
		return err
	}
	if prepare != nil {
		if err := prepare(s); err != nil {
			return err
		}
	}
	s.Aligned = l.followers != nil
	if s.Aligned { // the leader must come after every companion that moves the playhead
		s.addCompanion(multisync.Lead(multisync.Dial(l.followers, display.Fault)))
	}
	if watchdog.Wanted() {
		s.addCompanion(watchdog.Start())
	}
	return player.Play(ctx, s.Options)
}
