// Package vec holds the vector kernels: each does one operation on a batch of float64 lanes.
//
// Every kernel exists as portable Go, and as AVX2, AVX-512 and NEON, all written by ./gen from one
// description. On one machine they give the same bits as each other and as [Eval], and a lane's
// result never depends on its neighbours. So a picture is the same whether it was interpreted or run
// wide, and however it was cut into batches.
package vec

import (
	"math/bits"
	"unsafe"
)

//go:generate go run ./gen

// SmallTable is the number of entries that [GatherSmall] may read.
const SmallTable = 16

// Op is an operation on up to four inputs.
type Op uint8

type fact struct {
	name      string
	inputs    string // a letter each: v for numbers, m for a mask, t for a table
	givesMask bool
	hasOdd    bool
}

func (op Op) String() string { return facts[op].name }

// Inputs returns how many inputs the operation takes.
func (op Op) Inputs() int { return len(facts[op].inputs) }

// GivesMask reports whether the result is a [Mask].
func (op Op) GivesMask() bool { return facts[op].givesMask }

// HasOdd reports whether the operation's kernels leave rare lanes to [Call.Mend]. Their result may
// not overwrite an input, as that of any other kernel may.
func (op Op) HasOdd() bool { return facts[op].hasOdd }

// Has reports whether there is a kernel of that form.
func (op Op) Has(form Form) bool { return portableKernels[op][form] != nil }

// Form has bit i set where input i is one number for all lanes.
type Form uint8

// Call is a kernel's arguments. Batches have room up to the end of their last block.
type Call struct {
	Dst      unsafe.Pointer    // a batch, or a *Mask whose Bits are set in the blocks done
	In       [4]unsafe.Pointer // batches, masks and tables
	Uniforms [4]float64        // in place of In, as the form says
	Odd      *Mask             // gets the lanes that are left to Mend
}

// Kernel does the blocks of 32 lanes whose bits are set. At least one must be.
type Kernel func(call *Call, blocks uint32)

type kernelTable [OpCount][16]Kernel

// Mend finishes a call of an operation that [Op.HasOdd], in the lanes that matter.
func (c *Call) Mend(op Op, form Form, lanes *Mask) {
	if c.Odd.meets(lanes) {
		c.mend(op, form, lanes)
	}
}

func (c *Call) mend(op Op, form Form, lanes *Mask) {
	for block := range lanes.Bits {
		for odd := c.Odd.Bits[block] & lanes.Bits[block]; odd != 0; odd &= odd - 1 {
			lane := bits.TrailingZeros32(odd)
			in := c.Uniforms
			for i := range op.Inputs() {
				if form>>i&1 == 0 {
					in[i] = blockAt(c.In[i], block)[lane]
				}
			}
			blockAt(c.Dst, block)[lane] = Eval(op, in[0], in[1], in[2], in[3])
		}
	}
	*c.Odd = Mask{}
}
