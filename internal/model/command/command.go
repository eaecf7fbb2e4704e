// Package command parses the player's commands as people write them, such as "cue finale". It checks what can be
// checked without a show, so it does not know whether a cue or param exists.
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

// Form says how many words may follow a verb, from Least to Most, and has an example of them for messages.
type Form struct {
	Least, Most int
	Example     string
}

// Forms has the form of every verb.
var Forms = map[string]Form{
	"go": {}, "next": {}, "back": {},
	"cue": {1, 1, "finale"}, "trigger": {1, 1, "flash"}, "seek": {1, 1, "1:30"}, "level": {1, 1, "0.5"}, "speed": {1, 1, "2"},
	"pause": {0, 1, "toggle"}, "blackout": {0, 2, "on 3"}, "set": {1, 2, "glow=0.5"}, "loop": {1, 2, "10 20"},
	"standby": {0, 1, "finale"}, "dim": {1, 2, "pars 0.5"}, "lock": {0, 1, "on"},
	"preset": {1, 2, "calm 3"}, "save-preset": {1, 1, "calm"}, "delete-preset": {1, 1, "calm"},
	"mute": {1, 1000, "wash 3"}, "solo": {1, 1000, "wash 3"},
	"play": {1, 1, "carol.fseq"}, "skip": {}, "previous": {}, "stop": {}, "resume": {},
	"volume": {1, 1, "0.5"}, "test": {1, 2, "red arch"}, "tap": {0, 1, "off"}, "chase": {0, 1, "off"},
}

// PlayForNow is the verb of a play that gives way to the schedule when a slot begins or ends. Nobody types it, so it has no form.
const PlayForNow = "play-for-now"

// wordPattern matches one word of a command. The whole word may be in quotes, or just the part after an =. A quote
// anywhere else is an ordinary character.
var wordPattern = regexp.MustCompile(`([^\s="']*=)?(?:"([^"]*)"|'([^']*)')|(\S+)`)

// Words splits a command at the spaces that are outside quotes, and removes those quotes.
func Words(text string) (words []string) {
	for _, m := range wordPattern.FindAllStringSubmatch(text, -1) {
		words = append(words, strings.Join(m[1:], ""))
	}
	return words
}

// IsSwitch reports whether a verb takes on, off or toggle.
func IsSwitch(verb string) bool {
	return slices.Contains([]string{"pause", "blackout", "lock", "chase"}, verb)
}

// TakesName reports whether a verb's value is NAME=VALUE, which may be written as one word or as two.
func TakesName(verb string) bool { return verb == "set" || verb == "dim" }

// TakesFader reports whether a verb sets a number that a fader can give.
func TakesFader(verb string) bool {
	return slices.Contains([]string{"level", "volume", "speed", "seek", "set", "dim"}, verb)
}

// NeedsQuotes reports whether a verb is given so many words that a name with spaces must have been left without quotes.
func NeedsQuotes(verb string, words int) bool {
	return words > Forms[verb].Most && (IsPreset(verb) || slices.Contains([]string{"cue", "trigger", "standby", "dim", "play", "test"}, verb))
}

// LacksValue reports whether the words are a command that only lacks its value, as "level", "set glow" and "dim pars" are.
// A tap needs none.
func LacksValue(words []string) bool {
	if len(words) > 0 && TakesName(words[0]) {
		return len(words) == 2 && !strings.Contains(words[1], "=")
	}
	return len(words) == 1 && Forms[words[0]].Most > 0 && words[0] != "tap"
}

// Read parses a verb and the words after it. A fault has no position, which is for the caller to supply.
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
	if TakesName(verb) {
		c.Value = strings.Join(words, "=")
	}
	cure := fmt.Sprintf("write it as in '%s'", strings.TrimSpace(verb+" "+form.Example))
	switch {
	case NeedsQuotes(verb, len(words)):
		cure = "put a name that has spaces in quotes"
	case len(words) < form.Least || len(words) > form.Most, TakesName(verb) && strings.Index(c.Value, "=") < 1:
		// The command has the wrong shape, so the example above is the cure.
	default:
		cure = c.checkValue()
		if cure == "" {
			return c, nil
		}
	}
	return Command{}, fault.New(fault.Pos{}, fmt.Sprintf("%s is given %.60q", verb, strings.Join(words, " ")), cure)
}

// IsChange reports whether the command's number starts with + or -, which makes it relative to the current level,
// volume, dim, speed or time.
func (c Command) IsChange() bool {
	if c.Verb == "dim" {
		return strings.IndexAny(c.Value[strings.LastIndexByte(c.Value, '=')+1:], "+-") == 0
	}
	return slices.Contains([]string{"level", "volume", "speed", "seek"}, c.Verb) && strings.IndexAny(c.Value, "+-") == 0
}

// checkValue returns advice on what to write if no show could accept the command's value, and otherwise "".
func (c Command) checkValue() string {
	magnitude := c.Value
	minSpeed := 0.1
	if c.IsChange() {
		magnitude = magnitude[1:]
		minSpeed = 0
	}
	n, err := strconv.ParseFloat(magnitude, 64)
	isTime := func(text string) bool {
		_, ok := timefmt.Parse(text)
		return ok
	}
	switch from, to, _ := strings.Cut(c.Value, ","); {
	case c.Verb == "test":
		_, cure := ReadTest(c.Value)
		return cure
	case c.Verb == "tap" && c.Value != "" && c.Value != "off" && c.Value != "false":
		return "give it nothing, on each beat, or off"
	case IsPreset(c.Verb):
		_, _, cure := ReadPreset(c.Verb, c.Value)
		return cure
	case c.Verb == "play" && c.Value == "":
		return "name a file of the folder that is run"
	case (c.Verb == "level" || c.Verb == "volume") && !isLevel(c.Value):
		return "give a number from 0 to 1, or a percentage"
	case c.Verb == "speed" && (err != nil || !(n >= minSpeed && n <= 4)):
		return "give a number from 0.1 to 4"
	case c.Verb == "seek" && !isTime(magnitude):
		return "give a time such as 90 or 1:30"
	case c.Verb == "loop" && c.Value != "off" && c.Value != "false" && (!isTime(from) || !isTime(to)):
		return "give two times, such as 10 and 1:30, or off"
	case c.Verb == "dim" && !isLevel(c.Value[strings.LastIndexByte(c.Value, '=')+1:]):
		return "give a fixture or group, and a number from 0 to 1, or a percentage"
	case c.Verb == "blackout" && isTime(c.Value):
	case c.Verb == "blackout" && strings.Contains(c.Value, ",") && !isTime(to):
		return "give the seconds of its fade last, as in 'blackout on 3'"
	case IsSwitch(c.Verb) && c.Verb != "blackout" && from != c.Value:
		return "give just on, off or toggle"
	case IsSwitch(c.Verb) && !slices.Contains([]string{"", "on", "off", "toggle", "true", "false"}, from):
		return spell.Cure(from, []string{"on", "off", "toggle"})
	}
	return ""
}

// isLevel reports whether text is a level, or a change of one.
func isLevel(text string) bool {
	if strings.IndexAny(text, "+-") == 0 {
		text = text[1:]
	}
	_, ok := ParseLevel(text)
	return ok
}

// ParseLevel reads a number from 0 to 1, or a percentage such as "50%".
func ParseLevel(text string) (level float64, ok bool) {
	digits, isPercentage := strings.CutSuffix(text, "%")
	level, err := strconv.ParseFloat(digits, 64)
	if isPercentage {
		level /= 100
	}
	return level, err == nil && level >= 0 && level <= 1
}
