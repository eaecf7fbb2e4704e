//go:build !linux && !darwin && !windows

package native

func mapExecutable([]byte) ([]byte, error) { return nil, ErrUnavailable }

func unmap([]byte) {}
