package script

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ledseq/ledseq/internal/lua/options"
	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/internal/text/spell"
	lua "github.com/yuin/gopher-lua"
)

// maxControls is how many addresses, notes or channels one word may give a meaning to.
const maxControls = 1000

// extractKeys returns the keys of the running word's table that name controls. It replaces that word's argument with
// a copy that lacks those keys, so that [options.Read] can check the rest.
func (l *rigLoader) extractKeys(table *lua.LTable, isControl func(key lua.LValue) bool) (keys []lua.LValue) {
	if table == nil {
		return nil
	}
	others := l.L.NewTable()
	for key, value := table.Next(lua.LNil); key != lua.LNil; key, value = table.Next(key) {
		l.Spend(1)
		if isControl(key) {
			keys = append(keys, key)
		} else {
			others.RawSet(key, value)
		}
	}
	l.L.Replace(1, others)
	return keys
}

// findQuotedText returns the first of some lines, from that of the call onward, that has the text in quotes outside a
// comment. That lets a fault point at one address in a long table. If there is none, it returns the call's line.
func (l *rigLoader) findQuotedText(call fault.Pos, text string, lines int) fault.Pos {
	double := `"` + text + `"`
	single := "'" + text + "'"
	for at := call; at.Line < call.Line+lines; at.Line++ {
		l.Spend(len(l.Line(at)) / 100)
		if line, _, _ := strings.Cut(l.Line(at), "--"); strings.Contains(line, double) || strings.Contains(line, single) {
			return at
		}
	}
	return call
}

// readControl reads what one control does, such as an OSC address. The value is one of:
//   - a command that lacks its value, such as "level", which each message then supplies
//   - a whole command or a list of them, which runs on a press
//   - a table of press and release, or of fader, min and max
func (l *rigLoader) readControl(at fault.Pos, address string, given lua.LValue) wiring.Control {
	control := wiring.Control{Address: address}
	table, isTable := given.(*lua.LTable)
	if !isTable {
		if words := l.readCommandWords(at, given); command.LacksValue(words) {
			l.noteFaderReference(at, given, words)
			control.Words = words
			return control
		}
	}
	if !isTable || !options.HasKeys(table) {
		control.Press = l.readCommands(at, given)
		return control
	}
	keys := []string{"press", "release", "fader", "min", "max"}
	for key, _ := table.Next(lua.LNil); key != lua.LNil; key, _ = table.Next(key) {
		if !slices.Contains(keys, key.String()) {
			l.Raise(at, fmt.Sprintf("%s has no key '%.40s'", address, key.String()), spell.Cure(key.String(), keys))
		}
	}
	l.L.Replace(1, table) // options.Read takes its table from the first argument
	form := options.Read(l.VM, address, keys...)
	form.Pos = at
	control.Switch = l.readSwitch(form)
	if form.Has("fader") || form.Has("min") || form.Has("max") {
		l.readFader(form, &control)
	}
	return control
}

// readFader reads the keys fader, min and max. It checks that the command is valid at both ends of the range, and
// that neither end is negative where a sign would mean a relative change.
func (l *rigLoader) readFader(given options.Table, control *wiring.Control) {
	if control.Press != nil || control.Release != nil {
		given.Fail("", control.Address+" is both a switch and a fader", "keep press and release, or fader, min and max")
	}
	control.Words = command.Words(given.Text("fader", ""))
	if !command.LacksValue(control.Words) || !command.TakesFader(control.Words[0]) {
		given.Wrong("fader", `set fader to "level", "volume", "speed", "seek", "set" and a param's name, or "dim" and a fixture or group`)
	}
	l.noteFaderReference(given.Pos, given.Get("fader"), control.Words)
	control.Range = &[2]float64{given.Number("min", 0, anyNumber), given.Number("max", 1, anyNumber)}
	for end, key := range []string{"min", "max"} {
		c, problem := command.Read(append(slices.Clone(control.Words), strconv.FormatFloat(control.Range[end], 'f', -1, 64)))
		if problem != nil {
			given.Fail(key, fmt.Sprintf("at the fader's %s, %s", key, problem.Problem), problem.Cure)
		} else if c.IsChange() {
			given.Wrong(key, "give a number of 0 or more")
		}
	}
}
