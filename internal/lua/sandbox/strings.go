package sandbox

import (
	"fmt"
	"math"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

func (vm *VM) openStrings() {
	changed := func(change func(text []byte)) lua.LGFunction {
		return func(L *lua.LState) int {
			text := []byte(vm.text(1))
			vm.Spend(len(text) / bytesVisited)
			change(text)
			return Return(L, lua.LString(text))
		}
	}
	shift := func(from, to byte) lua.LGFunction {
		return changed(func(text []byte) {
			for i, c := range text {
				if c >= from && c < from+26 {
					text[i] = c - from + to
				}
			}
		})
	}
	library := vm.Library("string", vm.functions(map[string]lua.LGFunction{
		"lower": shift('A', 'a'), "upper": shift('a', 'A'), "reverse": changed(slices.Reverse), "format": vm.format,
		"find": vm.find, "match": vm.match, "gmatch": vm.gmatch, "gfind": vm.gmatch, "gsub": vm.gsub,
		"len": func(L *lua.LState) int { return Return(L, lua.LNumber(len(vm.text(1)))) },
		"sub": func(L *lua.LState) int {
			return Return(L, vm.copyOf(span(vm.text(1), vm.whole(2, 1), vm.whole(3, -1))))
		},
		"byte": func(L *lua.LState) int {
			first := vm.whole(2, 1)
			bytes := []byte(span(vm.text(1), first, vm.whole(3, first)))
			if len(bytes) >= mostStack {
				vm.Fail(fmt.Sprintf("string.byte is asked for %d bytes, over the limit of 250,000", len(bytes)), "take them a few at a time")
			}
			vm.Spend(len(bytes))
			for _, c := range bytes {
				L.Push(lua.LNumber(c))
			}
			return len(bytes)
		},
		"char": func(L *lua.LState) int {
			vm.Spend(L.GetTop())
			text := make([]byte, L.GetTop())
			for i := range text {
				code := vm.whole(i+1, -1)
				if code < 0 || code > 255 {
					vm.Fail("string.char is given "+Describe(L.Get(i+1)), "give it a number from 0 to 255")
				}
				text[i] = byte(code)
			}
			return Return(L, lua.LString(text))
		},
		"rep": func(L *lua.LState) int {
			text := vm.text(1)
			count := max(vm.whole(2, 0), 0)
			vm.checkSize(float64(len(text)) * float64(count))
			return Return(L, lua.LString(strings.Repeat(text, count)))
		},
	}))
	vm.Define(MatchesName, vm.matches)
	methods := vm.L.NewTable()
	methods.RawSetString("__index", library)
	vm.addArithmetic(methods)
	vm.L.SetMetatable(lua.LString(""), methods)
}

// text returns an argument that is a string or a number.
func (vm *VM) text(arg int) string {
	vm.L.CheckString(arg)
	return vm.ToString(vm.L.Get(arg))
}

// copyOf returns part of a string as one of its own, which does not keep the whole alive.
func (vm *VM) copyOf(part string) lua.LString {
	vm.Spend(len(part) / bytesCopied)
	return lua.LString(strings.Clone(part))
}

// number returns an argument that is a number, or a string that reads as one.
func (vm *VM) number(arg int) float64 {
	vm.budget.read(vm.L.Get(arg), 1)
	n, ok := asNumber(vm.L.Get(arg))
	if !ok {
		vm.L.TypeError(arg, lua.LTNumber)
	}
	return n
}

// farthest is a size that no string or table has.
const farthest = 1 << 29

// whole returns an optional argument, cut toward zero and to farthest.
func (vm *VM) whole(arg, otherwise int) int {
	if vm.L.Get(arg) == lua.LNil {
		return otherwise
	}
	n := vm.number(arg)
	if n != n {
		return 0
	}
	return int(max(min(n, farthest), -farthest))
}

// span returns the bytes first to last, which count from 1, or back from -1.
func span(text string, first, last int) string {
	if first < 0 {
		first += len(text) + 1
	}
	if last < 0 {
		last += len(text) + 1
	}
	first = max(first, 1)
	last = min(last, len(text))
	if first > last {
		return ""
	}
	return text[first-1 : last]
}

func (vm *VM) format(L *lua.LState) int {
	var out strings.Builder
	rest := vm.text(1)
	arg := 1
	for vm.Spend(len(rest) / bytesVisited); ; vm.Spend(4) {
		plain, after, found := strings.Cut(rest, "%")
		out.WriteString(plain)
		if !found {
			vm.checkSize(float64(out.Len()))
			return Return(L, lua.LString(out.String()))
		}
		rest = strings.TrimPrefix(after, "%")
		if rest != after {
			out.WriteByte('%')
			continue
		}
		rest = strings.TrimLeft(after, "-+ #0123456789.")
		flags := after[:len(after)-len(rest)]
		width, precision, _ := strings.Cut(strings.TrimLeft(flags, "-+ #0"), ".")
		if rest == "" || !strings.ContainsAny(rest[:1], "diucxXoeEfgGsq") || len(width) > 2 || len(precision) > 2 || strings.Trim(width+precision, "0123456789") != "" {
			vm.Fail(fmt.Sprintf("string.format does not know '%%%.12s'", after), "use one such as %d, %5.2f or %s, or %% for a per cent sign")
		}
		arg++
		vm.budget.read(L.Get(arg), bytesVisited)
		out.WriteString(vm.formatOne("%"+flags, rest[0], arg))
		vm.fitString(float64(out.Len()))
		rest = rest[1:]
	}
}

func (vm *VM) formatOne(flags string, verb byte, arg int) string {
	switch verb {
	case 's':
		return fmt.Sprintf(flags+"s", vm.ToString(vm.L.CheckAny(arg)))
	case 'q':
		return `"` + strings.NewReplacer(`"`, `\"`, `\`, `\\`, "\n", "\\\n", "\r", `\r`, "\x00", `\000`).Replace(vm.text(arg)) + `"`
	}
	n := vm.number(arg)
	switch {
	case n != n || math.IsInf(n, 0):
		return formatNumber(n)
	case verb == 'c':
		return string([]byte{byte(int64(n))})
	case strings.IndexByte("diu", verb) >= 0:
		return fmt.Sprintf(flags+"d", int64(n))
	case strings.IndexByte("xXo", verb) >= 0:
		return fmt.Sprintf(flags+string(verb), uint64(int64(n)))
	case !strings.Contains(flags, "."):
		flags += ".6"
	}
	return fmt.Sprintf(flags+string(verb), n)
}
