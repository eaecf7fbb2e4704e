package inspect

import (
	"slices"
	"testing"

	"github.com/ledseq/ledseq/internal/compute/vec"
	"github.com/ledseq/ledseq/internal/lua/shade"
)

func TestEffortFollowsThePath(t *testing.T) {
	for _, role := range []shade.Role{shade.AsShader, shade.AsFrame} {
		effort := func(path shade.Path) float64 {
			return frameEffort(slices.Repeat([]Function{{Role: role, Path: path}}, 3), 1000, "avx2")
		}
		if effort(notRun) != effort(shade.Wide) || effort(shade.Native) != effort(shade.Portable) {
			t.Errorf("%s: paths that should count alike do not", role)
		}
		if effort(shade.Native) <= effort(shade.Wide) || effort(shade.Interpreted) <= effort(shade.Native) {
			t.Errorf("%s: a slower path counts for no more", role)
		}
		if frameEffort([]Function{{Role: role, Path: shade.Portable}}, 1000, vec.PortableName) <= effort(shade.Portable) {
			t.Errorf("%s: it counts for no more where nothing is compiled", role)
		}
	}
}
