// Package microphone lets a player's shows follow live sound. It keeps one capture and one analysis for as long as the player
// runs, whatever shows come and go.
package microphone

import (
	"strings"

	"github.com/ledseq/ledseq/internal/format/audio"
	"github.com/ledseq/ledseq/internal/play/capture"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/output"
)

// Options say what to listen to.
type Options struct {
	Commands []capture.Command // nil for the usual ones
	// Live is given the sound, at [capture.Rate]. Shows read it through their settings.
	Live *audio.Live
	// These are called from any goroutine, and must not block.
	Log, Fault func(line string)
}

// Microphone is a [player.Companion] and a [player.TempoSource].
type Microphone struct {
	live    *audio.Live
	capture *capture.Capture
}

// Start starts to listen. The microphone must be closed.
func Start(options Options) *Microphone {
	return &Microphone{options.Live, capture.Start(capture.Options{
		Commands:  options.Commands,
		Setting:   "--microphone=",
		Otherwise: capture.NoMicrophone,
		Take:      func(block capture.Block) { options.Live.Add(block.Frames, block.End) },
		Works: func(command capture.Command) {
			options.Log("the microphone works, through " + fault.Printable(strings.Join(command, " ")))
		},
		Fails: func(problem string) {
			options.Fault("the microphone gives no sound, and the show plays on: " + problem)
		},
	})}
}

// Close ends the capture.
func (m *Microphone) Close() { m.capture.Close() }

// Accompany never moves the playhead.
func (*Microphone) Accompany(player.Moment) (ahead float64) { return 0 }

// Tempo returns the running tempo, whose BPM is 0 until one has been found.
func (m *Microphone) Tempo() player.LiveTempo {
	bpm, beat := m.live.Tempo()
	return player.LiveTempo{BPM: bpm, Beat: beat, Source: "microphone"}
}

// Trouble says why there is no sound, for the terminal's status line.
func (m *Microphone) Trouble() string {
	if problem := m.capture.Problem(); problem != "" {
		return "no microphone: " + problem
	}
	return ""
}

// Services reports on the capture.
func (m *Microphone) Services() []player.Service {
	service := player.Service{Name: "microphone", State: output.Working, Problem: m.capture.Problem()}
	if service.Problem != "" {
		service.State = output.Failing
	}
	return []player.Service{service}
}
