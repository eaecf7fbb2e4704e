package native

type moveState uint8

const (
	moveWaiting moveState = iota
	moveStarted
	moveDone
)

type move struct {
	to, from location
	state    moveState
}

// parallelMoves are to happen as if all at once. No two have the same destination.
type parallelMoves []move

// write puts the moves in an order in which nothing is overwritten before it is read.
func (moves parallelMoves) write(t target) {
	for i := range moves {
		if moves[i].state == moveWaiting {
			moves.writeAfterReaders(t, &moves[i])
		}
	}
}

// writeAfterReaders writes a move after those that read its destination. A reader that has been started closes a
// cycle, and is given a copy in the spare register. That reader is written before another cycle can be met.
func (moves parallelMoves) writeAfterReaders(t target, m *move) {
	m.state = moveStarted
	for i := range moves {
		reader := &moves[i]
		if reader.from != m.to {
			continue
		}
		switch reader.state {
		case moveWaiting:
			moves.writeAfterReaders(t, reader)
		case moveStarted:
			reader.from = t.spare(m.to.class)
			t.move(reader.from, m.to)
		}
	}
	t.move(m.to, m.from)
	m.state = moveDone
}
