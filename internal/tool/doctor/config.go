package doctor

import (
	"path"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/internal/text/fault"
)

const (
	longestLine = 98 // the firmware ignores the rest of a line
	mostFiles   = 32 // ends includes that go round in a circle
)

// truth is whether a line of config.txt applies. Some filters depend on what no file shows.
type truth int

const (
	no truth = iota
	maybe
	yes
)

func truthOf(is bool) truth {
	if is {
		return yes
	}
	return no
}

// setting is one line's key and value. Each parameter of a dtparam is one too, as "dtparam spi".
type setting struct {
	fault.Pos
	key, value string
	applies    truth
}

// config is config.txt and its includes, in the order that the firmware reads them.
type config struct {
	found    bool
	settings []setting
}

type configParser struct {
	config
	board   board
	folder  string
	read    func(name string) (string, bool)
	files   int
	filters map[string]truth // one replaces another of its kind, and the kinds combine
}

func parseConfig(name string, b board, read func(name string) (string, bool)) config {
	p := configParser{board: b, folder: path.Dir(name), read: read, filters: map[string]truth{}}
	p.found = p.file(name)
	return p.config
}

func (p *configParser) file(name string) bool {
	p.files++
	if p.files > mostFiles {
		return false
	}
	text, ok := p.read(name)
	for at, line := range strings.Split(text, "\n") {
		line, _, _ = strings.Cut(line[:min(len(line), longestLine)], "#")
		p.line(fault.Pos{File: name, Line: at + 1}, strings.TrimSpace(line))
	}
	return ok
}

func (p *configParser) line(pos fault.Pos, line string) {
	if filter, _, closed := strings.Cut(line, "]"); closed && strings.HasPrefix(filter, "[") {
		filter = strings.ToLower(filter[1:])
		if filter == "all" {
			clear(p.filters)
		} else {
			kind, sees := p.board.sees(filter)
			p.filters[kind] = sees
		}
		return
	}
	applies := yes
	for _, sees := range p.filters {
		applies = min(applies, sees)
	}
	key, value, assigns := strings.Cut(line, "=") // a space before the = is part of the key, which then means nothing
	switch words := strings.Fields(line); {
	case len(words) == 2 && words[0] == "include" && applies != no:
		p.file(path.Join(p.folder, words[1]))
	case assigns && key == "dtparam":
		for param := range strings.SplitSeq(value, ",") {
			name, state, given := strings.Cut(param, "=")
			if !given {
				state = "on"
			}
			p.settings = append(p.settings, setting{pos, "dtparam " + name, state, applies})
		}
	case assigns:
		p.settings = append(p.settings, setting{pos, key, value, applies})
	}
}

// last returns the setting of a key that wins, among those that are at least so sure to apply.
func (c config) last(key string, sure truth) setting {
	for _, s := range slices.Backward(c.settings) {
		if s.key == key && s.applies >= sure {
			return s
		}
	}
	return setting{}
}

// on returns the setting that wins, and whether it switches the key on.
func (c config) on(key string, sure truth) (setting, bool) {
	s := c.last(key, sure)
	return s, slices.Contains([]string{"on", "1", "true", "yes", "y", "okay"}, s.value)
}
