package inspect

import (
	"cmp"
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/model/param"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/play/desk"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/playback"
	"github.com/ledseq/ledseq/internal/text/fault"
)

// maxLevel is the highest value of a channel.
const maxLevel = 255

// DMXIn is one universe that a desk is to send.
type DMXIn struct {
	Protocol string         `json:"protocol"`
	Listen   string         `json:"listen"`
	Universe int            `json:"universe"`
	Channels []DMXInChannel `json:"channels"`

	name, onLoss string
}

// DMXInChannel is one entry of a desk's patch.
type DMXInChannel struct {
	Channel int              `json:"channel"`
	Width   int              `json:"width"` // how many channels it takes
	Kind    wiring.DMXInKind `json:"kind"`
	Command string           `json:"command"` // the one that its value completes, or ""
	Values  []DMXInValues    `json:"values"`
}

// DMXInValues says what some of a channel's values mean.
type DMXInValues struct {
	From    int    `json:"from"`
	To      int    `json:"to"`
	Meaning string `json:"meaning"`
}

// describeDMXIn lists the channels of each dmx_in of a stage's rig, with what they mean to its show if it has one. It warns of those
// that cannot set their params.
func describeDMXIn(s *loader.Stage) (list []DMXIn, warnings []error) {
	list = []DMXIn{}
	for _, in := range s.Rig.Patch.DMXIn {
		described := DMXIn{Protocol: string(in.Protocol), Listen: in.Listen.String(), Universe: in.Universe, Channels: []DMXInChannel{}, name: desk.Name(&in)}
		described.onLoss = fmt.Sprintf("after %g s of silence: %s", in.Timeout.Seconds(), cmp.Or(commandsText(in.Lost), "hold"))
		for _, channel := range in.Channels {
			var target *param.Param
			if words := channel.Control.Words; s.Show != nil && words != nil && words[0] == "set" {
				target, _ = param.Find(s.Show.Params, words[1]) // a rig may serve shows that lack it
			}
			if target != nil {
				if misfit := desk.Misfit(channel, target.Kind); misfit != nil {
					warnings = append(warnings, fault.New(in.Pos, channel.Control.Address+": "+misfit.Problem, misfit.Cure))
					target = nil
				}
			}
			described.Channels = append(described.Channels, DMXInChannel{
				Channel: channel.Number, Width: channel.Kind.Width(), Kind: channel.Kind,
				Command: strings.Join(channel.Control.Words, " "), Values: channelValues(s, channel, target),
			})
		}
		list = append(list, described)
	}
	return list, warnings
}

// channelValues says what a channel's values mean. target is the param that it sets, or nil.
func channelValues(s *loader.Stage, channel wiring.DMXInChannel, target *param.Param) []DMXInValues {
	control := channel.Control
	full := 1<<(8*channel.Kind.Width()) - 1
	switch {
	case channel.Kind == wiring.DMXInButton:
		return []DMXInValues{{0, desk.ReleaseLevel, cmp.Or(commandsText(control.Release), "nothing")}, {desk.OnLevel, maxLevel, cmp.Or(commandsText(control.Press), "nothing")}}
	case channel.Kind == wiring.DMXInSwitch:
		return []DMXInValues{{0, desk.OnLevel - 1, "off"}, {desk.OnLevel, maxLevel, "on"}}
	case channel.Kind == wiring.DMXInNumber || channel.Kind == wiring.DMXInChoice:
		return numberedValues(s, channel)
	case control.Words[0] == "set" && s.Show != nil && target == nil:
		return []DMXInValues{{0, min(full, 1<<16-1), "nothing in this show"}}
	case channel.Kind == wiring.DMXInColour:
		return []DMXInValues{{0, maxLevel, "red, green and blue"}}
	case control.Range != nil:
		return []DMXInValues{{0, full, fmt.Sprintf("%g to %g", control.Range[0], control.Range[1])}}
	case control.Words[0] != "set":
		return []DMXInValues{{0, full, "0 to 1"}}
	case target == nil:
		return []DMXInValues{{0, full, "the param's range"}}
	case target.Kind == param.Number:
		return []DMXInValues{{0, full, fmt.Sprintf("%g to %g", target.Min, target.Max)}}
	}
	return bandsOf(*target, full)
}

// bandsOf returns the values from 0 to full that give each state of a toggle or a choice.
func bandsOf(target param.Param, full int) (bands []DMXInValues) {
	for value := 0; value <= full; value++ {
		_ = target.Set(fmt.Sprintf("%g%%", 100*(float64(value)/float64(full)))) // both kinds take any percentage
		if len(bands) == 0 || bands[len(bands)-1].Meaning != target.String() {
			bands = append(bands, DMXInValues{From: value, Meaning: target.String()})
		}
		bands[len(bands)-1].To = value
	}
	return bands
}

// numberedValues returns the values of a channel that chooses a cue, a trigger or some commands.
func numberedValues(s *loader.Stage, channel wiring.DMXInChannel) []DMXInValues {
	values := []DMXInValues{{0, 0, "nothing"}}
	var names []string
	switch {
	case channel.Kind == wiring.DMXInChoice:
		for _, commands := range channel.Choices {
			names = append(names, cmp.Or(commandsText(commands), "nothing"))
		}
	case s.Show == nil:
		return append(values, DMXInValues{1, maxLevel, "by its place in the show"})
	case channel.Control.Words[0] == "trigger":
		names = playback.Triggers(s.Show.Timeline)
	default:
		names = playback.CueNames(s.Show.Timeline)
	}
	for at, name := range names[:min(len(names), maxLevel)] {
		values = append(values, DMXInValues{at + 1, at + 1, name})
	}
	return values
}

func commandsText(commands []command.Command) string {
	var texts []string
	for _, c := range commands {
		texts = append(texts, strings.TrimSpace(c.Verb+" "+strings.ReplaceAll(c.Value, ",", " ")))
	}
	return strings.Join(texts, ", then ")
}

// table returns the patch as lines of aligned columns, with a row for each range of a channel's values.
func (in DMXIn) table() []string {
	if len(in.Channels) == 0 {
		return nil
	}
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprint(columns, "Channel\tFunction\tValue\tMeaning")
	for _, c := range in.Channels {
		head := rangeText(c.Channel, c.Channel+c.Width-1) + "\t" + fault.Printable(cmp.Or(c.Command, string(c.Kind)))
		for _, v := range c.Values {
			fmt.Fprintf(columns, "\n%s\t%s\t%s", head, rangeText(v.From, v.To), fault.Printable(v.Meaning))
			head = "\t"
		}
	}
	_ = columns.Flush() // a Builder never fails
	return strings.Split(text.String(), "\n")
}

func rangeText(from, to int) string {
	if from == to {
		return fmt.Sprint(from)
	}
	return fmt.Sprintf("%d-%d", from, to)
}
