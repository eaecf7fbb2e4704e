package sandbox

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// moduleFile takes dots for slashes, as in "lib.colours", except in what is plainly a path.
func moduleFile(module string) string {
	name := strings.TrimSuffix(strings.TrimPrefix(strings.ReplaceAll(module, `\`, "/"), "./"), ".lua")
	if !strings.Contains(name, "../") && !path.IsAbs(name) && !filepath.IsAbs(name) {
		name = strings.ReplaceAll(name, ".", "/")
	}
	return path.Clean(name + ".lua")
}

func (vm *VM) require(L *lua.LState) int {
	module := L.CheckString(1)
	vm.Spend(10 + len(module))
	name := moduleFile(module)
	if loaded, known := vm.modules[name]; known && loaded == nil {
		vm.Fail(name+" is required while it is still loading", "move what both files need to a third")
	} else if known {
		return Return(L, loaded)
	}
	source, err := ReadSource(vm.options.Files, name)
	source, err = TermsOf(vm.options.Context).Drafted(Shown(vm.options.Folder, name), source, err)
	switch {
	case errors.Is(err, fs.ErrNotExist) && vm.preloaded(name) != lua.LNil:
		vm.modules[name] = vm.preloaded(name)
		return Return(L, vm.modules[name])
	case errors.Is(err, ErrOutside):
		vm.Fail(Outside("require", Describe(L.Get(1))))
	case errors.Is(err, fs.ErrNotExist):
		vm.Fail("there is no file "+shorten(name, 80)+" to require", MissingCure(vm.options.Files, name, "*.lua", "put it in the show's folder"))
	case err != nil:
		vm.Fail(fmt.Sprintf("%s cannot be read: %v", shorten(name, 80), Reason(err)), "make it a readable file inside the show's folder")
	}
	vm.modules[name] = nil
	L.Call(Return(L, vm.load(name, source), lua.LString(module))-1, 1)
	if vm.modules[name] = L.Get(-1); L.Get(-1) == lua.LNil {
		vm.modules[name] = lua.LTrue
	}
	return Return(L, vm.modules[name])
}
