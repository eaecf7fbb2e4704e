package wide

import "time"

// Planning a frame stops at either bound, after some tens of milliseconds. A shader that long could
// not play in real time on any path.
const (
	mostSteps = 2_000_000
	mostNodes = 250_000
)

// Time is a backstop, for steps that cost more than they are charged. A pause counts for little.
const (
	lookEvery             = 256 // steps
	mostTime, longestLook = 2 * time.Second, 500 * time.Millisecond
)

// Cutoff makes a planner give up early. A field that is zero sets no bound.
type Cutoff struct {
	Steps int
	By    time.Time
}

// effort is what the plan in hand has taken.
type effort struct {
	steps, lookedAt int
	looked          time.Time
	took            time.Duration
}

// Steps returns how many the last plan took.
func (p *Planner) Steps() int { return p.steps }

// read charges for comparing or hashing a value, if it is a string.
func (p *Planner) read(v value) {
	if v.kind == kindString {
		p.spend(len(v.str()) / 64)
	}
}

func (p *Planner) spend(steps int) {
	p.steps += steps
	if p.steps-p.lookedAt >= lookEvery {
		p.look()
	}
	if p.steps > mostSteps || p.b.Len() > mostNodes || p.took > mostTime {
		p.refuse("takes too many steps for each pixel")
	}
}

func (p *Planner) look() {
	now := time.Now()
	if p.lookedAt > 0 {
		p.took += min(now.Sub(p.looked), longestLook)
	}
	p.lookedAt = p.steps
	p.looked = now
	if cutoff := p.Cutoff; cutoff.Steps > 0 && p.steps > cutoff.Steps || !cutoff.By.IsZero() && now.After(cutoff.By) {
		panic(&Refusal{Why: Late})
	}
}
