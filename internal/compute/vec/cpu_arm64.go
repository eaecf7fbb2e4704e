package vec

// Every arm64 processor that Go runs on has NEON and fused multiply-add.
const hasFMA = true

func vectorSets() []*Set { return []*Set{{"neon", &neonKernels}} }
