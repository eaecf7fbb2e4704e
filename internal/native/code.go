// Package native turns a graph of simple operations into machine code for amd64 or arm64, and runs it.
package native

// SharedWords is how many words at the start of a frame the code leaves to its graph and to Go.
const SharedWords = 16
