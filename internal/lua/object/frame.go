package object

// Frame is a call of a Lua function that is in progress. Its places count values on the stack.
type Frame struct {
	Proto *Proto
	// PC is the instruction that is being done.
	PC int
	// Callee is where the function is. The arguments followed it.
	Callee int
	// Base is the first register. The VarArgs values of "..." lie just below it.
	Base, VarArgs int
	// Result is where the results go, and Wanted their count, or bytecode.All.
	Result, Wanted int
}

// Focus is what builtins need to know of the pixel in hand. Its integers are words, for native code.
type Focus struct {
	// At is the pixel's place among the target's, from 0.
	At uintptr
	// Random is the state of math.random. While Unstirred is 1, Index is still to be stirred into it,
	// which saves the work for a pixel that draws nothing.
	Random, Index float64
	Unstirred     uintptr

	// The rest is for a shader that is being run on its pixels, in order.
	Count  uintptr
	Places *float64    // one more than At, by p.i
	First  Value       // the record whose At is 0
	Seed   float64     // of math.random
	Planes [4]*float64 // get red, green, blue and alpha, by At
}

// Reseed starts math.random afresh for a pixel's p.i, or for 0.
func (f *Focus) Reseed(seed, index float64) {
	f.Random = seed
	f.Index = index
	f.Unstirred = 1
}
