package command

import (
	"strings"

	"github.com/ledseq/ledseq/internal/text/fault"
)

// NameKind is what a name in a command stands for, in the words of a message.
type NameKind string

// The kinds of name that a show and its rig declare.
const (
	CueName     NameKind = "cue"
	TriggerName NameKind = "trigger"
	ParamName   NameKind = "param"
	TargetName  NameKind = "fixture or group"
)

// Reference is a name in one of a rig's commands, which only a show can tell to be right or wrong.
type Reference struct {
	Pos  fault.Pos
	Kind NameKind
	Name string
}

// Named returns the cue, trigger, param, fixture or group that a command names. The name is "" if it has none.
// A set or a dim may lack its value.
func (c Command) Named() (kind NameKind, name string) {
	switch c.Verb {
	case "cue", "standby":
		return CueName, c.Value
	case "trigger":
		return TriggerName, c.Value
	case "set":
		name, _, _ = strings.Cut(c.Value, "=")
		return ParamName, name
	case "dim":
		if cut := strings.LastIndexByte(c.Value, '='); cut >= 0 {
			return TargetName, c.Value[:cut]
		}
		return TargetName, c.Value
	case "test":
		test, _ := ReadTest(c.Value)
		return TargetName, test.Target
	}
	return "", ""
}
