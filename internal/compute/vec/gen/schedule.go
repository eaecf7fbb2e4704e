package main

import (
	"fmt"
	"slices"
	"strings"
)

// Offsets in vec.Call. The generated files check them at compile time.
const (
	callDst      = 0
	callIn       = 8
	callUniforms = 40
	callOdd      = 72
)

const (
	blockBytes = 256 // 32 lanes
	maskLanes  = 8   // masks are read and written a byte at a time
)

// machine writes the instructions of one instruction set.
type machine interface {
	name() string
	lanes() int                           // to a register
	registers() (vectors, conditions int) // conditions is 0 where they live in vector registers
	enter(w *writer)                      // loads the call's pointers
	startStep(w *writer)                  // opens the loops over blocks and over steps within one
	endStep(w *writer, lanes int)
	loadFixed(w *writer, e *expr, dst int)
	load(w *writer, input, lane int) int
	compute(w *writer, e *expr, args []int) int
	store(w *writer, src, lane int)
	storeMask(w *writer, src, lane int)
}

// fixedKey tells constants and uniform inputs apart by value.
type fixedKey struct {
	prim prim
	bits uint64
}

// writer lays one kernel out in registers and collects its text. Condition registers are numbered
// after the vector ones.
type writer struct {
	kernel
	machine machine
	text    strings.Builder
	busy    []bool
	vectors int
	short   bool  // it ran out of registers
	dying   []int // registers whose last use is the instruction in hand
}

func (w *writer) line(format string, args ...any) { fmt.Fprintf(&w.text, "\t"+format+"\n", args...) }
func (w *writer) label(name string)               { fmt.Fprintf(&w.text, "%s:\n", name) }

func (w *writer) take(from, to int) int {
	free := slices.Index(w.busy[from:to], false)
	if free < 0 {
		w.short = true
		return from
	}
	w.busy[from+free] = true
	return from + free
}

func (w *writer) vector() int { return w.take(0, w.vectors) }

func (w *writer) condition() int {
	if len(w.busy) == w.vectors {
		return w.vector()
	}
	return w.take(w.vectors, len(w.busy))
}

// scratch frees a register once the instruction in hand is written.
func (w *writer) scratch(register int) int {
	w.dying = append(w.dying, register)
	return register
}

// reuse returns the first of the registers that dies here, or else a new vector register.
func (w *writer) reuse(registers ...int) int {
	for _, r := range registers {
		if at := slices.Index(w.dying, r); at >= 0 {
			w.dying = slices.Delete(w.dying, at, at+1)
			return r
		}
	}
	return w.vector()
}

func (w *writer) release() {
	for _, r := range w.dying {
		w.busy[r] = false
	}
	w.dying = nil
}

// assemble writes a kernel with as many vectors in flight as the registers allow, since one alone
// leaves the processor waiting on each result. Registers left over hold constants.
func assemble(m machine, k kernel) string {
	var fixed []*expr
	for _, e := range inOrder(k.result, k.odd) {
		if k.isFixed(e) && !slices.ContainsFunc(fixed, func(f *expr) bool { return f.prim == e.prim && f.bits == e.bits }) {
			fixed = append(fixed, e)
		}
	}
	for copies := 4; copies >= 1; copies /= 2 {
		for kept := len(fixed); kept >= 0; kept-- {
			vectors, conditions := m.registers()
			w := &writer{kernel: k, machine: m, vectors: vectors, busy: make([]bool, vectors+conditions)}
			w.write(copies, fixed[:kept])
			if !w.short {
				return w.text.String()
			}
		}
	}
	panic(k.symbol(m.name()) + " needs more registers than there are")
}

func (w *writer) write(copies int, hoisted []*expr) {
	m := w.machine
	m.enter(w)
	kept := map[fixedKey]int{}
	for _, e := range hoisted {
		r := w.vector()
		kept[fixedKey{e.prim, e.bits}] = r
		m.loadFixed(w, e, r)
	}
	m.startStep(w)
	lane := 0
	for lane == 0 || w.touchesMasks() && lane < maskLanes {
		w.interleave(copies, lane, kept)
		lane += copies * m.lanes()
	}
	m.endStep(w, lane)
}

// interleave writes the body for several vectors side by side, from the given lane of the step.
func (w *writer) interleave(copies, firstLane int, kept map[fixedKey]int) {
	m := w.machine
	order := inOrder(w.odd, w.result)
	uses := map[*expr]int{w.result: 1, w.odd: 1}
	for _, e := range order {
		for _, arg := range e.args {
			uses[arg]++
		}
	}
	held := map[*expr][]int{}

	// with calls emit once for each copy, with the registers of args.
	with := func(args []*expr, emit func(registers []int, lane int)) {
		var borrowed []int
		for _, arg := range args {
			uses[arg]--
			if w.isFixed(arg) {
				r, ok := kept[fixedKey{arg.prim, arg.bits}]
				if !ok {
					r = w.vector()
					m.loadFixed(w, arg, r)
					borrowed = append(borrowed, r)
				}
				held[arg] = slices.Repeat([]int{r}, copies)
			}
		}
		for c := range copies {
			var registers []int
			for _, arg := range args {
				r := held[arg][c]
				if uses[arg] == 0 && !w.isFixed(arg) && !slices.Contains(w.dying, r) {
					w.dying = append(w.dying, r)
				}
				registers = append(registers, r)
			}
			emit(registers, firstLane+c*m.lanes())
			w.release()
		}
		w.dying = borrowed
		w.release()
	}

	for _, e := range order {
		if !w.isFixed(e) {
			with(e.args, func(args []int, lane int) {
				if e.prim == primInput {
					held[e] = append(held[e], m.load(w, int(e.bits), lane))
				} else {
					held[e] = append(held[e], m.compute(w, e, args))
				}
			})
		}
		if e == w.odd || e == w.result {
			store := m.store
			if w.isCondition(e) {
				store = m.storeMask
			}
			with([]*expr{e}, func(args []int, lane int) { store(w, args[0], lane) })
		}
	}
}

// pool is the read-only data of one assembly file.
type pool struct{ words []uint64 }

// offset returns where the words stand side by side, in bytes, adding them if need be.
func (p *pool) offset(words ...uint64) int {
	for at := 0; at+len(words) <= len(p.words); at += len(words) {
		if slices.Equal(p.words[at:at+len(words)], words) {
			return at * 8
		}
	}
	for len(p.words)%len(words) != 0 {
		p.words = append(p.words, 0)
	}
	p.words = append(p.words, words...)
	return (len(p.words) - len(words)) * 8
}

func (p *pool) String() string {
	var text strings.Builder
	for at, bits := range p.words {
		fmt.Fprintf(&text, "DATA pool<>+%d(SB)/8, $%#016x\n", at*8, bits)
	}
	fmt.Fprintf(&text, "GLOBL pool<>(SB), RODATA|NOPTR, $%d\n", len(p.words)*8)
	return text.String()
}

// packPairs is a byte shuffle that brings the low three bytes of two words together.
const packPairs, packNothing = 0xffff_0a09_0802_0100, 0xffff_ffff_ffff_ffff
