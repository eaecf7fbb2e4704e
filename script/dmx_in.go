package script

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/ledseq/ledseq/internal/lua/options"
	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/protocol/packet"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/internal/text/spell"
	lua "github.com/yuin/gopher-lua"
)

const (
	maxDMXIns     = 16
	maxChoices    = 255
	artNetTimeout = 10 // seconds, after which Art-Net drops a silent source
)

// dmxInWord implements dmx_in { ... }, which declares a universe whose channels give commands. A key that is a number is a channel,
// counted from start_channel.
func (l *rigLoader) dmxInWord(L *lua.LState) int {
	table, _ := L.Get(1).(*lua.LTable)
	keys := l.extractKeys(table, func(key lua.LValue) bool { return key.Type() == lua.LTNumber })
	given := options.Read(l.VM, "dmx_in", "protocol", "universe", "start_channel", "listen", "port", "timeout", "lost", "found", "settle")
	in := l.readDMXInSettings(given)
	for _, other := range l.patch.DMXIn {
		if other.Protocol == in.Protocol && other.Listen == in.Listen && other.Universe == in.Universe {
			given.Fail("universe", fmt.Sprintf("universe %d has a dmx_in already, on line %d", in.Universe, other.Pos.Line), "put all its channels in that one")
		}
	}
	if len(l.patch.DMXIn) == maxDMXIns {
		given.Fail("", "the rig is over the limit of 16 dmx_in", "put more channels in each")
	} else if len(keys) == 0 && in.Lost == nil && in.Found == nil {
		given.Fail("", "this dmx_in has no channels", `say what each does, as in [1] = "level"`)
	}
	in.Channels = l.readDMXInChannels(given, table, keys)
	l.patch.DMXIn = append(l.patch.DMXIn, in)
	return 0
}

// readDMXInChannels reads the channels that some keys of a table stand for, and gives them their numbers in the universe.
func (l *rigLoader) readDMXInChannels(given options.Table, table *lua.LTable, keys []lua.LValue) (channels []wiring.DMXInChannel) {
	numbers := wholeRange(1, packet.UniverseChannels)
	skipped := int(given.Number("start_channel", 1, numbers)) - 1
	lower := "move it lower"
	if skipped > 0 {
		lower += ", or lower start_channel"
	}
	slices.SortFunc(keys, func(a, b lua.LValue) int { return cmp.Compare(a.(lua.LNumber), b.(lua.LNumber)) })
	free := 1 // the first channel that none before has taken
	for _, key := range keys {
		at := l.findChannel(given.Pos, key.String())
		place, ok := numbers.Read(key)
		if !ok {
			l.Raise(at, fmt.Sprintf("there is no channel %s", key), "give a whole number from 1 to 512")
		}
		number := skipped + int(place)
		if number > packet.UniverseChannels {
			l.Raise(at, fmt.Sprintf("from start_channel %d, [%s] is channel %d, which is past 512", skipped+1, key, number), lower)
		}
		channel := l.readDMXInChannel(at, number, table.RawGet(key))
		if number < free {
			l.Raise(at, fmt.Sprintf("channel %d is a part of channel %d's value", number, channels[len(channels)-1].Number), fmt.Sprintf("move it to [%d]", free-skipped))
		}
		free = number + channel.Kind.Width()
		if free-1 > packet.UniverseChannels {
			l.Raise(at, fmt.Sprintf("channel %d's value takes %d channels, and so passes 512", number, channel.Kind.Width()), lower)
		}
		channels = append(channels, channel)
	}
	return channels
}

// readDMXInSettings reads all but the channels.
func (l *rigLoader) readDMXInSettings(given options.Table) wiring.DMXIn {
	in := wiring.DMXIn{Pos: given.Pos, Protocol: readProtocol(given, wiring.SACN, wiring.ArtNet)}
	in.Listen = readListen(given, uint16(protocols[in.Protocol].port))
	in.Universe = readUniverse(given, in.Protocol)
	timeout := senderTimeout
	if in.Protocol == wiring.ArtNet {
		timeout = artNetTimeout
	}
	in.Timeout = readTimeout(given, timeout)
	in.Settle = time.Duration(float64(time.Second) * given.Number("settle", 0.15, options.Range{High: 10, Wanted: "seconds, from 0 to 10"}))
	in.Lost = l.readLost(given)
	in.Found = l.readCommands(given.At("found"), given.Get("found"))
	return in
}

// readLost reads the key lost, which is "hold" for no commands.
func (l *rigLoader) readLost(given options.Table) []command.Command {
	const hold = "hold"
	text, _ := given.Get("lost").(lua.LString)
	if text == hold {
		return nil
	}
	if word := string(text); word != "" && !strings.ContainsAny(word, " \t") {
		if _, isVerb := command.Forms[word]; !isVerb {
			given.Wrong("lost", spell.Cure(word, append([]string{hold}, slices.Sorted(maps.Keys(command.Forms))...)))
		}
	}
	return l.readCommands(given.At("lost"), given.Get("lost"))
}

