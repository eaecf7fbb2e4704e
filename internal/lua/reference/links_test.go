package reference

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	module = os.DirFS(root)

	codeBlock   = regexp.MustCompile("(?ms)^ *```.*?^ *```")
	codeSpan    = regexp.MustCompile("`[^`\n]*`")
	heading     = regexp.MustCompile(`(?m)^#+ (.*)`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN_ -]`)
	link        = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	mention     = regexp.MustCompile(`\bdocs/[\w-]+\.md(#[\w-]+)?`)
	textFile    = regexp.MustCompile(`^(\.(go|lua|js|html|txtar|yml|service|1))?$`)
)

func read(t *testing.T, name string) string {
	t.Helper()
	text, err := fs.ReadFile(module, name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// prose returns a page without its blocks of code.
func prose(t *testing.T, name string) string {
	t.Helper()
	return codeBlock.ReplaceAllString(read(t, name), "")
}

// checkLink reports a link in the file from, if the file or heading that it names is missing.
func checkLink(t *testing.T, from, file, anchor string) {
	t.Helper()
	if _, err := fs.Stat(module, file); err != nil {
		t.Errorf("%s links to %s, which is missing", from, file)
		return
	}
	matches := func(m []string) bool { // by GitHub's rule
		return anchor == strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(m[1]), ""), " ", "-")
	}
	if anchor != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(prose(t, file), -1), matches) {
		t.Errorf("%s links to #%s, which is no heading of %s", from, anchor, file)
	}
}

// TestLinks follows each link of the README and the manual, and sees that the README lists every page.
func TestLinks(t *testing.T) {
	pages, _ := fs.Glob(module, "docs/*.md")
	readme := read(t, "README.md")
	for _, name := range pages {
		if !strings.Contains(readme, "]("+name+") |") {
			t.Errorf("the README's tables lack %s", name)
		}
	}
	for _, name := range append(pages, "README.md") {
		for _, m := range link.FindAllStringSubmatch(codeSpan.ReplaceAllString(prose(t, name), ""), -1) {
			switch file, anchor, _ := strings.Cut(m[1], "#"); {
			case file == "":
				checkLink(t, name, name, anchor)
			case !strings.Contains(file, "://"):
				checkLink(t, name, path.Join(path.Dir(name), file), anchor)
			}
		}
	}
}

// TestMentions looks for the pages that messages, comments, shows and packaging name by their path.
func TestMentions(t *testing.T) {
	err := fs.WalkDir(module, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (name == ".git" || name == "dist" || entry.Name() == "node_modules"):
			return fs.SkipDir
		case entry.Type().IsRegular() && textFile.MatchString(path.Ext(name)):
			if text := read(t, name); strings.Contains(text, "docs/") {
				for _, found := range mention.FindAllString(text, -1) {
					file, anchor, _ := strings.Cut(found, "#")
					checkLink(t, name, file, anchor)
				}
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
