package api

import (
	"bytes"
	"encoding/json"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/ledseq/ledseq/"

// listedPackage is what "go list" says of one package.
type listedPackage struct {
	ImportPath string
	Name       string
	Dir        string
	GoFiles    []string
	Export     string // the file in which the compiler left its types
}

// isInternal reports whether a program outside this module is forbidden to import a path.
func isInternal(path string) bool {
	return slices.Contains(strings.Split(path, "/"), "internal")
}

// goList runs "go list" at the top of the module.
func goList(t *testing.T, arguments ...string) []listedPackage {
	t.Helper()
	var complaints bytes.Buffer
	command := exec.Command("go", "list", "-json=ImportPath,Name,Dir,GoFiles,Export")
	command.Args = append(command.Args, arguments...)
	command.Dir = ".."
	command.Stderr = &complaints
	printed, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, &complaints)
	}

	var packages []listedPackage
	decoder := json.NewDecoder(bytes.NewReader(printed))
	for decoder.More() {
		var listed listedPackage
		if err := decoder.Decode(&listed); err != nil {
			t.Fatal(err)
		}
		packages = append(packages, listed)
	}
	return packages
}

// publicPackages returns the types of every package that another module can import.
func publicPackages(t *testing.T) []*types.Package {
	t.Helper()
	var paths []string
	for _, listed := range goList(t, "./...") {
		// The test cache does not see what "go list" reads. Reading the folder here makes an edit run the test again.
		if _, err := os.ReadDir(listed.Dir); err != nil {
			t.Fatal(err)
		}
		if listed.Name != "main" && len(listed.GoFiles) > 0 && !isInternal(listed.ImportPath) {
			paths = append(paths, listed.ImportPath)
		}
	}

	compiled := map[string]string{}
	for _, listed := range goList(t, append([]string{"-export", "-deps"}, paths...)...) {
		compiled[listed.ImportPath] = listed.Export
	}
	reader := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(compiled[path])
	})

	var packages []*types.Package
	for _, path := range paths {
		loaded, err := reader.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		packages = append(packages, loaded)
	}
	return packages
}
