package sandbox

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"

	lua "github.com/yuin/gopher-lua"
)

const (
	// The budget looks at the clock, the heap and the context after so many instructions or so much time.
	lookEvery = 2048
	tick      = 5 * time.Millisecond
	// longestLook is the most that the time between two looks counts for. Any more is a paused machine.
	longestLook = 40 * time.Millisecond
	// Where no audience waits, time is only a backstop for instructions that cost more than they are
	// charged. No machine is so slow as to meet it otherwise.
	patience, patiencePerStep = 5 * time.Second, 500 * time.Nanosecond
)

const endLoops = "make sure that its loops end, or do less at once"

// Limit bounds one call of Lua.
type Limit struct {
	Steps int64         // instructions
	Live  time.Duration // while an audience waits; 0 for no such limit
}

// call is the Lua that is running.
type call struct {
	Limit
	account     *account
	left, given int64 // instructions
	took        time.Duration
	computed    time.Duration // the processor time when it was first seen to take a while
	looked      time.Time     // zero if the call began since the last look
}

// budget counts instructions: gopher-lua asks its context for Done before each one.
type budget struct {
	context.Context
	internals
	call
	vm    *VM
	live  bool
	depth int
	spent int64 // by the last call

	lostSign int // the place in the registry where the last instruction put 0 for -0; 0 for none

	unwatched int // instructions since the last look
	watched   int // and between that and the one before
	timer     *time.Timer
	ticked    atomic.Bool
	now       func() time.Time
	cpu       func() time.Duration

	accounts       map[*lua.LFunction]*account
	recentRunaways recentRunaways
	memory         memory
}

// account is the record of a function that ledseq calls in each frame.
type account struct {
	fn        *lua.LFunction
	mostSteps int64 // of the calls that it has finished
	mostTime  time.Duration
	holdings
}

func (b *budget) accountOf(fn *lua.LFunction) *account {
	found := b.accounts[fn]
	if found == nil {
		found = &account{fn: fn}
		b.accounts[fn] = found
	}
	if fn != nil {
		if found.reviews == 0 {
			b.memory.active = append(b.memory.active, found)
		}
		found.reviews = remembered
	}
	return found
}

func (b *budget) enter(fn *lua.LFunction, limit Limit) (outer call) {
	outer = b.call
	b.call = call{Limit: limit, account: b.accountOf(fn), left: limit.Steps, given: limit.Steps, looked: b.now()}
	b.depth++
	if b.depth == 1 {
		b.memory.calls.Add(1)
	}
	if b.timer == nil {
		b.timer = time.AfterFunc(tick, func() { b.ticked.Store(true) })
	} else if b.depth == 1 {
		b.timer.Reset(tick)
	}
	return outer
}

func (b *budget) leave(outer call) {
	b.spent = b.given - b.left
	b.call = outer
	b.looked = time.Time{}
	b.depth--
	if b.depth == 0 {
		b.timer.Stop()
		b.memory.calls.Add(1)
	}
}

// finish notes that a call has ended well.
func (b *budget) finish() {
	a := b.account
	a.mostSteps = max(a.mostSteps, b.given-b.left)
	a.mostTime = max(a.mostTime, b.took)
	if a.blamed {
		b.refuseMemory(b.vm.definedAt(a.fn))
	}
}

// Next starts another call inside [VM.Call]. It gets what the last one left, and some more instructions.
func (vm *VM) Next(steps int64) {
	b := &vm.budget
	b.finish()
	b.left = min(b.left+steps, b.Steps)
	b.given = b.left
	b.took = 0
	b.computed = 0
	b.looked = time.Time{}
}

// Live reports whether an audience waits for each frame.
func (vm *VM) Live() bool { return vm.budget.live }

// Spent returns the instructions that the last Guard was charged.
func (vm *VM) Spent() int { return int(vm.budget.spent) }

// Done never closes: it raises the error itself, which knows the line.
func (b *budget) Done() <-chan struct{} {
	if b.lostSign != 0 {
		b.restoreSign()
	}
	b.left--
	b.unwatched++
	if b.unwatched >= lookEvery || b.left < 0 || b.ticked.Load() {
		b.look()
	}
	// Nothing may come between mend and its instruction. The commonest instructions get a quick test
	// here, which saves nearly all of them a call.
	frame := *b.frame
	code := frame.Fn.Proto.Code[frame.Pc-1]
	switch op := int(code >> opcodeShift); {
	case (sized|mended)>>(code>>opcodeShift)&1 == 0:
	case op == lua.OP_ADD, op == lua.OP_SUB: // only -0 if the left side is
		if x, _ := b.operand(frame, code).(lua.LNumber); isNegativeZero(x) {
			b.mend(frame, code)
		}
	case op == lua.OP_MUL, op == lua.OP_DIV:
		x, _ := b.operand(frame, code).(lua.LNumber)
		y, _ := b.operand(frame, code>>cShift).(lua.LNumber)
		if op == lua.OP_MUL && isNegativeZero(x*y) || op == lua.OP_DIV && isNegativeZero(x/y) {
			b.mend(frame, code)
		}
	case op == lua.OP_GETTABLE:
		if key, ok := b.operand(frame, code>>cShift).(lua.LString); ok {
			b.spend(len(key) / bytesCopied)
		}
	case op == lua.OP_FORPREP:
		b.mend(frame, code)
	default:
		b.estimateSize(frame, code)
	}
	return nil
}

func (b *budget) spend(steps int) {
	b.left -= int64(steps)
	b.unwatched += steps
	if b.unwatched >= lookEvery || b.left < 0 || b.ticked.Load() {
		b.look()
	}
}

// overdue reports whether the call has had its time, and has not spent much of it waiting for a core.
// One that has always been slow gets longer.
func (b *budget) overdue() bool {
	if b.computed == 0 && b.took > tick {
		b.computed = max(b.cpu(), 1)
	}
	most := max(b.Live, 2*b.account.mostTime)
	return b.took > most && b.cpu()-b.computed > most*2/3
}

func (b *budget) look() {
	paidFor := time.Duration(b.watched) * patiencePerStep // a large charge comes before its work
	b.watched = b.unwatched
	b.unwatched = 0
	if b.ticked.Swap(false) {
		b.timer.Reset(tick)
	}
	if err := b.Err(); err != nil {
		b.vm.Throw(err)
	}
	now := b.now()
	used := b.given - b.left
	if !b.looked.IsZero() {
		b.took += min(now.Sub(b.looked), longestLook+paidFor)
	}
	b.looked = now
	switch {
	case b.left < 0 && b.given < b.Steps: // the pixels before have overdrawn
		b.runaway("this shader runs for longer than the limit for all of a frame's pixels", endLoops)
	case b.left < 0:
		b.runaway(fmt.Sprintf("this runs for longer than the limit of %g million instructions", float64(b.Steps)/1e6), endLoops)
	case b.live && b.Live > 0 && b.overdue():
		b.runaway(fmt.Sprintf("this runs for longer than the limit of %d ms while a show plays", b.Live.Milliseconds()), endLoops)
	case b.took > patience+time.Duration(used)*patiencePerStep:
		b.runaway(fmt.Sprintf("this runs for longer than the limit of %.0f s", patience.Seconds()), endLoops)
	case b.isRepeat(used):
		b.runaway(b.recentRunaways.problem, b.recentRunaways.cure)
	}
	if b.watchMemory() {
		b.looked = b.now()
	}
}
