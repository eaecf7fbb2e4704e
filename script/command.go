package script

import (
	"github.com/ledseq/ledseq/internal/lua/options"
	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/text/fault"
	lua "github.com/yuin/gopher-lua"
)

const (
	maxCommands     = 32 // for one press or release
	maxCommandBytes = 500
	maxCommandLines = 100 // that are searched for a command's text
)

// readSwitch reads the keys press and release of a button or an OSC address.
func (l *rigLoader) readSwitch(given options.Table) wiring.Switch {
	return wiring.Switch{Press: l.readCommands(given.At("press"), given.Get("press")), Release: l.readCommands(given.At("release"), given.Get("release"))}
}

// readCommands reads one command or a list of commands. It returns none for nil. Faults are raised at the given
// position.
func (l *rigLoader) readCommands(at fault.Pos, given lua.LValue) (commands []command.Command) {
	items := []lua.LValue{given}
	if given == lua.LNil {
		return nil
	} else if list, ok := given.(*lua.LTable); ok {
		if list.MaxN() == 0 || list.MaxN() > maxCommands || options.HasKeys(list) {
			l.Raise(at, "this table is not a list of commands", `list 1 to 32, as in { "blackout off", "go" }`)
		}
		items = options.List(list)
	}
	for _, item := range items {
		c, problem := command.Read(l.readCommandWords(at, item))
		if problem != nil {
			l.Raise(at, problem.Problem, problem.Cure)
		}
		l.noteReference(at, item, c)
		commands = append(commands, c)
	}
	return commands
}

// noteReference keeps any name that a command has, with the line of its text, which is at or soon after a position.
func (l *rigLoader) noteReference(at fault.Pos, text lua.LValue, c command.Command) {
	if kind, name := c.Named(); name != "" {
		pos := l.findQuotedText(at, text.String(), maxCommandLines)
		l.references = append(l.references, command.Reference{Pos: pos, Kind: kind, Name: name})
	}
}

// noteFaderReference is [rigLoader.noteReference] for the words of a command that lacks its value.
func (l *rigLoader) noteFaderReference(at fault.Pos, text lua.LValue, words []string) {
	if command.TakesName(words[0]) {
		l.noteReference(at, text, command.Command{Verb: words[0], Value: words[1]})
	}
}

// readCommandWords checks that a value is the text of a command, and splits it at its spaces.
func (l *rigLoader) readCommandWords(at fault.Pos, given lua.LValue) []string {
	text, ok := given.(lua.LString)
	if !ok || len(text) > maxCommandBytes {
		l.Raise(at, "the command is "+sandbox.Describe(given), `write it as for 'ledseq ctl', in quotes and in up to 500 bytes, as in "cue finale"`)
	}
	l.Spend(len(text))
	return command.Words(string(text))
}
