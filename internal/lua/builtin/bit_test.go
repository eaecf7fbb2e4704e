package builtin

import (
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ledseq/ledseq/internal/compute/vec"
)

func parseNumbers(t *testing.T, words ...string) (numbers []float64) {
	t.Helper()
	for _, word := range words {
		n, err := strconv.ParseFloat(word, 64)
		if err != nil {
			t.Fatal(err)
		}
		numbers = append(numbers, n)
	}
	return numbers
}

// The cases were written by LuaJIT 2.1.0-beta3, from testdata/bit.lua.
func TestBitMatchesLuaJIT(t *testing.T) {
	cases, err := os.ReadFile("testdata/bit.txt")
	if err != nil {
		t.Fatal(err)
	}
	library := Bit()
	for line := range strings.Lines(string(cases)) {
		call, result, _ := strings.Cut(line, "=")
		result = strings.TrimSpace(result)
		words := strings.Fields(call)
		args := parseNumbers(t, words[1:]...)
		if words[0] == "tohex" {
			if got := ToHex(args[0], args[1]); got != result {
				t.Errorf("%sis %q, want %q", call, got, result)
			}
			continue
		}
		f := library[slices.IndexFunc(library, func(f *Func) bool { return f.Name == words[0] })]
		want := parseNumbers(t, result)
		for _, set := range vec.Sets() {
			for varying := range 1 << len(args) {
				if got := applyWide(f, set, args, varying); !slices.EqualFunc(got, want, sameBits) {
					t.Errorf("%sis %v with %s kernels where the arguments %03b vary, want %v", call, got, set.Name, varying, want)
				}
			}
		}
	}
}

func TestToHexIsBounded(t *testing.T) {
	for _, digits := range []float64{255, 1<<31 - 1, -1 << 31} {
		if got := len(ToHex(1, digits)); got != 254 {
			t.Errorf("%v digits give %d, want 254", digits, got)
		}
	}
}
