//go:build !unix

package sandbox

import "time"

var started = time.Now()

// processorTime takes the process to have computed all along.
func processorTime() time.Duration { return time.Since(started) }
