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

var startsWithWord = regexp.MustCompile(`(?m)^\s*(slot|location)\s*[{(]`)

// Is reports whether a file on the disk looks like a schedule, and not a show, a show's module or a rig.
func Is(path string) bool {
	named := filepath.Base(path) == "schedule.lua"
	source, chunk := compile(path)
	if chunk == nil { // a slip of the keyboard must not make it a show
		text, _ := textfile.Decode(source)
		return named || startsWithWord.MatchString(text)
	}
	uses := func(names ...string) bool {
		return slices.ContainsFunc(chunk.Reads, func(use luasrc.Use) bool { return slices.Contains(names, use.Name) && !chunk.Assigned[use.Name] })
	}
	other := uses(options.ShowWords...) || uses("fixture")
	if uses("slot", "location") {
		return named || !other
	}
	return named && !other && !isRequired(path)
}

// isRequired reports whether the show beside a schedule.lua has that name in it, as it does for a module.
func isRequired(path string) bool {
	_, show := compile(filepath.Join(filepath.Dir(path), "show.lua"))
	return show != nil && slices.ContainsFunc(show.Reads, func(use luasrc.Use) bool { return use.Name == "require" }) &&
		slices.ContainsFunc(show.Proto.Constants, func(v lua.LValue) bool { return strings.TrimSuffix(v.String(), ".lua") == "schedule" })
}

// compile returns no chunk for a file that is missing or is not Lua.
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

// Find returns the schedule that a path names: itself, or a folder's schedule.lua.
func Find(path string) (file string, ok bool) {
	inside := filepath.Join(path, "schedule.lua")
	if _, err := os.Lstat(inside); err == nil && Is(inside) {
		return inside, true
	}
	return path, Is(path)
}

// OnlyRig returns the rig beside a schedule, or else the one beside its shows, or "" if there is none.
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
