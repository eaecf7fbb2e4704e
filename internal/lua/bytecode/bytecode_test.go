package bytecode

import (
	"strings"
	"testing"

	"github.com/ledseq/ledseq/internal/lua/luasrc"
)

// translated returns the function that a source is the body of, whose parameters are a, b and c.
func translated(t *testing.T, body string) *Function {
	t.Helper()
	chunk, err := luasrc.Compile("case.lua", []byte("return function(a, b, c) "+body+" end"))
	if err != nil {
		t.Fatal(err)
	}
	return Translate(chunk.Proto.FunctionPrototypes[0])
}

func TestListings(t *testing.T) {
	for body, want := range map[string]string{
		"a = b + 1 return a":           "Add r0 r1 1; Return r0",
		"a.x = b[c] ^ 2":               "GetIndex r5 r1 r2; Pow r4 r5 2; SetField r0 x r4",
		"if a < b then return end a()": "JumpIfLess false r0 r1 to 2; Return r3; Move r3 r0; Call r3",
		"for i = 1, a do b[i] = 0 end": "Move r3 1; Move r4 r0; Move r5 1; ForPrepare r3 to 6; SetIndex r1 r6 0; ForLoop r3 to 4",
	} {
		var steps []string
		for line := range strings.Lines(translated(t, body).String()) {
			_, step, _ := strings.Cut(strings.TrimSpace(line), " ")
			steps = append(steps, step)
		}
		if got := strings.Join(steps[:len(steps)-1], "; "); got != want { // each ends in a return
			t.Errorf("%s:\n got %s\nwant %s", body, got, want)
		}
	}
}

func TestOnlyAJumpIntoALoopIsTangled(t *testing.T) {
	for body, want := range map[string]bool{
		"for _, v in ipairs(a) do while v do if b then break end end end": false,
		"::again:: if a() then goto again end":                            false,
		"goto middle ::top:: a() ::middle:: if b() then goto top end":     true,
	} {
		if got := translated(t, body).Tangled; got != want {
			t.Errorf("%s: %v", body, got)
		}
	}
}
