package vec

import "golang.org/x/sys/cpu"

var hasFMA = cpu.X86.HasFMA && cpu.X86.HasAVX

func vectorSets() []*Set {
	x := &cpu.X86
	if !hasFMA || !x.HasAVX2 || !x.HasBMI1 || !x.HasBMI2 {
		return nil
	}
	sets := []*Set{{"avx512", &avx512Kernels}, {"avx2", &avx2Kernels}}
	if x.HasAVX512F && x.HasAVX512DQ && x.HasAVX512BW && x.HasAVX512VL {
		return sets
	}
	return sets[1:]
}
