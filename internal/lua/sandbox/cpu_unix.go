//go:build unix

package sandbox

import (
	"syscall"
	"time"
)

// processorTime returns how long the process has computed for.
func processorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only for bad arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
