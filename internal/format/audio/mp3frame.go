package audio

import (
	"bytes"
	"slices"
)

// mp3Header is the four bytes that start an MPEG audio frame.
type mp3Header uint32

// mp3Rates is the kbit/s of layer III, in MPEG-1 and in the later versions.
var mp3Rates = [2][15]int{
	{0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320},
	{0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160},
}

const (
	mp3Kind      = 0xfffe0c00 // sync, version, layer and sample rate, which never change within a file
	mp3Bitrate   = 0xf000
	mp3Padded    = 0x200
	mp3Unchecked = 0x10000
)

func (h mp3Header) valid() bool {
	return h>>21 == 0x7ff && h>>19&3 != 1 && h>>17&3 == 1 && h>>12&15 != 0 && h>>12&15 != 15 && h>>10&3 != 3
}

// half is 1 for the versions with low sample rates, whose frames are half as long.
func (h mp3Header) half() int    { return int(^h >> 19 & 1) }
func (h mp3Header) samples() int { return 1152 >> h.half() }
func (h mp3Header) bitrate() int { return 1000 * mp3Rates[h.half()][h>>12&15] }
func (h mp3Header) padding() int { return int(h >> 9 & 1) }
func (h mp3Header) bytes() int   { return h.samples()/8*h.bitrate()/h.rate() + h.padding() }
func (h mp3Header) rate() int {
	return [...]int{44100, 48000, 32000}[h>>10&3] >> [...]int{2, 0, 1, 0}[h>>19&3]
}

// side returns where the side information starts and ends in the frame. The sound's data follows.
func (h mp3Header) side() (from, to int) {
	from = 4
	if h&mp3Unchecked == 0 {
		from += 2
	}
	if mono := h>>6&3 == 3; mono {
		return from, from + [...]int{17, 9}[h.half()]
	}
	return from, from + [...]int{32, 17}[h.half()]
}

// mp3Frames finds the frames in part of a file.
type mp3Frames struct {
	source *source
	end    int64
	kind   mp3Header // 0 for any
}

// at returns the header of a whole frame at an offset.
func (f mp3Frames) at(offset int64) (mp3Header, bool) {
	b := f.source.peek(offset, 4)
	if len(b) < 4 {
		return 0, false
	}
	h := mp3Header(big.Uint32(b))
	return h, h.valid() && (f.kind == 0 || h&mp3Kind == f.kind) && offset+int64(h.bytes()) <= f.end
}

// search returns the first frame that some more of its kind follow, as chance is unlikely to arrange.
func (f mp3Frames) search(offset int64) (int64, mp3Header, bool) {
	const run, mostJunk = 4, 4 << 20
	for limit := min(f.end, offset+mostJunk); ; offset++ {
		offset = f.source.find("\xff", offset, limit)
		if offset < 0 {
			return 0, 0, false
		}
		first, ok := f.at(offset)
		like := mp3Frames{f.source, f.end, first & mp3Kind}
		h := first
		next := offset
		for n := 1; ok && n < run; n++ {
			next += int64(h.bytes())
			if next == f.end && n > 1 {
				break
			}
			h, ok = like.at(next)
		}
		if ok {
			return offset, first, true
		}
	}
}

// from returns the frame at an offset or, after a tag or damage, the next.
func (f mp3Frames) from(offset int64) (int64, mp3Header, bool) {
	if h, ok := f.at(offset); ok {
		return offset, h, true
	}
	return f.search(skipID3(f.source, offset))
}

// mp3Info is what an encoder notes in a first frame that has no sound.
type mp3Info struct {
	frames, bytes  int64 // 0 if not given
	delay, padding int64 // samples, as they come out of a decoder
}

func readMP3Info(h mp3Header, frame []byte) (info mp3Info, ok bool) {
	const decoderDelay = 529
	frame = append(slices.Clone(frame), make([]byte, 200)...)
	_, side := (h | mp3Unchecked).side()
	tag := frame[side:]
	if !bytes.HasPrefix(tag, []byte("Xing")) && !bytes.HasPrefix(tag, []byte("Info")) {
		return info, bytes.HasPrefix(frame[36:], []byte("VBRI"))
	}
	flags := tag[7]
	tag = tag[8:]
	if flags&1 != 0 {
		info.frames = int64(big.Uint32(tag))
		tag = tag[4:]
	}
	if flags&2 != 0 {
		info.bytes = int64(big.Uint32(tag))
		tag = tag[4:]
	}
	tag = tag[flags>>2&1*100+flags>>3&1*4:] // a table for seeking, and the quality
	if encoder := string(tag[:4]); encoder == "LAME" || encoder == "Lavf" || encoder == "Lavc" {
		both := int64(big.Uint32(tag[20:]))
		info.delay = both>>12&0xfff + decoderDelay
		info.padding = max(0, both&0xfff-decoderDelay)
	}
	return info, true
}
