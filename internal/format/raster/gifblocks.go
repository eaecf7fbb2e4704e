package raster

import (
	"encoding/binary"
	"image"

	"github.com/ledseq/ledseq/internal/text/fault"
)

// gifFrame is a frame as stored. Its slices point into the file.
type gifFrame struct {
	area        image.Rectangle
	palette     []byte // three bytes a colour
	transparent int    // an index, or -1
	disposal    byte
	delay       int // hundredths of a second
	interlaced  bool
	codeBits    int
	blocks      cursor // the compressed pixels
}

// cursor reads through a file. Past the end it gives zeros, and is short.
type cursor struct {
	rest  []byte
	short bool
}

func (c *cursor) take(n int) []byte {
	if n > len(c.rest) {
		c.rest, c.short = nil, true
		return make([]byte, n)
	}
	taken := c.rest[:n]
	c.rest = c.rest[n:]
	return taken
}

func (c *cursor) byte() byte { return c.take(1)[0] }
func (c *cursor) word() int  { return int(binary.LittleEndian.Uint16(c.take(2))) }

// block returns the next of a run of blocks. An empty one ends the run.
func (c *cursor) block() []byte { return c.take(int(c.byte())) }

func (c *cursor) palette(flags byte, otherwise []byte) []byte {
	if flags&0x80 == 0 {
		return otherwise
	}
	return c.take(6 << (flags & 7))
}

// walkGIF visits each frame without unpacking it, and returns the size of the screen. image/gif
// would hold every frame before a limit could be checked, and refuses files that browsers show.
func walkGIF(data []byte, visit func(gifFrame) *fault.Error) (screen image.Point, problem *fault.Error) {
	const extension, control, picture, trailer = 0x21, 0xf9, 0x2c, 0x3b
	c := cursor{rest: data[len("GIF89a"):]}
	screen = image.Pt(c.word(), c.word())
	global := c.palette(c.take(3)[0], nil)
	for frame := (gifFrame{transparent: -1}); len(c.rest) > 0; {
		switch c.byte() {
		case extension:
			label := c.byte()
			for block := c.block(); len(block) > 0; block = c.block() {
				if label == control && len(block) >= 4 {
					frame.disposal, frame.delay = block[0]>>2&7, int(binary.LittleEndian.Uint16(block[1:]))
					if block[0]&1 != 0 {
						frame.transparent = int(block[3])
					}
				}
			}
		case picture:
			frame.area.Min = image.Pt(c.word(), c.word())
			frame.area.Max = frame.area.Min.Add(image.Pt(c.word(), c.word()))
			flags := c.byte()
			frame.interlaced, frame.palette = flags&0x40 != 0, c.palette(flags, global)
			frame.codeBits = int(c.byte())
			frame.blocks = c
			for size := 1; size > 0; {
				size = len(c.block())
			}
			if c.short {
				break
			}
			problem = visit(frame)
			if problem != nil {
				return screen, problem
			}
			frame = gifFrame{transparent: -1}
		case trailer:
			return screen, nil
		case 0: // padding
		default:
			return screen, damaged("GIF", "it has a block of no known kind")
		}
	}
	if c.short {
		return screen, damaged("GIF", cutShort)
	}
	return screen, nil
}
