package plan

// Load returns a number that is the same for all pixels, and may change between frames.
func (b *Builder) Load(at *float64) Num { return Const(*at) }
