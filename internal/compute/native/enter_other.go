//go:build !amd64 && !arm64

package native

func enter(uintptr, *uint64) { panic(ErrUnavailable) }
