//go:build amd64 || arm64

package native

// enter jumps to machine code, which returns straight to enter's caller. Go takes every register to be
// overwritten by a call to assembly. The frame escapes, which keeps it off the stack.
func enter(code uintptr, frame *uint64)
