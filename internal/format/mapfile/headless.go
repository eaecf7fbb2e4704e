package mapfile

import "strings"

// checkTitle refuses to skip a line that may be a damaged row, or a header with other names.
func (r *reader) checkTitle(t *table, above []string) error {
	for i, line := range above {
		row := rows{text: line, separator: t.body.separator}
		if !row.nextData() || strings.IndexByte(line, row.separator) < 0 {
			continue
		}
		numbers := countNumbers(row.cells)
		filled := countFilled(row.cells)
		fits := filled > 1 && len(row.cells) == t.width
		damaged := numbers == filled || 2*numbers >= filled && (numbers > 1 || fits)
		sentence := row.separator == ' ' || numbers == 0 && strings.Contains(row.cells[0], " ") && strings.Contains(line, ", ")
		if damaged || fits && !sentence {
			return r.fail(i+1, `name the columns x, y, z and index, mend the row, or start a title with "# "`,
				"%s is neither a header with x and y nor a row of numbers", quote(line))
		}
	}
	return nil
}

// placeColumns finds the columns of a file with no header by their number, from column first.
func (r *reader) placeColumns(t *table, first int) error {
	line := t.body.nextLine
	t.margin = first
	switch count := t.width - first; count {
	case 2:
		t.columns = [4]int{first, first + 1, -1, -1}
	case 3:
		t.columns = [4]int{first, first + 1, first + 2, -1}
	case 4:
		t.columns = [4]int{first + 1, first + 2, first + 3, first}
	default:
		return r.fail(line, cureHeader+"; with decimal commas, separate cells with semicolons",
			"its rows have %d cells, and no header says which are x and y", count)
	}
	return nil
}

// checkUnnamed refuses a file with no header whose values cast doubt on its columns.
func (r *reader) checkUnnamed(t *table, count int) error {
	line := t.body.nextLine
	z := t.columns[2]
	index := t.columns[indexColumn]
	if t.header != nil || z < 0 || count < 2 {
		return nil
	}
	_, lastCounts := t.survey(z, count)
	if index >= 0 {
		if varies, counts := t.survey(index, count); !varies || lastCounts && !counts {
			return r.fail(line, cureHeader+"; with decimal commas, separate cells with semicolons",
				"its rows have 4 cells and no header, and the first column does not look like an index")
		}
		return nil
	}
	if _, counts := t.survey(t.columns[0], count); counts {
		return r.fail(line, cureHeader, "its first column counts the rows, so the 3 columns could be index,x,y or x,y,z")
	}
	if lastCounts {
		return r.fail(line, cureHeader, "its last column counts the rows, so the 3 columns could be x,y,index or x,y,z")
	}
	return nil
}

// survey reports whether a column holds whole numbers that mostly differ, and whether they also
// count the rows from 0 or 1, in any order and with a few slips.
func (t *table) survey(column, count int) (varies, counts bool) {
	slips := count/10 + min(1, count/4)
	near := make([]bool, count+slips+1)
	distinct := 0
	far := 0
	for row := t.body; row.nextData(); {
		if column >= len(row.cells) {
			return true, false // the row gets an error of its own
		}
		n, ok := whole(strings.Replace(row.cells[column], ",", ".", 1))
		switch {
		case !ok || n < 0:
			return false, false
		case n >= len(near):
			far++
		case !near[n]:
			near[n], distinct = true, distinct+1
		}
	}
	return 2*(distinct+far) > count, far == 0 && (near[0] || near[1]) && distinct >= count-slips
}
