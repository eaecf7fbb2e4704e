package canvas

// Set replaces a cell. A fractional place moves each of its neighbours toward the colour, by its share.
func (c *Canvas) Set(col, row float64, colour Colour) {
	if entry, ok := c.cellAt(col, row); ok {
		c.store(entry, Colour{unit(colour.R), unit(colour.G), unit(colour.B), unit(colour.A)})
		return
	}
	colour = colour.clamped()
	c.share(col, row, func(entry int, share float64) { c.combine(entry, 1-share, colour, colour.A*share) })
}

// Add adds light to a cell, or shares it among the neighbours of a fractional place. Each channel stops at 1.
func (c *Canvas) Add(col, row float64, colour Colour) {
	colour = colour.clamped()
	if entry, ok := c.cellAt(col, row); ok {
		c.combine(entry, 1, colour, colour.A)
		return
	}
	c.share(col, row, func(entry int, share float64) { c.combine(entry, 1, colour, colour.A*share) })
}

// cellAt returns the entry of a place, if that is exactly a cell. A number that no int can hold converts to
// some int, which then differs from it.
func (c *Canvas) cellAt(col, row float64) (entry int, ok bool) {
	x, y := int(col), int(row)
	return c.entry(x, y), float64(x) == col && float64(y) == row && uint(x-1) < uint(c.cols) && uint(y-1) < uint(c.rows)
}

// share calls do for each cell that is less than one column and one row from a place. The shares add up
// to 1, less those that fall outside.
func (c *Canvas) share(col, row float64, do func(entry int, share float64)) {
	near := col > 0 && col < float64(c.cols+1) && row > 0 && row < float64(c.rows+1)
	if !near {
		return
	}
	left, top := int(col), int(row)
	across, down := col-float64(left), row-float64(top)
	entry := c.entry(left, top)
	hasLeft := left >= 1
	hasRight := across > 0 && left < c.cols
	hasTop := top >= 1
	hasBottom := down > 0 && top < c.rows
	if hasTop && hasLeft {
		do(entry, (1-across)*(1-down))
	}
	if hasTop && hasRight {
		do(entry+1, across*(1-down))
	}
	if hasBottom && hasLeft {
		do(entry+c.stride(), (1-across)*down)
	}
	if hasBottom && hasRight {
		do(entry+c.stride()+1, across*down)
	}
}

func (c *Canvas) store(entry int, colour Colour) {
	c.planes[0][entry] = colour.R
	c.planes[1][entry] = colour.G
	c.planes[2][entry] = colour.B
	c.planes[alpha][entry] = colour.A
}

// combine keeps a share of a cell's light, and adds that of a colour at the alpha cover. The products are
// converted, which keeps the compiler from fusing them on some processors and not on others.
func (c *Canvas) combine(entry int, keep float64, colour Colour, cover float64) {
	kept := float64(c.planes[alpha][entry] * keep)
	total := unit(kept + float64(cover))
	if total == 0 {
		c.store(entry, Colour{})
		return
	}
	red := float64(c.planes[0][entry]*kept) + float64(colour.R*cover)
	green := float64(c.planes[1][entry]*kept) + float64(colour.G*cover)
	blue := float64(c.planes[2][entry]*kept) + float64(colour.B*cover)
	if total == 1 {
		c.store(entry, Colour{unit(red), unit(green), unit(blue), 1})
	} else {
		c.store(entry, Colour{red / total, green / total, blue / total, total})
	}
}
