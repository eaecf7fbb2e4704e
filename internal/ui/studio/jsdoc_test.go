package studio

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
)

var (
	jsdocMargin = regexp.MustCompile(`(?m)^\s*\*/?`)
	jsdocTag    = regexp.MustCompile(`@(typedef|property) \{([^@]*)\} (\w+)`)
	jsdocToken  = regexp.MustCompile(`"[^"]*"|\w+|\[\]|\S`)
)

// typedefs is the JSDoc types of one file.
type typedefs struct {
	t     *testing.T
	texts map[string]string // by name, with any @property lines written as an object type
	used  map[string]bool
}

func readTypedefs(t *testing.T, source string) *typedefs {
	all := &typedefs{t: t, texts: map[string]string{}, used: map[string]bool{}}
	var latest string
	for _, match := range jsdocTag.FindAllStringSubmatch(jsdocMargin.ReplaceAllString(source, ""), -1) {
		tag, text, name := match[1], match[2], match[3]
		if tag == "typedef" {
			latest = name
			all.texts[name] = text
		} else {
			all.texts[latest] += fmt.Sprintf(" & {%s: %s}", name, text)
		}
	}
	return all
}

// named returns the shape of a typedef. Its own path is "".
func (all *typedefs) named(name string) shape {
	text, known := all.texts[name]
	if !known {
		all.t.Fatalf("types.js has no typedef %q", name)
	}
	all.used[name] = true
	p := &typeParser{typedefs: all, name: name, tokens: jsdocToken.FindAllString(text, -1)}
	whole := p.expression()
	if len(p.tokens) > 0 {
		all.t.Fatalf("%s in types.js is not understood from %q", name, p.tokens)
	}
	return whole
}

// addShape puts another shape at a path.
func (s shape) addShape(path string, other shape) {
	for rest, kinds := range other {
		s.add(path+rest, kinds...)
	}
}

// typeParser reads as much of TypeScript's notation as JSON needs.
type typeParser struct {
	*typedefs
	name   string
	tokens []string
}

func (p *typeParser) next() string {
	if len(p.tokens) == 0 {
		p.t.Fatalf("%s in types.js ends too soon", p.name)
	}
	token := p.tokens[0]
	p.tokens = p.tokens[1:]
	return token
}

// skip passes over a token if it comes next.
func (p *typeParser) skip(token string) bool {
	if len(p.tokens) == 0 || p.tokens[0] != token {
		return false
	}
	p.next()
	return true
}

func (p *typeParser) expect(tokens ...string) {
	for _, token := range tokens {
		if !p.skip(token) {
			p.t.Fatalf("%s in types.js lacks %q before %q", p.name, token, p.tokens)
		}
	}
}

// expression reads unions and intersections alike: one adds kinds to a path, and the other adds paths.
func (p *typeParser) expression() shape {
	whole := p.term()
	for p.skip("|") || p.skip("&") {
		whole.addShape("", p.term())
	}
	return whole
}

func (p *typeParser) term() shape {
	whole := p.operand()
	for p.skip("[]") {
		item := whole
		whole = shape{"": {"list"}}
		whole.addShape("[]", item)
	}
	return whole
}

func (p *typeParser) operand() shape {
	token := p.next()
	switch token {
	case "number", "string", "boolean", "null", "object":
		return shape{"": {token}}
	case "(":
		inner := p.expression()
		p.expect(")")
		return inner
	case "{":
		return p.object()
	case "[":
		return p.tuple()
	case "Record":
		return p.record()
	}
	if strings.HasPrefix(token, `"`) {
		return shape{"": {token}}
	}
	return p.named(token)
}

func (p *typeParser) object() shape {
	whole := shape{"": {"object"}}
	for !p.skip("}") {
		path := "." + p.next()
		if p.skip("?") {
			whole.add(path, "undefined")
		}
		p.expect(":")
		whole.addShape(path, p.expression())
		p.skip(",")
	}
	return whole
}

func (p *typeParser) tuple() shape {
	whole := shape{"": {"tuple"}}
	for at := 0; !p.skip("]"); at++ {
		whole.addShape(fmt.Sprintf("[%d]", at), p.expression())
		p.skip(",")
	}
	return whole
}

func (p *typeParser) record() shape {
	whole := shape{"": {"record"}}
	p.expect("<", "string", ",")
	whole.addShape(".*", p.expression())
	p.expect(">")
	return whole
}
