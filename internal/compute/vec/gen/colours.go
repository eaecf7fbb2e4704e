package main

func colours() []op {
	// lack is how much of a primary a hue is without, as a function of its distance from a peak.
	primary := func(name string, peak float64, lack func(sixths *expr) *expr) op {
		return op{name: "Hue" + name, doc: "is that primary of the hue a (0..1), at chroma b and value c.", forms: "vss vvv vvs",
			body: func(hue, chroma, value, _ *expr) *expr {
				return fnma(unit(lack(abs(fma(hue, num(6), num(-peak))))), chroma, value)
			}}
	}
	away := func(sixths *expr) *expr { return sub(sixths, num(1)) }
	level := func(value *expr) *expr { return floor(add(mul(unit(value), num(255)), num(0.5))) }
	return []op{
		primary("Red", 3, func(fromCyan *expr) *expr { return sub(num(2), fromCyan) }),
		primary("Green", 2, away),
		primary("Blue", 4, away),
		{name: "PackRGB", doc: "stores a, b and c as three bytes a lane, and may write four bytes past a block's.",
			forms: "vvv", packsRGB: true,
			body: func(r, g, b, _ *expr) *expr {
				return add(fma(fma(level(b), num(256), level(g)), num(256), level(r)), num(toInteger))
			}},
	}
}

// blends are in the order of engine.Blend.
func blends() []op {
	one := num(1)
	screen := func(b, c *expr) *expr { return mul(sub(one, b), sub(one, c)) }
	var ops []op
	for _, mode := range []struct {
		name  string
		blend func(below, colour *expr) *expr
	}{
		{"Normal", func(_, c *expr) *expr { return c }},
		{"Add", func(b, c *expr) *expr { return lesser(add(b, c), one) }},
		{"Subtract", func(b, c *expr) *expr { return greater(sub(b, c), num(0)) }},
		{"Multiply", mul},
		{"Screen", func(b, c *expr) *expr { return sub(one, screen(b, c)) }},
		{"Overlay", func(b, c *expr) *expr {
			return choose(less(b, num(0.5)), mul(add(b, b), c), fnma(screen(b, c), num(2), one))
		}},
		{"Lighten", greater},
		{"Darken", lesser},
		{"Difference", func(b, c *expr) *expr { return abs(sub(b, c)) }},
	} {
		ops = append(ops, op{
			name: "Blend" + mode.name, doc: "lays b over a, each kept within 0..1, at an alpha of c.", forms: "vvv vvs",
			body: func(a, b, alpha, _ *expr) *expr {
				below := unit(a)
				return fma(mode.blend(below, unit(b)), alpha, fnma(below, alpha, below)) // exact at both ends
			},
		})
	}
	return ops
}
