//go:build !unix

package keyboard

func inForeground(int) bool { return true }
