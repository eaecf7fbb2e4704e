package jit

import (
	"unsafe"

	"github.com/ledseq/ledseq/internal/compute/native"
	"github.com/ledseq/ledseq/internal/compute/plan"
	"github.com/ledseq/ledseq/internal/compute/vec"
	"github.com/ledseq/ledseq/internal/lua/builtin"
	"github.com/ledseq/ledseq/internal/lua/object"
)

const (
	offsetRecordSets = unsafe.Offsetof(object.Heap{}.RecordSets)
	offsetLayout     = unsafe.Offsetof(object.RecordSet{}.Layout)
	offsetColumns    = unsafe.Offsetof(object.RecordSet{}.Columns)
	offsetValues     = unsafe.Offsetof(object.Column{}.Values)
	offsetMask       = unsafe.Offsetof(object.Column{}.Mask)

	offsetPixel     = unsafe.Offsetof(object.Focus{}.At)
	offsetRandom    = unsafe.Offsetof(object.Focus{}.Random)
	offsetIndex     = unsafe.Offsetof(object.Focus{}.Index)
	offsetUnstirred = unsafe.Offsetof(object.Focus{}.Unstirred)
	offsetCount     = unsafe.Offsetof(object.Focus{}.Count)
	offsetPlaces    = unsafe.Offsetof(object.Focus{}.Places)
	offsetFirst     = unsafe.Offsetof(object.Focus{}.First)
	offsetSeed      = unsafe.Offsetof(object.Focus{}.Seed)
	offsetPlanes    = unsafe.Offsetof(object.Focus{}.Planes)
)

// getRecordField reads a field of a shader's p or c.
func (c *compiler) getRecordField(o operand, key object.Value) {
	var layout *object.Layout
	for _, seen := range c.site().Cases {
		if seen.Layout != nil {
			layout = seen.Layout
		}
	}
	if layout == nil || layout.Find(key) < 0 {
		c.perform()
		return
	}
	record := c.do(native.WordSub, c.box(o), c.word(uint64(object.RecordTag)))
	c.guardBelow(record, c.word(1<<object.AddressBits))
	sets := c.load(structure, at(c.pointer(unsafe.Pointer(c.Heap)), offsetRecordSets))
	set := c.load(fixed, native.Address{Base: sets, Index: c.do(native.WordShiftRight, record, c.word(object.RowBits))})
	c.guardEqual(c.load(fixed, at(set, offsetLayout)), c.pointer(unsafe.Pointer(layout)))

	column := offsetColumns + uintptr(layout.Find(key))*unsafe.Sizeof(object.Column{})
	values := c.load(structure, at(set, column+offsetValues))
	c.guardUnequal(values, c.word(0))
	row := c.do(native.WordAnd, record, c.load(structure, at(set, column+offsetMask)))
	c.give(number(c.g.Load(native.Float, native.Address{Base: values, Index: row})))
}

func (c *compiler) focus(offset uintptr) native.Address {
	return at(c.pointer(unsafe.Pointer(c.Focus)), offset)
}

// enterPixel makes the pixel with a p.i the one in hand, and gives its record.
func (c *compiler) enterPixel(args []operand) {
	i := c.expect(kindNumber, c.nth(args, 0))
	index := c.index(number(i))
	c.guardBelow(c.plus(index, -1), c.g.Load(native.Word, c.focus(offsetCount)))
	place := c.g.Load(native.Float, native.Address{Base: c.g.Load(native.Word, c.focus(offsetPlaces)), Index: index})
	pixel := c.plus(c.g.Do(native.ToInteger, place), -1)
	c.g.Store(c.focus(offsetPixel), pixel)
	c.g.Store(c.focus(offsetRandom), c.g.Load(native.Word, c.focus(offsetSeed)))
	c.g.Store(c.focus(offsetIndex), i)
	c.g.Store(c.focus(offsetUnstirred), c.word(1))
	c.giveResults(boxed(c.g.Do(native.WordAdd, c.g.Load(native.Word, c.focus(offsetFirst)), pixel)))
}

// paintPixel stores the results of a shader: nothing, or three numbers and perhaps a fourth.
func (c *compiler) paintPixel(args []operand) {
	var colour [4]native.Value
	for channel := range colour {
		switch {
		case len(args) == 0:
			colour[channel] = c.g.Number(0)
		case channel == 3:
			colour[channel] = c.numberOr(c.nth(args, channel), 1)
		default:
			colour[channel] = c.expect(kindNumber, c.nth(args, channel))
		}
	}
	pixel := c.g.Load(native.Word, c.focus(offsetPixel))
	c.guardBelow(pixel, c.g.Load(native.Word, c.focus(offsetCount)))
	for channel, value := range colour {
		plane := c.g.Load(native.Word, c.focus(offsetPlanes+uintptr(8*channel)))
		c.g.Store(native.Address{Base: plane, Index: pixel}, value)
	}
	c.giveResults()
}

// random is math.random.
func (c *compiler) random(args []operand) {
	if len(args) == 0 {
		c.giveResults(number(c.draw()))
		return
	}
	low := c.g.Number(1)
	high := c.expect(kindNumber, args[0])
	if len(args) > 1 {
		low = high
		high = c.expect(kindNumber, args[1])
	}
	floors := c.trace([]native.Value{low, high}, func(b *plan.Builder, bounds []plan.Num) []plan.Num {
		return append(bounds[:0], b.Do(vec.Floor, bounds[0]), b.Do(vec.Floor, bounds[1]))
	})
	c.guard(native.FloatLessEq, floors[0], floors[1], true)
	whole := c.trace([]native.Value{c.draw(), low, high}, func(b *plan.Builder, x []plan.Num) []plan.Num {
		n, _ := builtin.Between(b, x[0], x[1], x[2])
		return append(x[:0], n)
	})
	c.giveResults(number(whole[0]))
}

// draw moves the state of math.random on, and returns it.
func (c *compiler) draw() native.Value {
	unstirred, join := c.g.NewBlock(c.block.Weight), c.g.NewBlock(c.block.Weight)
	state := c.g.Load(native.Float, c.focus(offsetRandom))
	before := c.path
	rare := c.fork(unstirred)
	c.branch(native.WordsEqual, c.g.Load(native.Word, c.focus(offsetUnstirred)), c.word(0), true, unstirred)
	c.g.Jump(join, state)

	c.follow(rare)
	stirred := c.trace([]native.Value{state, c.g.Load(native.Float, c.focus(offsetIndex))}, func(b *plan.Builder, x []plan.Num) []plan.Num {
		return append(x[:0], builtin.Stir(b, x[0], x[1]))
	})
	c.g.Store(c.focus(offsetUnstirred), c.word(0))
	c.g.Jump(join, stirred[0])

	c.follow(before)
	c.enter(join)
	drawn := c.trace([]native.Value{c.g.Parameter(join, native.Float)}, func(b *plan.Builder, x []plan.Num) []plan.Num {
		return append(x[:0], builtin.Draw(b, x[0]))
	})
	c.g.Store(c.focus(offsetRandom), drawn[0])
	return drawn[0]
}
