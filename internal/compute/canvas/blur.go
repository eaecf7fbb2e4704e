package canvas

import "github.com/ledseq/ledseq/internal/compute/vec"

// Blur has each cell give a share of its light, from 0 to 1, to its two neighbours in the row, and then the
// same in the column. At an edge it keeps what would leave, so no light is lost.
func (c *Canvas) Blur(amount float64) {
	amount = unit(amount)
	if amount == 0 {
		return
	}
	c.mixCells(func(plane []float64) {
		if c.cols > 1 {
			c.sumLeftAndRight(plane)
			c.mixInSpare(plane, 1-amount, amount/2)
		}
		if c.rows > 1 {
			c.sumAboveAndBelow(plane)
			c.mixInSpare(plane, 1-amount, amount/2)
		}
	})
}

// sumLeftAndRight sets each cell of the spare to the sum of its neighbours in the row. A cell at an edge
// stands in for its missing neighbour.
func (c *Canvas) sumLeftAndRight(plane []float64) {
	c.apply(vec.Add, c.spare[1:len(plane)-1], plane, plane[2:])
	c.clearMargin(c.spare)
	for row := 1; row <= c.rows; row++ {
		first := c.entry(1, row)
		last := c.entry(c.cols, row)
		c.spare[first] += plane[first]
		c.spare[last] += plane[last]
	}
}

// sumAboveAndBelow is sumLeftAndRight for columns, of two cells or more. It works downward, so what a
// kernel writes past the end of one part is replaced by the next.
func (c *Canvas) sumAboveAndBelow(plane []float64) {
	stride := c.stride()
	bottom := c.entry(0, c.rows)
	c.apply(vec.Add, c.spare[:stride], plane, plane[stride:])
	c.apply(vec.Add, c.spare[stride:bottom], plane, plane[2*stride:])
	c.apply(vec.Add, c.spare[bottom:], plane[bottom-stride:], plane[bottom:])
}
