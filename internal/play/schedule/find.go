package schedule

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/internal/lua/luasrc"
	"github.com/ledseq/ledseq/internal/lua/options"
	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/internal/text/textfile"
	"github.com/ledseq/ledseq/script"
	lua "github.com/yuin/gopher-lua"
)

// scheduleCallPattern matches a line that starts with a call of slot or location.
var scheduleCallPattern = regexp.MustCompile(`(?m)^\s*(slot|location)\s*[{(]`)

// Is reports whether a file on the disk looks like a schedule, and not a show, a show's module or a rig. It
// judges by the file's name and by the globals that the file reads, and does not run it.
func Is(path string) bool {
	hasUsualName := filepath.Base(path) == "schedule.lua"
	source, chunk := compile(path)
	if chunk == nil { // a schedule with a syntax error must not be mistaken for a show
		text, _ := textfile.Decode(source)
		return hasUsualName || scheduleCallPattern.MatchString(text)
	}
	usesOtherWords := options.Uses(chunk, options.ShowWords...) || options.Uses(chunk, "fixture")
	if options.Uses(chunk, "slot", "location") {
		return hasUsualName || !usesOtherWords
	}
	return hasUsualName && !usesOtherWords && !isRequired(path)
}

// isRequired reports whether a schedule.lua seems to be a module of the show.lua beside it: that show uses
// require, and has the string "schedule" or "schedule.lua".
func isRequired(path string) bool {
	_, show := compile(filepath.Join(filepath.Dir(path), "show.lua"))
	return show != nil && slices.ContainsFunc(show.Reads, func(use luasrc.Use) bool { return use.Name == "require" }) &&
		namesSchedule(show.Proto)
}

// namesSchedule reports whether a function, or one of its parts, has such a string.
func namesSchedule(proto *lua.FunctionProto) bool {
	return slices.ContainsFunc(proto.Constants, func(v lua.LValue) bool { return strings.TrimSuffix(v.String(), ".lua") == "schedule" }) ||
		slices.ContainsFunc(proto.FunctionPrototypes, func(inner *lua.FunctionProto) bool { return luasrc.IsPart(inner) && namesSchedule(inner) })
}

// compile reads and compiles a Lua file. The chunk is nil if the file cannot be read or has a syntax error.
func compile(path string) ([]byte, *luasrc.Chunk) {
	vm, source, err := sandbox.Script{Path: path}.Open()
	if err != nil {
		return nil, nil
	}
	vm.Close()
	chunk, err := luasrc.Compile(path, source)
	if err != nil {
		return source, nil
	}
	return source, chunk
}

// Find returns the schedule file that a path names, which is the path itself or, for a folder, its
// schedule.lua. ok is false if that is not a schedule.
func Find(path string) (file string, ok bool) {
	inside := filepath.Join(path, "schedule.lua")
	if _, err := os.Lstat(inside); err == nil && Is(inside) {
		return inside, true
	}
	return path, Is(path)
}

// OnlyRig returns the rig.lua beside a schedule, or else the rig.lua beside its shows, or "" if there is none.
// It is an error if the shows have different rigs.
func OnlyRig(path string, options script.Options) (only string, err error) {
	beside := func(file string) string {
		rig := filepath.Join(filepath.Dir(file), "rig.lua")
		if _, err := os.Lstat(rig); err != nil {
			return ""
		}
		return rig
	}
	only = beside(path)
	if only != "" {
		return only, nil
	}
	s, err := Load(path, options)
	if err != nil {
		return "", err
	}
	for _, slot := range s.Slots {
		for _, item := range slot.Items {
			if rig := beside(item.Path); only == "" {
				only = rig
			} else if rig != "" && rig != only {
				return "", fault.New(item.Pos, fmt.Sprintf("the shows have several rigs, such as %s and %s", only, rig), "name one of them")
			}
		}
	}
	return only, nil
}
