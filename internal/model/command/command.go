// Package command reads the player's commands as people write them, before there is a show to judge them by.
package command

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/internal/text/spell"
	"github.com/ledseq/ledseq/internal/text/timefmt"
)

// Command is a verb and its value, as the player takes them.
type Command struct{ Verb, Value string }

// Form is how many words follow a verb, and an example of them.
type Form struct {
	Least, Most int
	Example     string
}

// Forms has every verb.
var Forms = map[string]Form{
	"go": {}, "next": {}, "back": {},
	"cue": {1, 1, "finale"}, "trigger": {1, 1, "flash"}, "seek": {1, 1, "1:30"}, "level": {1, 1, "0.5"}, "speed": {1, 1, "2"},
	"pause": {0, 1, "toggle"}, "blackout": {0, 1, "toggle"}, "set": {1, 2, "glow=0.5"}, "loop": {1, 2, "10 20"},
	"mute": {1, 1000, "wash 3"}, "solo": {1, 1000, "wash 3"},
}

// word may be in quotes, or have them after its =. Any other quote is part of a name.
var word = regexp.MustCompile(`([^\s="']*=)?(?:"([^"]*)"|'([^']*)')|(\S+)`)

// Words splits a command at its spaces.
func Words(text string) (words []string) {
	for _, m := range word.FindAllStringSubmatch(text, -1) {
		words = append(words, strings.Join(m[1:], ""))
	}
	return words
}

// LacksValue reports whether some words are a command but for its value, as "level" and "set glow" are.
func LacksValue(words []string) bool {
	if len(words) > 0 && words[0] == "set" {
		return len(words) == 2 && !strings.Contains(words[1], "=")
	}
	return len(words) == 1 && Forms[words[0]].Most > 0
}

// Read returns the command that some words are, or else a fault with no place.
func Read(words []string) (Command, *fault.Error) {
	verb := ""
	if len(words) > 0 {
		verb = words[0]
		words = words[1:]
	}
	form, known := Forms[verb]
	if !known {
		return Command{}, fault.New(fault.Pos{}, fmt.Sprintf("there is no command %.40q", verb), spell.Cure(verb, slices.Sorted(maps.Keys(Forms))))
	}
	c := Command{verb, strings.Join(words, ",")}
	if verb == "set" {
		c.Value = strings.Join(words, "=")
	}
	cure := fmt.Sprintf("write it as in '%s'", strings.TrimSpace(verb+" "+form.Example))
	switch {
	case len(words) > form.Most && (verb == "cue" || verb == "trigger"):
		cure = "put a name that has spaces in quotes"
	case len(words) < form.Least || len(words) > form.Most, verb == "set" && strings.Index(c.Value, "=") < 1:
	default:
		cure = c.cure()
		if cure == "" {
			return c, nil
		}
	}
	return Command{}, fault.New(fault.Pos{}, fmt.Sprintf("%s is given %.60q", verb, strings.Join(words, " ")), cure)
}

// IsChange reports whether a sign makes the command's number a change to the present one.
func (c Command) IsChange() bool {
	return slices.Contains([]string{"level", "speed", "seek"}, c.Verb) && strings.IndexAny(c.Value, "+-") == 0
}

// cure is for a value that no show could take, and otherwise "".
func (c Command) cure() string {
	size := c.Value
	least := 0.1
	if c.IsChange() {
		size = size[1:]
		least = 0
	}
	n, err := strconv.ParseFloat(size, 64)
	isTime := func(text string) bool {
		_, ok := timefmt.Parse(text)
		return ok
	}
	switch from, to, _ := strings.Cut(c.Value, ","); {
	case c.Verb == "level" && (err != nil || !(n >= 0 && n <= 1)):
		return "give a number from 0 to 1"
	case c.Verb == "speed" && (err != nil || !(n >= least && n <= 4)):
		return "give a number from 0.1 to 4"
	case c.Verb == "seek" && !isTime(size):
		return "give a time such as 90 or 1:30"
	case c.Verb == "loop" && c.Value != "off" && c.Value != "false" && (!isTime(from) || !isTime(to)):
		return "give two times, such as 10 and 1:30, or off"
	case (c.Verb == "pause" || c.Verb == "blackout") && !slices.Contains([]string{"", "on", "off", "toggle", "true", "false"}, c.Value):
		return spell.Cure(c.Value, []string{"on", "off", "toggle"})
	}
	return ""
}
