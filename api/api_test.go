// Package api holds the promise that exported Go names keep working. It has only tests.
//
// Each file in testdata lists the API of one release, and is never edited. To add one, run this at the release:
//
//	go test ./api -run Releases -record NAME
package api

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var record = flag.String("record", "", "list the present API in testdata, as the release of this `name`")

func TestReleasesKeepWorking(t *testing.T) {
	present := describe(publicPackages(t)).facts
	if *record != "" {
		list := strings.Join(present, "\n") + "\n"
		if err := os.WriteFile(filepath.Join("testdata", *record+".txt"), []byte(list), 0o644); err != nil {
			t.Fatal(err)
		}
	}

	releases, err := filepath.Glob("testdata/*.txt")
	if err != nil {
		t.Fatal(err)
	}
	if len(releases) == 0 {
		t.Fatal("testdata lists no release")
	}
	for _, release := range releases {
		list, err := os.ReadFile(release)
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(list)) {
			fact := strings.TrimSpace(line)
			if !slices.Contains(present, fact) {
				t.Errorf("a promise in %s is broken\nwas: %s\nnow: %s", release, fact, sameName(present, fact))
			}
		}
	}
}

// sameName returns what a list says of the name that a fact is about.
func sameName(facts []string, fact string) string {
	name, _, _ := strings.Cut(fact, ": ")
	var found []string
	for _, other := range facts {
		if strings.HasPrefix(other, name+": ") {
			found = append(found, other)
		}
	}
	if len(found) == 0 {
		return "gone"
	}
	return strings.Join(found, "\n     ")
}

// A caller must be able to write the type of every field, argument and result that a public package declares.
// The types further inside an internal type need no names, since each name would be one more promise.
func TestInternalTypesHavePublicNames(t *testing.T) {
	present := describe(publicPackages(t))
	for internal, user := range present.uses {
		if !present.aliased[internal] {
			t.Errorf("%s uses %s, which a caller cannot name; add an alias to aliases.go", user, qualifiedName(internal))
		}
	}
}
