package speaker

import (
	"bytes"
	"context"
	"errors"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode"
)

// Silent is the sink command that plays nothing.
const Silent = "none"

// Command is a sink's program and its arguments.
type Command []string

// ParseCommand splits a line at spaces. Either kind of quote keeps words together, and nothing else is special.
func ParseCommand(line string) (words Command, err error) {
	var quote rune  // the one that is open, or 0
	within := false // a word
	for _, r := range line {
		if quote == 0 && unicode.IsSpace(r) {
			within = false
			continue
		} else if !within {
			words = append(words, "")
			within = true
		}
		switch {
		case quote != 0 && r == quote:
			quote = 0
		case quote == 0 && (r == '"' || r == '\''):
			quote = r
		case quote == 0 && strings.ContainsRune("|<>", r):
			return nil, errors.New("no shell runs the command, so |, < and > do nothing; put them in a script, or in quotes")
		default:
			words[len(words)-1] += string(r)
		}
	}
	if quote != 0 {
		return nil, errors.New("a quote is not closed")
	} else if len(words) == 0 || words[0] == "" {
		return nil, errors.New(`give a command such as aplay or "aplay -D plughw:1", or none`)
	}
	return words, nil
}

// usualSinks are tried in this order if none is given.
var usualSinks = []Command{{"pw-play"}, {"aplay"}, {"ffplay"}}

func (c Command) name() string { return strings.TrimSuffix(filepath.Base(c[0]), ".exe") }

// reports says whether the program prints the time that is being heard.
func (c Command) reports() bool { return c.name() == "ffplay" }

// arguments returns those given, with a known program's tuning before them, which they may override, and the
// stream's format after. help returns what the program prints when it is run with some arguments.
func (c Command) arguments(help func(args ...string) string) []string {
	var tuning, format string
	switch c.name() {
	case "aplay":
		tuning = "-q --buffer-time 100000"
		format = "-t raw -f S16_LE -r 48000 -c 2"
	case "pw-play":
		tuning = "--latency 50ms"
		format = "--format s16 --rate 48000 --channels 2"
		if strings.Contains(help("--help"), "--raw") { // versions that have it need it
			format += " --raw"
		}
	case "ffplay":
		tuning = "-nodisp -loglevel warning -probesize 32"
		format = "-autoexit -stats -f s16le -sample_rate 48000"
		if strings.Contains(help("-h", "demuxer=s16le"), "-ch_layout") {
			format += " -ch_layout stereo"
		} else {
			format += " -channels 2"
		}
	default:
		return c[1:]
	}
	if !slices.ContainsFunc(c, func(word string) bool { return word == "-" || strings.HasPrefix(word, "pipe:") }) {
		format += " -"
	}
	return slices.Concat(strings.Fields(tuning), c[1:], strings.Fields(format))
}

func (c Command) help(ctx context.Context, args []string) string {
	ctx, cancel := context.WithTimeout(ctx, startTime)
	defer cancel()
	var text bytes.Buffer
	asked := exec.CommandContext(ctx, c[0], args...)
	asked.Stdout = &text
	asked.Stderr = &text
	asked.WaitDelay = time.Second
	_ = asked.Run() // a program that cannot run says so when it is started in earnest
	return text.String()
}
