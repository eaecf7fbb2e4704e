package sandbox

import (
	"time"

	lua "github.com/yuin/gopher-lua"
)

// suspicion is how long a runaway is held against its functions: the rest of the frame.
const suspicion = 100 * time.Millisecond

// suspects is the functions that have just run away. Many clips may share one, and to give each its
// full time would stop the show for long.
type suspects struct {
	protos        map[*lua.FunctionProto]bool
	until         time.Time
	steps         int64 // that the next call through one of them may take
	problem, cure string
}

// Wary reports whether Lua has only just run away, so that the frame is already late.
func (vm *VM) Wary() bool {
	s := &vm.budget.suspects
	if s.protos != nil && vm.budget.now().After(s.until) {
		s.protos = nil
	}
	return s.protos != nil
}

func (b *budget) eachRunning(do func(*lua.FunctionProto)) {
	for proto := range b.vm.calls() {
		if proto != nil {
			do(proto)
		}
	}
}

// runaway stops the running call. Each repeat gets an eighth of the instructions of the one before.
func (b *budget) runaway(problem, cure string) {
	if s := &b.suspects; b.account.fn != nil {
		if !b.vm.Wary() {
			s.protos = map[*lua.FunctionProto]bool{}
		}
		s.until, s.steps, s.problem, s.cure = b.now().Add(suspicion), (b.given-max(b.left, 0))/8, problem, cure
		b.eachRunning(func(proto *lua.FunctionProto) { s.protos[proto] = true })
	}
	b.vm.Fail(problem, cure)
}

// isRepeat reports whether the running call is in a suspect, and far longer than it has ever been.
func (b *budget) isRepeat(used int64) (found bool) {
	if b.account.fn != nil && b.vm.Wary() && used > max(b.suspects.steps, 2*b.account.mostSteps, lookEvery) {
		b.eachRunning(func(proto *lua.FunctionProto) { found = found || b.suspects.protos[proto] })
	}
	return found
}
