package script

import (
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/internal/lua/builtin"
	"github.com/ledseq/ledseq/internal/lua/options"
	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/text/spell"
	"github.com/ledseq/ledseq/shows"
	lua "github.com/yuin/gopher-lua"
)

const unnamedEffect = "the effect"

// library runs a file of ledseq's own Lua.
func (l *showLoader) library(name string) lua.LValue {
	source, err := fs.ReadFile(shows.Files, name)
	if err != nil {
		l.Throw(err)
	}
	return l.RunLibrary(name, source)
}

// openEffects defines resolution, axis and fx. An effect's file is read when it is first called.
func (l *showLoader) openEffects() {
	l.SealLibrary()
	l.DefineForAll("resolution", l.library("resolution.lua"))
	l.DefineForAll("axis", l.library("axis.lua"))
	files, _ := fs.Glob(shows.Files, "fx/*.lua")
	for _, easing := range builtin.Easings() {
		l.Hint(easing.Name, fmt.Sprintf("did you mean 'ease.%s'?", easing.Name))
	}
	members := map[string]lua.LValue{}
	for _, file := range files {
		var loaded lua.LValue
		name := strings.TrimSuffix(path.Base(file), ".lua")
		l.Hint(name, fmt.Sprintf("define it before this line, or for the effect write 'fx.%s'", name))
		members[name] = l.newEffect("fx."+name, func(L *lua.LState) int {
			if loaded == nil {
				loaded = l.library(file)
			}
			L.Insert(loaded, 1)
			L.Call(L.GetTop()-1, 1)
			return 1
		})
	}
	l.DefineForAll("fx", l.Library("fx", members))
}

func (l *showLoader) newEffect(name string, call lua.LGFunction) *lua.LFunction {
	fn := l.L.NewFunction(l.whileLoading(name, func(L *lua.LState) int {
		count := call(L)
		if shader, ok := L.Get(-1).(*lua.LFunction); ok && name != unnamedEffect {
			l.names[shader] = name
		}
		return count
	}))
	l.effects[fn] = true
	return fn
}

// effect is the word that makes a function of options, which checks them and returns a shader.
func (l *showLoader) effect(L *lua.LState) int {
	declared := options.Read(l.VM, "effect", "name", "options", "make")
	name := declared.Text("name", unnamedEffect)
	maker, ok := declared.Get("make").(*lua.LFunction)
	if !ok {
		declared.Wrong("make", "set it to function(o) return function(p, t) ... end end")
	}
	defaults, ok := declared.Get("options").(*lua.LTable)
	if !ok && declared.Has("options") {
		declared.Wrong("options", "set it to a table of defaults")
	} else if !ok {
		defaults = L.NewTable()
	}
	keys := options.Keys(defaults)
	for _, key := range keys {
		if kind := defaults.RawGetString(key).Type(); kind == lua.LTUserData || key == "color" {
			declared.Fail("options", fmt.Sprintf("the option %s cannot be declared so", key), "give it a number, colour, palette, boolean or text; name it colour, which takes color too")
		}
	}
	return sandbox.Return(L, l.newEffect(name, func(L *lua.LState) int {
		if L.GetTop() == 0 {
			L.Push(L.NewTable())
		}
		known := keys
		chosen := L.NewTable()
		if slices.Contains(keys, "colour") {
			known = append(slices.Clip(keys), "color")
		}
		given := options.Read(l.VM, name, known...)
		for _, key := range keys {
			chosen.RawSetString(key, l.readOption(given, key, defaults.RawGetString(key)))
		}
		L.Call(sandbox.Return(L, maker, chosen)-1, 1)
		return 1
	}))
}

// readOption reads an effect's option as the kind of thing that its default is.
func (l *showLoader) readOption(given options.Table, key string, first lua.LValue) lua.LValue {
	if key == "colour" && given.Has("color") {
		key = "color"
		if given.Has("colour") {
			given.Fail(key, "both colour and color are given", "keep one")
		}
	}
	switch first := first.(type) {
	case lua.LBool:
		return lua.LBool(given.Bool(key, bool(first)))
	case lua.LNumber:
		return l.runtime.LevelOption(given.Or(key, first), key, anyNumber)
	case *lua.LFunction:
		if f := builtin.Of(first); f != nil && f.Colour {
			return l.runtime.PaletteOption(given.Or(key, first), key)
		}
	case lua.LString:
		if strings.HasPrefix(string(first), "#") {
			return l.runtime.ColourOption(given.Or(key, first), key)
		} else if given.Has(key) && !lua.LVCanConvToString(given.Get(key)) {
			given.Wrong(key, "give it text, in quotes")
		}
		return lua.LString(l.ToString(given.Or(key, first).Get(key)))
	case *lua.LTable:
		given = given.Or(key, first.RawGetInt(1))
		if first.RawGetInt(1).Type() == lua.LTString {
			return readNamed(given, key, options.List(first))
		}
		within := anyNumber
		if low, ok := within.Read(first.RawGetString("min")); ok {
			within.Low, within.Wanted = low, fmt.Sprintf("a number, %g or more", low)
		}
		if high, ok := within.Read(first.RawGetString("max")); ok {
			within.High, within.Wanted = high, fmt.Sprintf("a number from %g to %g", within.Low, high)
		}
		return l.runtime.LevelOption(given, key, within)
	}
	return given.Or(key, first).Get(key)
}

func readNamed(given options.Table, key string, choices []lua.LValue) lua.LValue {
	if !slices.Contains(choices, given.Get(key)) {
		var names []string
		for _, choice := range choices {
			names = append(names, choice.String())
		}
		given.Wrong(key, spell.Cure(given.Get(key).String(), names))
	}
	return given.Get(key)
}
