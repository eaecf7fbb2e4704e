package object

import "slices"

// Variable says whether an upvalue, or a field of some tables, has kept its first value. Native code
// takes those that have for constants, which is what makes math.floor or a module's helper free to reach.
type Variable struct {
	// Assumed is 1 while some code takes the value for a constant. It is a word, for native code to test.
	Assumed  uintptr
	Changing bool
	users    []*Assumptions
}

// Assumptions is what one piece of native code takes for constant.
type Assumptions struct {
	// Broken says that one of them has changed, so the code may not run any further.
	Broken bool
}

// Assume reports whether the variable can be taken for a constant, and if so notes who does.
func (v *Variable) Assume(user *Assumptions) bool {
	if v.Changing {
		return false
	}
	if !slices.Contains(v.users, user) {
		v.users = slices.DeleteFunc(v.users, func(old *Assumptions) bool { return old.Broken })
		v.users = append(v.users, user)
	}
	v.Assumed = 1
	return true
}

// Change must come before the variable is written.
func (v *Variable) Change() {
	if v.Changing {
		return
	}
	for _, user := range v.users {
		user.Broken = true
	}
	*v = Variable{Changing: true}
}
