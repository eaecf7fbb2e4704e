package engine

// Grid returns the target's columns and rows. If it is the whole of one fixture that has several rows,
// they are that fixture's, and [FieldCol] and [FieldRow] say where each pixel is. Any other target is one
// row, in the order of [FieldIndex].
func (t *Target) Grid() (cols, rows int) {
	layout := &t.rig.fixtures[t.runs[0].fixture].Layout
	cols, rows = layout.grid()
	if len(t.grids) > 1 || t.count < layout.count || rows == 1 {
		return t.count, 1
	}
	return cols, rows
}
