package main

import "strings"

// op is one operation, described once for every instruction set.
type op struct {
	name string
	doc  string // completes a sentence that starts with the name; the inputs are a, b, c and d
	// forms lists the kernels to write, with a letter for each input: v is a batch of values, s one
	// value for all lanes, m a mask, and t a table.
	forms string
	body  func(a, b, c, d *expr) *expr

	// oddBody stands in for body where some lanes are too rare to be worth vector code. Those that
	// meet its odd condition are done again by the Go function named in fallback.
	oddBody  func(a, b, c, d *expr) (result, odd *expr)
	fallback string
	// needsFMA marks a method that is wrong without a fused multiply-add. Where there is none,
	// fallback does every lane.
	needsFMA bool

	packsRGB bool // the low three bytes of each result are stored side by side
}

// kernel is one form of an op.
type kernel struct {
	*op
	form        string
	result, odd *expr
}

func (o *op) kernels() []kernel {
	var all []kernel
	for _, form := range strings.Fields(o.forms) {
		var in [4]*expr
		for i := range in {
			in[i] = &expr{prim: primInput, bits: uint64(i)}
		}
		k := kernel{op: o, form: form}
		if o.oddBody != nil {
			k.result, k.odd = o.oddBody(in[0], in[1], in[2], in[3])
		} else {
			k.result = o.body(in[0], in[1], in[2], in[3])
		}
		all = append(all, k)
	}
	return all
}

// symbol names the kernel's function in one instruction set.
func (k kernel) symbol(set string) string { return set + k.name + strings.ToUpper(k.form) }

// uniformBits is the form as package vec has it: bit i is set where input i is one value.
func (k kernel) uniformBits() int {
	bits := 0
	for i, kind := range k.form {
		if kind == 's' {
			bits |= 1 << i
		}
	}
	return bits
}

func (k kernel) givesMask() bool { return k.result.prim.givesCondition() }

// isFixed reports whether e is the same in every lane and every step.
func (k kernel) isFixed(e *expr) bool {
	return e.prim == primConst || e.prim == primInput && k.form[e.bits] == 's'
}

func (k kernel) isCondition(e *expr) bool {
	return e.prim.givesCondition() || e.prim == primInput && k.form[e.bits] == 'm'
}

func (k kernel) touchesMasks() bool {
	return k.odd != nil || k.givesMask() || strings.Contains(k.form, "m")
}

func allOps() []op {
	var ops []op
	for _, group := range [][]op{arithmetic(), fused(), tables(), elementary(), randomness(), colours(), blends(), integers()} {
		ops = append(ops, group...)
	}
	return ops
}

// product joins each form of one list to each of another.
func product(firsts, seconds string) string {
	var forms []string
	for _, first := range strings.Fields(firsts) {
		for _, second := range strings.Fields(seconds) {
			forms = append(forms, first+second)
		}
	}
	return strings.Join(forms, " ")
}
