package object

// Watch tells whether any of some tables has changed, at no cost for as long as none does.
type Watch struct {
	// Changed says that one of them has been written to, or collected.
	Changed bool
	// Root, if not nil, is made Volatile by a write to any of them.
	Root *Table

	others []*Watch // that have some of the same tables
}

// Add watches a table.
func (w *Watch) Add(t *Table) {
	first := t.watch
	switch {
	case first == nil || first.Changed:
		t.watch = w
		t.WritableShape = nil
		t.WritableItems = 0
	case first != w:
		first.tell(w)
	}
}

// tell passes any change on to another watch.
func (w *Watch) tell(other *Watch) {
	kept := w.others[:0]
	for _, known := range w.others {
		if known != other && !known.Changed {
			kept = append(kept, known)
		}
	}
	kept = append(kept, other)
	w.others = kept
}

// Drop ends the watch. Those that it would have told of a change count as changed, so that they start anew.
func (w *Watch) Drop() { w.fire(false) }

func (w *Watch) fire(written bool) {
	if w.Changed {
		return
	}
	w.Changed = true
	if written && w.Root != nil {
		w.Root.Volatile = true
	}
	for _, other := range w.others {
		other.fire(written)
	}
	w.others = nil
}

// BeforeChange must come before any write to the table.
func (t *Table) BeforeChange() {
	if t.watch != nil {
		t.unwatch(true)
	}
}

func (t *Table) unwatch(written bool) {
	t.watch.fire(written)
	t.watch = nil
	t.WritableShape = t.Shape
	t.WritableItems = len(t.Items)
}
