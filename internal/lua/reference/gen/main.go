// Gen generates the reference sections of the manual from the Lua annotation files, which describe the API to
// editors. It also generates the annotation file of the effects, fx.lua, from their sources in shows/fx.
//
// A line "--# NAME" in an annotation file starts a section. The section's Markdown replaces whatever is between the
// lines "<!-- generated: NAME -->" and "<!-- end -->" in a page of docs. The section "effects" comes from shows/fx.
// A link in an annotation must be relative to the page that has its section.
package main

import (
	"fmt"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"regexp"

	"github.com/ledseq/ledseq/internal/lua/reference/annotation"
	"github.com/ledseq/ledseq/shows"
)

// annotations is the folder of the annotation files, from the root of the module.
const annotations = "internal/lua/reference/lua/"

// pages are the pages of the manual that have generated sections.
var pages = []string{
	"docs/lua.md", "docs/shaders.md", "docs/builtins.md",
	"docs/rigs.md", "docs/effects.md", "docs/triggers.md", "docs/schedules.md", "docs/xlights.md", "docs/cues.md",
	"docs/midi.md", "docs/desk.md", "docs/input.md", "docs/timecode.md", "docs/mqtt.md",
}

func main() {
	const root = "../../.." // go generate runs this in internal/lua/reference
	files, err := generate(os.DirFS(root))
	if err != nil {
		log.Fatal(err)
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(root, name), []byte(text), 0o666); err != nil {
			log.Fatal(err)
		}
	}
}

func parseFile(module fs.FS, name string) ([]annotation.Entry, error) {
	source, err := fs.ReadFile(module, annotations+name)
	if err != nil {
		return nil, err
	}
	return annotation.Parse(string(source))
}

// generatedBlock matches a generated section of a page. Its groups are the opening line, the name and the closing
// line.
var generatedBlock = regexp.MustCompile(`(?s)(<!-- generated: (\w+) -->\n).*?(<!-- end -->)`)

// generate returns the text that each generated file should have, by the file's path in the module.
func generate(module fs.FS) (map[string]string, error) {
	effects, err := readEffects(shows.Files)
	if err != nil {
		return nil, err
	}
	sections := map[string]*page{"effects": {}}
	sections["effects"].writeEffects(effects)
	for _, name := range []string{"show.lua", "rig.lua", "schedule.lua", "builtins.lua"} {
		entries, err := parseFile(module, name)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		for _, e := range entries {
			if sections[e.Section] == nil {
				sections[e.Section] = &page{}
			}
			sections[e.Section].writeEntry(e)
		}
	}
	delete(sections, "")
	files := map[string]string{annotations + "fx.lua": annotateEffects(effects)}
	for _, name := range pages {
		source, err := fs.ReadFile(module, name)
		if err != nil {
			return nil, err
		}
		files[name] = generatedBlock.ReplaceAllStringFunc(string(source), func(old string) string {
			m := generatedBlock.FindStringSubmatch(old)
			section := sections[m[2]]
			delete(sections, m[2])
			if section == nil {
				err = fmt.Errorf("%s: the section %s is unknown, or placed twice", name, m[2])
				return old
			}
			return m[1] + section.String() + "\n" + m[3]
		})
		if err != nil {
			return nil, err
		}
	}
	for name := range sections {
		return nil, fmt.Errorf("no page of the manual has <!-- generated: %s -->", name)
	}
	return files, nil
}
