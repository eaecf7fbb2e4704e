package shade

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/internal/compute/plan"
	"github.com/ledseq/ledseq/internal/lua/builtin"
	"github.com/ledseq/ledseq/internal/lua/fast"
	"github.com/ledseq/ledseq/internal/lua/luasrc"
	"github.com/ledseq/ledseq/internal/lua/sandbox"
	lua "github.com/yuin/gopher-lua"
)

func (rt *Runtime) installBuiltins() {
	L := rt.vm.L
	library := map[string]lua.LValue{
		"pi": lua.LNumber(math.Pi), "huge": lua.LNumber(math.Inf(1)),
		"random": L.NewFunction(rt.draw),
		"randomseed": L.NewFunction(func(*lua.LState) int {
			rt.Random = builtin.Seed(&rt.scalars, rt.number("math.randomseed", "x", 1)).Value
			rt.Unstirred = 0
			return 0
		}),
	}
	for _, f := range builtin.Math() {
		library[f.Name] = rt.Bind(f)
		f.Name = "math." + f.Name
	}
	rt.vm.Library("math", library)
	for _, f := range builtin.Globals() {
		L.G.Global.RawSetString(f.Name, rt.Bind(f))
	}
	rt.installBit()
	rt.vm.MarkAddedGlobals("bit", "hypot", "rotate")
	easings := map[string]lua.LValue{}
	rt.easings = builtin.Easings()
	for _, f := range rt.easings {
		easings[f.Name], rt.easingNames = rt.Bind(f), append(rt.easingNames, f.Name)
	}
	rt.vm.Library("ease", easings)
	rt.installReaders()
	for name, word := range map[string]lua.LGFunction{"palette": rt.palette, "rgb": rt.rgb, "keys": rt.keys, "pace": rt.pace, "text": rt.text} {
		rt.vm.Define(name, word)
	}
}

// toNumber reads an argument as Lua's own library does: a string that spells a number counts as one.
func (rt *Runtime) toNumber(v lua.LValue) (float64, bool) {
	switch v := v.(type) {
	case lua.LNumber:
		return float64(v), true
	case lua.LString:
		rt.vm.Spend(len(v))
		return luasrc.ParseNumber(string(v))
	}
	return 0, false
}

func (rt *Runtime) number(function, param string, arg int) plan.Num {
	n, ok := rt.toNumber(rt.vm.L.Get(arg))
	if !ok {
		rt.vm.Fail(fmt.Sprintf("%s is given %s for %s", function, sandbox.Describe(rt.vm.L.Get(arg)), param), "give it a number")
	}
	return plan.Const(n)
}

// argument returns what the running builtin is given for a parameter, counted from 0.
func (rt *Runtime) argument(f *builtin.Func, param int, given lua.LValue) float64 {
	if n, ok := rt.toNumber(given); ok {
		return n
	}
	otherwise, optional := f.Default(param)
	if !optional || given != lua.LNil {
		name := f.Params[min(param, len(f.Params)-1)]
		rt.vm.Fail(fmt.Sprintf("%s is given %s for %s", f.Name, sandbox.Describe(given), name),
			fmt.Sprintf("give it numbers: (%s)", strings.Join(f.Params, ", ")))
	}
	return otherwise
}

// Bind makes gopher-lua's entry to a builtin.
func (rt *Runtime) Bind(f *builtin.Func) *lua.LFunction {
	if f.Change != nil {
		return rt.bindChange(f)
	}
	return f.Bind(rt.vm.L, func(L *lua.LState) int {
		if f.Value != nil {
			return sandbox.Return(L, f.Value())
		}
		rt.takeOwner(f)
		count := len(f.Params)
		if f.Variadic {
			count = max(count, L.GetTop())
		}
		rt.numbers = slices.Grow(rt.numbers[:0], max(count, builtin.MostResults))
		for i := range count {
			rt.numbers = append(rt.numbers, plan.Const(rt.argument(f, i, L.Get(i+1))))
		}
		results := f.Do(&rt.scalars, rt.numbers)
		if f.Colour && L.Get(count+1) != lua.LNil {
			results = append(results, rt.number(f.Name, "alpha", count+1))
		}
		for _, result := range results {
			L.Push(lua.LNumber(result.Value))
		}
		return len(results)
	})
}

// bindChange is Bind for a builtin that is called for its side effect.
func (rt *Runtime) bindChange(f *builtin.Func) *lua.LFunction {
	args := make([]float64, len(f.Params))
	return f.Bind(rt.vm.L, func(L *lua.LState) int {
		rt.takeOwner(f)
		for i := range args {
			args[i] = rt.argument(f, i, L.Get(i+1))
		}
		rt.vm.Spend(f.Change(args))
		return 0
	})
}

// takeOwner checks the first argument of a method, and removes it.
func (rt *Runtime) takeOwner(f *builtin.Func) {
	if f.Owner == nil {
		return
	}
	if rt.vm.L.Get(1) != f.Owner {
		rt.vm.Fail(f.Name+" is not called on its own canvas", fmt.Sprintf("write a colon and not a dot, as in screen:%s(...)", f.Name))
	}
	rt.vm.L.Remove(1)
}

func (rt *Runtime) draw(L *lua.LState) int {
	drawn := fast.Draw(&rt.scalars, &rt.Focus)
	if L.Get(1) == lua.LNil && L.Get(2) == lua.LNil {
		return sandbox.Return(L, lua.LNumber(drawn.Value))
	}
	low := plan.Const(1)
	high := rt.number("math.random", "its first bound", 1)
	if L.Get(2) != lua.LNil {
		low, high = high, rt.number("math.random", "its second bound", 2)
	}
	whole, valid := builtin.Between(&rt.scalars, drawn, low, high)
	if valid == plan.None {
		rt.vm.Fail(fmt.Sprintf("math.random has no whole number from %v to %v", low.Value, high.Value), "give the lower bound first, or no bounds for 0 to 1")
	}
	return sandbox.Return(L, lua.LNumber(whole.Value))
}
