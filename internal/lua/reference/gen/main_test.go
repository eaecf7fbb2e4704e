package main

import (
	"io/fs"
	"os"
	"testing"
)

var module = os.DirFS("../../../..")

func TestFilesAreFresh(t *testing.T) {
	files, err := generate(module)
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range files {
		if got, _ := fs.ReadFile(module, name); string(got) != want {
			t.Errorf("%s is stale: run go generate ./internal/lua/reference", name)
		}
	}
}