// findChannel returns the first line, from that of the call onward, that has a channel as a key. If there is none before
// the next dmx_in, it returns the call's line.
func (l *rigLoader) findChannel(call fault.Pos, channel string) fault.Pos {
	key := regexp.MustCompile(`\[\s*` + regexp.QuoteMeta(channel) + `\s*\]\s*=`)
	for at := call; at.Line < call.Line+maxControls; at.Line++ {
		l.Spend(len(l.Line(at)) / 100)
		line, _, _ := strings.Cut(l.Line(at), "--")
		if at != call && strings.Contains(line, "dmx_in") {
			break
		} else if key.MatchString(line) {
			return at
		}
	}
	return call
}

// readDMXInChannel reads what a channel does. That is anything that [rigLoader.readControl] takes, or a table with one of
// the keys fine, colour and choices.
func (l *rigLoader) readDMXInChannel(at fault.Pos, number int, value lua.LValue) wiring.DMXInChannel {
	name := fmt.Sprint("channel ", number)
	channel := wiring.DMXInChannel{Number: number, Control: wiring.Control{Address: name}}
	table, _ := value.(*lua.LTable)
	if table == nil || !options.HasKeys(table) {
		channel.Control = l.readControl(at, name, value)
		channel.Kind = l.kindOfControl(at, channel.Control)
		return channel
	}
	l.L.Replace(1, table) // options.Read takes its table from the first argument
	form := options.Read(l.VM, name, "press", "release", "fader", "min", "max", "fine", "colour", "choices")
	form.Pos = at
	switch {
	case (form.Has("colour") || form.Has("choices")) && len(options.Keys(table)) > 1:
		form.Fail("", name+" has another key beside its colour or choices", "keep one")
	case form.Has("colour"):
		channel.Kind = wiring.DMXInColour
		channel.Control.Words = command.Words(form.Text("colour", ""))
		if !command.LacksValue(channel.Control.Words) || channel.Control.Words[0] != "set" {
			form.Wrong("colour", `give "set" and a param's name, as in colour = "set tint"`)
		}
		l.noteFaderReference(at, form.Get("colour"), channel.Control.Words)
	case form.Has("choices"):
		channel.Kind = wiring.DMXInChoice
		channel.Choices = l.readChoices(form)
	default:
		channel.Control.Switch = l.readSwitch(form)
		if slices.ContainsFunc([]string{"fader", "min", "max", "fine"}, form.Has) {
			l.readChannelFader(form, &channel.Control)
		}
		channel.Kind = l.kindOfControl(at, channel.Control)
		if form.Bool("fine", false) {
			channel.Kind = wiring.DMXInFine
		}
	}
	return channel
}

// readChannelFader is [rigLoader.readFader], but with neither min nor max a param spans its own range.
func (l *rigLoader) readChannelFader(form options.Table, control *wiring.Control) {
	l.readFader(form, control)
	if !form.Has("min") && !form.Has("max") {
		control.Range = nil
	}
}

// readChoices reads a list that has a command, or a list of them, for each value from 1.
func (l *rigLoader) readChoices(form options.Table) (choices [][]command.Command) {
	list, _ := form.Get("choices").(*lua.LTable)
	if list == nil || list.MaxN() == 0 || list.MaxN() > maxChoices || options.HasKeys(list) {
		form.Wrong("choices", `list 1 to 255 commands, as in { "preset calm", "preset storm" }`)
	}
	for _, item := range options.List(list) {
		choices = append(choices, l.readCommands(form.Pos, item))
	}
	return choices
}

// kindOfControl returns how a channel's value is read for a control. It raises a fault if a number from 0 to 255 cannot complete its command.
func (l *rigLoader) kindOfControl(at fault.Pos, control wiring.Control) wiring.DMXInKind {
	if control.Words == nil {
		return wiring.DMXInButton
	}
	switch verb := control.Words[0]; {
	case control.Range == nil && verb == "speed":
		l.Raise(at, control.Address+" does not say which speeds it spans", `write { fader = "speed", min = 0.5, max = 2 }`)
	case control.Range == nil && verb == "seek":
		l.Raise(at, control.Address+" does not say which times it spans", `write { fader = "seek", min = 0, max = 180 }`)
	case command.TakesFader(verb):
		return wiring.DMXInFader
	case command.IsSwitch(verb):
		return wiring.DMXInSwitch
	case verb != "cue" && verb != "standby" && verb != "trigger":
		whole := verb + " " + command.Forms[verb].Example
		l.Raise(at, fmt.Sprintf("%s is given %s, which a number cannot complete", control.Address, verb),
			fmt.Sprintf("give a whole command, as in %q, or one for each value, as in { choices = { %[1]q, ... } }", whole))
	}
	return wiring.DMXInNumber
}
