// Package keyboard turns the keys of a terminal into the player's commands.
package keyboard

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/ledseq/ledseq/internal/play/player"
	"golang.org/x/term"
)

// Help names the keys, in one line of an 80-column terminal. CueHelp does so for a show with cues, and
// RunHelp for one that is run unattended.
const (
	Help    = "space GO  p pause  ←→ seek  ↑↓ level  b blackout  1-9 trigger  : command  q quit"
	CueHelp = "space GO  [ ] cue  j k standby  b f blackout  l lock  p pause  : command  q quit"
	RunHelp = "< > show  s stop  r resume  ↑↓ level  ( ) volume  t test  : command  q quit"
)

const (
	escape = "\x1b"
	// escapeTime is how long an ESC waits for the rest of a sequence, before it counts as the Esc key.
	escapeTime = 100 * time.Millisecond
	// singleKeys are those that act only once when they are held.
	singleKeys = " fl<>"
)

// Display shows what the keyboard has to say. No method may block.
type Display interface {
	Log(line string)
	Fault(line string)
	// Prompt shows the command line as it is typed, and is given "" when that closes.
	Prompt(line string)
	// Pressed is told of every key.
	Pressed()
}

// keyCommands maps the bytes of a key to its command. The escape sequences are the arrows, plain and with
// Shift.
var keyCommands = map[string]player.Command{
	" ": {Verb: "go"}, "p": {Verb: "pause", Value: "toggle"}, "b": {Verb: "blackout", Value: "toggle"},
	"[": {Verb: "back"}, "]": {Verb: "next"}, "0": {Verb: "seek", Value: "0"},
	"\x1b[D": {Verb: "seek", Value: "-5"}, "\x1b[C": {Verb: "seek", Value: "+5"},
	"\x1b[1;2D": {Verb: "seek", Value: "-30"}, "\x1b[1;2C": {Verb: "seek", Value: "+30"},
	"\x1b[A": {Verb: "level", Value: "+0.05"}, "\x1b[B": {Verb: "level", Value: "-0.05"},
	"+": {Verb: "level", Value: "+0.05"}, "=": {Verb: "level", Value: "+0.05"}, "-": {Verb: "level", Value: "-0.05"},
	"j": {Verb: "standby-step", Value: "+1"}, "k": {Verb: "standby-step", Value: "-1"},
	"l": {Verb: "lock", Value: "toggle"}, "f": {Verb: "blackout", Value: "toggle,3"},
	">": {Verb: "skip"}, "<": {Verb: "previous"}, "s": {Verb: "stop"}, "r": {Verb: "resume"},
	")": {Verb: "volume", Value: "+0.05"}, "(": {Verb: "volume", Value: "-0.05"},
	"m": {Verb: "tap"}, "n": {Verb: "tap", Value: "off"}, "c": {Verb: "chase", Value: "toggle"},
}

// keyLines maps each key that opens the command line to the text that the line starts with.
var keyLines = map[string]string{linePrompt: linePrompt, "t": linePrompt + "test ", "o": linePrompt + "play "}

// Usable reports whether a file is a terminal, with this process in its foreground.
func Usable(terminal *os.File) bool {
	return term.IsTerminal(int(terminal.Fd())) && inForeground(int(terminal.Fd()))
}

// Listen puts a [Usable] terminal in raw mode, and sends the commands of its keys to a channel. restore puts
// the terminal back as it was. quit is called for q and Ctrl-C.
func Listen(terminal *os.File, to chan<- player.Command, quit func(), display Display) (restore func()) {
	fd := int(terminal.Fd())
	before, err := term.MakeRaw(fd)
	if err != nil {
		display.Fault("the keys cannot be read: " + err.Error())
		return func() {}
	}
	restore = sync.OnceFunc(func() { _ = term.Restore(fd, before) }) // a terminal that has gone needs no restoring
	go listen(terminal, to, quit, display, restore)
	return restore
}

// listen reads keys until that fails or panics. It then restores the terminal, which makes Ctrl-C a signal
// again.
func listen(keys io.Reader, to chan<- player.Command, quit func(), display Display, restore func()) {
	defer func() {
		restore()
		if cause := recover(); cause != nil {
			display.Fault(fmt.Sprint("a fault in ledseq stopped the keys, and the show plays on until Ctrl-C: ", cause))
		}
	}()
	read(keys, to, quit, display)
}

// reader turns keys into commands.
type reader struct {
	to      chan<- player.Command
	quit    func()
	display Display

	mutex   sync.Mutex // timers use what is below too
	pending string     // the start of a key
	line    string     // the command line, with its prompt; "" while it is closed
	repeats repeatFilter
}

// read turns keys into commands until the reader fails.
func read(keys io.Reader, to chan<- player.Command, quit func(), display Display) {
	r := &reader{to: to, quit: quit, display: display}
	r.repeats.after = r.after
	buffer := make([]byte, 256)
	for {
		count, err := keys.Read(buffer)
		r.take(string(buffer[:count]))
		if err != nil {
			return
		}
	}
}

// take acts on each key that some bytes complete.
func (r *reader) take(typed string) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if typed != "" {
		r.display.Pressed()
	}
	r.pending += typed
	for size := keyLength(r.pending); size > 0; size = keyLength(r.pending) {
		// Some terminals start an arrow key with ESC O in place of ESC [.
		r.press(strings.Replace(r.pending[:size], "\x1bO", "\x1b[", 1))
		r.pending = r.pending[size:]
	}
	if r.pending == escape && r.line != "" {
		r.after(escapeTime, func() {
			if r.pending == escape {
				r.pending = ""
				r.press(escape)
			}
		})
	}
}

func (r *reader) press(key string) {
	if key == "\x03" || key == "\x1c" { // Ctrl-C or Ctrl-\
		r.quit()
		return
	} else if r.line != "" {
		r.edit(key)
		return
	}
	if len(key) == 1 {
		key = strings.ToLower(key)
	}
	command, known := keyCommands[key]
	if strings.Contains(singleKeys, key) {
		r.repeats.press(key, func() { r.send(command) })
		return
	}
	r.repeats.interrupt()
	switch {
	case known:
		r.send(command)
	case len(key) == 1 && key >= "1" && key <= "9":
		r.send(player.Command{Verb: "trigger-number", Value: key})
	case keyLines[key] != "":
		r.setLine(keyLines[key])
	case key == "q":
		r.quit()
	}
}

// send drops a command if the player is not ready for it, so that it never blocks and Ctrl-C always gets through.
func (r *reader) send(command player.Command) {
	select {
	case r.to <- command:
	default:
	}
}

// after calls a function later, between two keys.
func (r *reader) after(delay time.Duration, call func()) {
	time.AfterFunc(delay, func() {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		call()
	})
}

// keyLength returns how many bytes the first key in text takes, or 0 if that key is not complete yet. An escape
// sequence ends with a byte from @ up, or just before a control character.
func keyLength(text string) int {
	if !strings.HasPrefix(text, "\x1b") || len(text) > 1 && text[1] != '[' && text[1] != 'O' {
		return min(len(text), 1)
	}
	for at := 2; at < len(text); at++ {
		if text[at] < ' ' {
			return at
		} else if text[at] >= '@' {
			return at + 1
		}
	}
	return 0
}
