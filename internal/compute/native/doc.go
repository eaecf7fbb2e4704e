// Package native turns a graph of simple operations into machine code for amd64 or arm64, and runs it.
//
// # Passes
//
// [Compile] works on a copy of the [Graph], and takes time about in proportion to its size. Only liveness grows
// faster: it visits each value once for every place where paths meet while that is live.
//
//  1. layout.go orders the blocks that can be reached, with the rare ones last.
//  2. check.go refuses a graph that breaks the rules in graph.go.
//  3. simplify.go replaces parameters that have only one value, fuses comparisons with the branches that test
//     their masks, and folds constants into addresses.
//  4. dead.go drops the instructions and parameters that nothing depends on.
//  5. liveness.go numbers the instructions, and finds exactly where each value is live.
//  6. coalesce.go groups parameters with their arguments, so that most jumps move nothing.
//  7. allocate.go gives each group one register or one word of the frame for its whole life. Much-used
//     constants compete for registers too.
//  8. emit.go skips the blocks that are left empty, and hands the rest to a [target], which is all that knows an
//     instruction set.
//
// # What must always hold
//
// Memory is never writable and executable at once. Each [Code] has pages of its own, which are filled, then
// protected, and unmapped once the Code is garbage.
//
// The code calls nothing and uses no stack. It never changes the stack pointer, the frame pointer, the link
// register, the register that holds the goroutine, or one that a system reserves. Go's signal handlers therefore
// work as usual. They find an address that is not Go's, so they do not preempt there, and the profiler counts the
// time as external code.
//
// Since the code cannot be preempted, a garbage collection that has to stop the world waits until it yields or
// returns. A graph that may run for long must yield now and then.
//
// All that a suspended run needs is in its frame. The garbage collector sees no address that the code holds or
// stores, so the caller keeps that memory alive, and it may not be on a goroutine's stack, which moves. Addresses
// are not checked: a bad one ends the process.
//
// Which NaN arithmetic gives is up to the processor: its default one, or an operand's with the quiet bit set.
// Loads, stores, Min, Max, Select and the operations on bits keep every bit.
package native
