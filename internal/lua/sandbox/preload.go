package sandbox

import lua "github.com/yuin/gopher-lua"

// Preload makes require give a value for a module, unless the script's folder has a file of that name.
func (vm *VM) Preload(module string, value lua.LValue) {
	vm.L.G.Registry.RawSetString(preloadKey(moduleFile(module)), value)
}

// preloaded returns what stands in for a module's file, or nil.
func (vm *VM) preloaded(file string) lua.LValue {
	return vm.L.G.Registry.RawGetString(preloadKey(file))
}

// preloadKey is a file's key in Lua's registry, which scripts cannot reach.
func preloadKey(file string) string { return "preloaded " + file }
