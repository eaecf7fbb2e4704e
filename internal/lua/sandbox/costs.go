package sandbox

import (
	"fmt"
	"slices"

	lua "github.com/yuin/gopher-lua"
)

// What takes about as long as one instruction.
const (
	bytesCopied  = 64 // or hashed, or tested for equality
	bytesVisited = 8  // one at a time
	bytesMade    = 32
	slotsScanned = 8
)

// costOfASlot is the instructions that padding an array by one item is worth. Fresh memory is slow.
const costOfASlot = 4

const (
	mostString = 16 << 20 // bytes
	// Adding to a string or a table that is this long is what a function that leaks does.
	longString, longTable = 1024, 64
)

// sized is the instructions whose cost depends on their operands, or that may keep memory.
const sized uint64 = 1<<lua.OP_GETTABLE | 1<<lua.OP_SETTABLE | 1<<lua.OP_EQ | 1<<lua.OP_LT | 1<<lua.OP_LE | 1<<lua.OP_LEN |
	1<<lua.OP_NEWTABLE | 1<<lua.OP_CLOSURE | 1<<lua.OP_SETUPVAL | 1<<lua.OP_SETGLOBAL

// estimateSize charges for an instruction before it runs, since nothing can stop it once it does.
func (b *budget) estimateSize(frame *callFrame, code uint32) {
	switch op := int(code >> opcodeShift); op {
	case lua.OP_SETTABLE:
		if table, ok := b.operand(frame, code>>aShift&aMask).(*lua.LTable); ok {
			b.store(table, b.operand(frame, code))
		}
	case lua.OP_EQ, lua.OP_LT, lua.OP_LE:
		if left, ok := b.operand(frame, code).(lua.LString); ok {
			b.compare(left, b.operand(frame, code>>cShift), op != lua.OP_EQ)
		}
	case lua.OP_LEN:
		if table, ok := b.operand(frame, code).(*lua.LTable); ok {
			b.spend(LengthCost(table))
		}
	case lua.OP_SETUPVAL, lua.OP_SETGLOBAL:
		b.account.assigns = 1
	default:
		b.account.makes = true
	}
}

// read charges for going through a value, if it is a string.
func (b *budget) read(v lua.LValue, bytesInAStep int) {
	if text, ok := v.(lua.LString); ok {
		b.spend(len(text) / bytesInAStep)
	}
}

func (b *budget) compare(left, right lua.LValue, ordered bool) {
	one, _ := left.(lua.LString)
	if other, _ := right.(lua.LString); ordered {
		b.spend(min(len(one), len(other)) / bytesVisited)
	} else if len(one) == len(other) {
		b.spend(len(one) / bytesCopied)
	}
}

// store charges for setting a key. gopher-lua pads an array up to a large one, a slot at a time.
func (b *budget) store(table *lua.LTable, key lua.LValue) {
	body := bodyOf(table)
	n, _ := key.(lua.LNumber)
	if n == lua.LNumber(lua.MaxArrayIndex) && len(body.array) == lua.MaxArrayIndex-1 { // # would stop counting
		b.vm.RefuseLongList()
	}
	if n < 1 || n >= lua.LNumber(lua.MaxArrayIndex) || n != lua.LNumber(int(n)) {
		b.read(key, bytesCopied)
		if len(body.keys) >= longTable && table.RawGetH(key) == lua.LNil {
			b.grow(keyBytes * len(body.keys))
		}
	} else if more := int(n) - len(body.array); more > 0 && n >= longTable {
		b.grow(slotBytes * int(n))
		b.chargeRoom(more-1, int(n))
		body.array = slices.Grow(body.array, more)
	}
}

func (b *budget) chargeRoom(slots, key int) {
	if slots >= longTable && int64(slots)*costOfASlot > b.left {
		b.runaway(fmt.Sprintf("making room in a table up to the key %d runs for longer than the limit", key), "use keys near 1, or negative ones, or make the room while the file loads")
	}
	b.spend(slots * costOfASlot)
}

// LengthCost returns the instructions that finding a table's length is worth: gopher-lua searches
// back over the items that have been cleared.
func LengthCost(table *lua.LTable) int {
	return (len(bodyOf(table).array) - table.Len()) / slotsScanned
}

func (vm *VM) length(table *lua.LTable) int {
	vm.Spend(LengthCost(table))
	return table.Len()
}

// Spend charges for work that a Go function does on Lua's behalf, in instructions.
func (vm *VM) Spend(steps int) { vm.budget.spend(steps) }

// checkSize charges for a string that is being made.
func (vm *VM) checkSize(bytes float64) {
	vm.fitString(bytes)
	if bytes >= longString {
		vm.budget.grow(int(bytes))
	}
	vm.Spend(int(bytes) / bytesMade)
}

func (vm *VM) fitString(bytes float64) {
	if bytes > mostString {
		vm.Fail("this makes a string longer than the limit of 16 MB", "keep it shorter")
	}
}
