package plan

import (
	"math"
	"slices"
	"unsafe"

	"github.com/ledseq/ledseq/internal/compute/vec"
)

// Worker is the registers of one goroutine. All its programs share them, which keeps them in cache.
type Worker struct {
	id      int
	kernels *vec.Set
	batches []unsafe.Pointer
	masks   []*vec.Mask
	odd     vec.Mask
	count   int // lanes in the mask All

	_ [128]byte // keeps the next worker off this one's cache lines
}

// NewWorker returns a worker whose id is below the count given to [Program.Compile].
func NewWorker(id int, kernels *vec.Set) *Worker { return &Worker{id: id, kernels: kernels} }

type stepKind uint8

const (
	stepPlain stepKind = iota
	stepOdd
	stepCompare
	stepAnd
	stepAndNot
	stepOr
	stepTrap
	stepLookup
)

// step is an instruction with one worker's addresses.
type step struct {
	call   vec.Call
	kernel vec.Kernel
	guard  *vec.Mask // of And, AndNot and a trap, the first operand
	alike  uint8     // how many of the next steps are arithmetic under the same guard
	kind   stepKind
	op     vec.Op
	form   vec.Form
	label  int32
}

// link is an address that changes with each batch.
type link struct {
	address *unsafe.Pointer
	place   place
}

type binding struct {
	version int
	steps   []step
	links   []link
}

func (p *Program) bind(w *Worker, to *binding) {
	for len(w.batches) < int(p.batches.count) {
		w.batches = append(w.batches, unsafe.Pointer(&vec.Alloc(vec.Lanes)[0]))
	}
	for len(w.masks) < int(p.masks.count) {
		w.masks = append(w.masks, &new(struct {
			vec.Mask
			_ [88]byte // a cache line to itself, not shared with another worker's
		}).Mask)
	}
	to.version = p.version
	to.links = to.links[:0]
	to.steps = slices.Grow(to.steps[:0], len(p.code)+1)[:len(p.code)] // one spare, between it and another worker's
	point := func(address *unsafe.Pointer, at place, mask bool) {
		switch {
		case mask:
			*address = unsafe.Pointer(w.masks[at])
		case at >= 0:
			*address = w.batches[at]
		default:
			to.links = append(to.links, link{address, at})
		}
	}
	for at := len(p.code) - 1; at >= 0; at-- {
		in, s := &p.code[at], &to.steps[at]
		s.op, s.form, s.guard, s.call.Odd = in.op, in.form, w.masks[in.guard], &w.odd
		switch {
		case in.op == opLookup:
			s.kind = stepLookup
			s.label = int32(in.args[lookupLabel])
		case in.op >= opAnd:
			s.kind = stepAnd + stepKind(in.op-opAnd)
			s.label = int32(in.args[1])
		case in.op.GivesMask():
			s.kind = stepCompare
		case in.op.HasOdd():
			s.kind = stepOdd
		default:
			s.kind = stepPlain
		}
		if in.op < vec.OpCount {
			s.kernel = w.kernels.Kernel(in.op, in.form)
		} else if in.op != opOr && in.op != opLookup {
			s.guard = w.masks[in.args[0]]
		}
		s.alike = 0
		if at+1 < len(p.code) {
			if next := &to.steps[at+1]; next.kind <= stepOdd && next.guard == s.guard {
				s.alike = min(next.alike, math.MaxUint8-1) + 1
			}
		}
		point(&s.call.Dst, in.dst, isMask(in.op))
		for i, arg := range in.args[:in.count] {
			if in.form>>i&1 != 0 {
				s.call.Uniforms[i] = math.Float64frombits(arg)
			} else {
				point(&s.call.In[i], place(arg), in.takesMask(i))
			}
		}
		if in.op == vec.Gather || in.op == vec.GatherSmall {
			s.call.In[2] = p.tables[in.args[2]]
		}
	}
}

// Run computes the results of count pixels, from pixel first of the inputs. Each output needs the
// capacity for [vec.Lanes] values. If a trap springs, it returns that trap's label and false.
func (p *Program) Run(w *Worker, first, count int, outputs *[Outputs][]float64) (trap int, ok bool) {
	bound := &p.bound[w.id]
	if bound.version != p.version {
		p.bind(w, bound)
	}
	if w.count != count {
		w.count = count
		w.masks[All].First(count)
	}
	for _, l := range bound.links {
		if l.place > inputPlace(0) {
			*l.address = unsafe.Pointer(&outputs[outputPlace(0)-l.place][:vec.Lanes][0])
		} else {
			*l.address = unsafe.Add(p.inputs[inputPlace(0)-l.place], first*8)
		}
	}
	steps := bound.steps
	for at := 0; at < len(steps); at++ {
		s := &steps[at]
		blocks := s.guard.Blocks
		if s.kind == stepPlain && blocks != 0 {
			s.kernel(&s.call, blocks)
			continue
		}
		dst := (*vec.Mask)(s.call.Dst)
		y := (*vec.Mask)(s.call.In[1])
		switch {
		case blocks == 0 && s.kind <= stepOdd:
			at += int(s.alike)
		case blocks == 0 && s.kind >= stepTrap:
		case s.kind == stepLookup:
			if l := &p.lookups[s.label]; !l.run(s, count) {
				return l.trap, false
			}
		case blocks == 0:
			*dst = vec.Mask{}
		case s.kind == stepOdd:
			s.kernel(&s.call, blocks)
			s.call.Mend(s.op, s.form, s.guard)
		case s.kind == stepCompare:
			s.kernel(&s.call, blocks)
			dst.And(dst, s.guard)
		case s.kind == stepAnd:
			dst.And(s.guard, y)
		case s.kind == stepAndNot:
			dst.AndNot(s.guard, y)
		case s.kind == stepOr:
			dst.Or((*vec.Mask)(s.call.In[0]), y)
		default:
			return int(s.label), false
		}
	}
	return 0, true
}
