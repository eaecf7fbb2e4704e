package vec

import (
	"fmt"
	"os"
	"strings"
	"sync"
)

// Set is the kernels of one instruction set.
type Set struct {
	Name    string
	kernels *kernelTable
}

// Kernel returns a form that the operation [Op.Has].
func (s *Set) Kernel(op Op, form Form) Kernel { return s.kernels[op][form] }

// PortableName is that of the set that is plain Go.
const PortableName = "portable"

// Sets returns those that this processor can run, the fastest first.
func Sets() []*Set { return append(vectorSets(), &Set{PortableName, &portableKernels}) }

// Variable names the environment variable that picks a set by name, for comparing them.
const Variable = "LEDSEQ_KERNELS"

var chosen = sync.OnceValues(func() (*Set, error) { return named(os.Getenv(Variable)) })

// Active returns the set that [Variable] names, or else the fastest.
func Active() *Set {
	set, _ := chosen()
	return set
}

// CheckVariable returns an error if [Variable] names no set that this processor can run.
func CheckVariable() error {
	_, err := chosen()
	return err
}

func named(name string) (*Set, error) {
	sets := Sets()
	var names []string
	for _, set := range sets {
		if name == "" || set.Name == name {
			return set, nil
		}
		names = append(names, set.Name)
	}
	return sets[0], fmt.Errorf("%s is %q, which this processor cannot run; unset it, or use one of %s",
		Variable, name, strings.Join(names, ", "))
}
