package mapfile

// roll records which places on the wire a file gives an LED, to find the repeated and the missing.
type roll struct {
	noun     string // the file's word for a place
	base     int    // the file's number for the first place
	taken    []bool
	repeated numberList
	line     int // of the first repeat
}

func newRoll(noun string, base, places int) *roll {
	return &roll{noun: noun, base: base, taken: make([]bool, places)}
}

// take reports whether wire was still free. It asks for the line only at the first repeat, as
// finding one can mean counting from the top of the file.
func (w *roll) take(wire int, line func() int) bool {
	if !w.taken[wire] {
		w.taken[wire] = true
		return true
	}
	if w.repeated.empty() {
		w.line = line()
	}
	w.repeated.add(wire + w.base)
	return false
}

// closeRoll sets the length of the wire and warns of its repeats and holes. Outcome says what
// became of a repeat.
func (r *reader) closeRoll(w *roll, outcome string) {
	r.WireCount = len(w.taken)
	if !w.repeated.empty() {
		r.warn(w.line, "give each LED a number of its own, unless that is meant",
			"%s %s is repeated, and %s", w.noun, &w.repeated, outcome)
	}
	var missing numberList
	for wire, taken := range w.taken {
		if !taken {
			missing.add(wire + w.base)
		}
	}
	if !missing.empty() {
		r.warn(0, "add it, unless that is meant", "%s %s is missing (counting from %d), and stays dark",
			w.noun, &missing, w.base)
	}
}
