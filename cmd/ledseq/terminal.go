package main

import (
	"bytes"
	"io"
	"os"

	"github.com/ledseq/ledseq/internal/play/keyboard"
	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/ui/preview"
	"golang.org/x/term"
)

// openTerminal shows as much, and takes as many keys, as standard error and input allow.
func openTerminal(commands chan<- player.Command, quit func()) (display player.Display, closeAll func()) {
	help := ""
	log := io.Writer(os.Stderr)
	if term.IsTerminal(int(os.Stderr.Fd())) && keyboard.Usable(os.Stdin) {
		help = keyboard.Help
		log = rawLines{os.Stderr}
	}
	listen := func(display player.Display) (restore func()) {
		if help == "" {
			return func() {}
		}
		return keyboard.Listen(os.Stdin, commands, quit, display.Fault)
	}
	if preview.Usable(os.Stderr) {
		screen := preview.NewScreen(os.Stderr, help)
		restore := listen(screen)
		return screen, func() { restore(); screen.Close() }
	}
	lines := preview.NewLines(log)
	restore := listen(lines)
	return lines, func() { lines.Close(); restore() }
}

// rawLines ends lines as a terminal in raw mode needs.
type rawLines struct{ io.Writer }

func (w rawLines) Write(text []byte) (int, error) {
	_, err := w.Writer.Write(bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n")))
	return len(text), err
}
