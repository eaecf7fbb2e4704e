package export

import (
	"bufio"
	"encoding/binary"
	"image"
	"io"
	"math"
	"slices"
)

// transparent is the index that leaves a pixel as it was.
const transparent = 0

// patch is a frame of a GIF: what changes, within an area.
type patch struct {
	area    image.Rectangle
	palette []colour
	packed  []byte // its indices, row after row
}

// gifFile streams a GIF, which image/gif cannot. It holds one frame, until its delay is known.
// Times are in hundredths of a second.
type gifFile struct {
	out   *bufio.Writer
	held  []byte
	since int64
}

func newGIFFile(out io.Writer, size image.Point) *gifFile {
	const eightBitColour, loopForEver = "\x70\x00\x00", "\x21\xff\x0bNETSCAPE2.0\x03\x01\x00\x00\x00"
	f := &gifFile{out: bufio.NewWriter(out)}
	_, _ = f.out.Write(append(appendWords([]byte("GIF89a"), size.X, size.Y), eightBitColour+loopForEver...)) // it fits the buffer
	return f
}

func (f *gifFile) add(start int64, p patch) error {
	err := f.release(start)
	f.hold(p)
	return err
}

func (f *gifFile) finish(end int64) error {
	if err := f.release(end); err != nil {
		return err
	}
	_ = f.out.WriteByte(';') // Flush reports a failure
	return f.out.Flush()
}

func (f *gifFile) hold(p patch) {
	const ownPalette = 0x80
	depth := indexBits(len(p.palette))
	f.held = appendWords(append(f.held[:0], ','), p.area.Min.X, p.area.Min.Y, p.area.Dx(), p.area.Dy())
	f.held = append(f.held, ownPalette|byte(depth-1))
	for _, c := range p.palette {
		f.held = append(f.held, byte(c[0]), byte(c[1]), byte(c[2]))
	}
	f.held = append(append(f.held, make([]byte, 3*(1<<depth-len(p.palette)))...), byte(depth))
	for block := range slices.Chunk(p.packed, 255) {
		f.held = append(append(f.held, byte(len(block))), block...)
	}
	f.held = append(f.held, 0)
}

// release writes the held frame, to last until the given time.
func (f *gifFile) release(until int64) error {
	const control = "\x21\xf9\x04\x05" // leave the frame in place; it has a transparent index
	for f.since < until {
		delay := until - f.since
		if delay > math.MaxUint16 { // empty frames make up the rest
			delay = math.MaxUint16 - leastDelay
		}
		f.since += delay
		_, _ = f.out.Write(append(appendWords([]byte(control), int(delay)), transparent, 0)) // the next write reports a failure
		if _, err := f.out.Write(f.held); err != nil {
			return err
		}
		if f.since < until {
			var empty packer
			empty.reset(1)
			empty.add(transparent)
			f.hold(patch{image.Rect(0, 0, 1, 1), []colour{{}}, empty.finish()})
		}
	}
	return nil
}

func appendWords(data []byte, words ...int) []byte {
	for _, word := range words {
		data = binary.LittleEndian.AppendUint16(data, uint16(word))
	}
	return data
}
