package api

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"testing"
)

// factsOf describes a package that has the given declarations.
func factsOf(t *testing.T, declarations string) []string {
	t.Helper()
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "sample.go", "package sample;"+declarations, 0)
	if err != nil {
		t.Fatal(err)
	}
	sample, err := new(types.Config).Check(module+"sample", files, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return describe([]*types.Package{sample}).facts
}

func TestOnlyBreakingChangesLoseFacts(t *testing.T) {
	changes := []struct {
		name          string
		before, after string
		breaks        bool
	}{
		{"a function is removed", "func F() {}", "func f() {}", true},
		{"an argument changes type", "func F(int) {}", "func F(int64) {}", true},
		{"an argument stops being variadic", "func F(...int) {}", "func F([]int) {}", true},
		{"a constant changes value", "const C = 1", "const C = 2", true},
		{"a field is removed", "type T struct{ A, B int }", "type T struct{ A int }", true},
		{"a field stops being embedded", "type E int; type T struct{ E }", "type E int; type T struct{ E E }", true},
		{"a struct stops being comparable", "type T struct{}", "type T struct{ list []int }", true},
		{"a method starts to need a pointer", "type T int; func (T) M() {}", "type T int; func (*T) M() {}", true},
		{"an interface gains a method", "type I interface{ M() }", "type I interface{ M(); N() }", true},

		{"a function is added", "func F() {}", "func F() {}; func G() {}", false},
		{"an argument is renamed", "func F(a int) {}", "func F(b int) {}", false},
		{"a field is added", "type T struct{ A int }", "type T struct{ A, B int }", false},
		{"a method stops needing a pointer", "type T int; func (*T) M() {}", "type T int; func (T) M() {}", false},
	}
	for _, change := range changes {
		t.Run(change.name, func(t *testing.T) {
			before := factsOf(t, change.before)
			after := factsOf(t, change.after)
			lost := slices.ContainsFunc(before, func(fact string) bool { return !slices.Contains(after, fact) })
			if lost != change.breaks {
				t.Errorf("a fact was lost: %t, want %t\nbefore: %q\nafter:  %q", lost, change.breaks, before, after)
			}
		})
	}
}
