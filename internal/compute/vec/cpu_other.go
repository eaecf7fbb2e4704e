//go:build !amd64 && !arm64

package vec

const hasFMA = false

func vectorSets() []*Set { return nil }
