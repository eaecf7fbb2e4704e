package native

import (
	"errors"
	"os"
	"os/exec"
	"testing"

	"golang.org/x/sys/unix"
)

// The kernel's ban on making memory executable cannot be lifted, so the test runs itself again to set it.
func TestUnavailableWhereMemoryCannotBecomeExecutable(t *testing.T) {
	const variable = "NATIVE_TEST_BAN"
	if _, err := unix.PrctlRetInt(unix.PR_GET_MDWE, 0, 0, 0, 0); err != nil {
		t.Skip("the kernel has no such ban:", err)
	}
	if os.Getenv(variable) == "" {
		again := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		again.Env = append(os.Environ(), variable+"=1")
		if output, err := again.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, output)
		}
		return
	}
	if err := unix.Prctl(unix.PR_SET_MDWE, unix.PR_MDWE_REFUSE_EXEC_GAIN, 0, 0, 0); err != nil {
		t.Fatal(err)
	}
	if _, err := Compile(sumGraph(0)); Available() || !errors.Is(err, ErrUnavailable) {
		t.Errorf("Available is %t and Compile's error is %v, want false and %v", Available(), err, ErrUnavailable)
	}
}
