package audio

import (
	"bytes"
	"fmt"
	"io"
	"slices"

	gomp3 "github.com/hajimehoshi/go-mp3"
)

// mp3 finds the frames itself, and hands them singly to go-mp3. The library's own seeking is not
// exact, it knows nothing of an encoder's delay, and damage stops it.
type mp3 struct {
	frames mp3Frames
	delay  int64
	repack bool // see [misread]

	starts    []int64 // of every mp3Stride-th frame that has been passed
	number    int64   // of the next frame
	offset    int64
	reservoir []byte // the last frames' data, in which the next one's may start
	feed      bytes.Buffer
	library   *gomp3.Decoder // nil after a seek or damage
	pcm       [1152 * 4]byte
	block     [1152][2]float32
}

const (
	mp3Stride    = 16
	mp3Reservoir = 511 // bytes
)

func scanMP3(s *source, start, end int64) (stream, error) {
	start, first, ok := mp3Frames{source: s, end: end}.search(start)
	if !ok {
		return stream{}, refuse("it is not a WAV, MP3, FLAC or Ogg Vorbis file", convert)
	}
	frames := mp3Frames{s, end, first & mp3Kind}
	tagged := start
	info, ok := readMP3Info(first, s.peek(start, first.bytes()))
	if ok {
		start += int64(first.bytes())
	}
	const mostTags = 512 // bytes after the last frame
	count := info.frames
	repack := false
	fastest := 0
	slowest := first&^(mp3Bitrate|mp3Padded) | 1<<12
	believed := count > 0 && count <= info.bytes/int64(slowest.bytes())
	if spare := end - tagged - info.bytes; !believed || spare < 0 || spare > mostTags || first.rate() == 22050 {
		count = 0
		for at, h, ok := frames.from(start); ok; at, h, ok = frames.from(at + int64(h.bytes())) {
			count, repack, fastest = count+1, repack || misread(h), max(fastest, h.bitrate())
		}
	}
	if first.rate() < 16000 || repack && fastest > 80_000 {
		return stream{}, refuse(fmt.Sprintf("it is a kind of %d Hz MP3 that cannot be played", first.rate()), convert)
	}
	samples := count*int64(first.samples()) - info.delay
	if count == info.frames {
		samples -= info.padding
	}
	return stream{first.rate(), samples, func(s *source) decoder {
		return &mp3{frames: mp3Frames{s, end, frames.kind}, delay: info.delay, repack: repack, starts: []int64{start}, offset: start}
	}}, nil
}

// misread reports whether go-mp3 would take a frame to be a byte shorter than it is, as it does at
// 22,050 Hz. Up to 80 kbit/s, the data of any such frame fits whole in one of the highest bit rate.
func misread(h mp3Header) bool {
	return (144*h.bitrate()/h.rate()+h.padding())>>h.half() != h.bytes()
}

// step returns the next frame, and what is in the reservoir before it.
func (m *mp3) step() (h mp3Header, frame []byte, held int) {
	at, h, ok := m.frames.from(m.offset)
	frame = nil
	if ok {
		frame = m.frames.source.peek(at, h.bytes())
	}
	if frame == nil {
		return 0, nil, 0
	} else if m.number == int64(len(m.starts))*mp3Stride {
		m.starts = append(m.starts, at)
	}
	m.number++
	m.offset = at + int64(len(frame))
	held = min(len(m.reservoir), mp3Reservoir)
	_, side := h.side()
	m.reservoir = append(append(m.reservoir[:0], m.reservoir[len(m.reservoir)-held:]...), frame[min(side, len(frame)):]...)
	return h, frame, held
}

func (m *mp3) seek(frame int64) {
	const overlapping, filling = 2, 256 // frames before it that shape its sound, and that may hold their data
	want := max(0, (frame+m.delay)/int64(m.frames.kind.samples())-overlapping)
	known := min(max(0, want-filling)/mp3Stride, int64(len(m.starts)-1))
	m.number = known * mp3Stride
	m.offset = m.starts[known]
	m.reservoir = m.reservoir[:0]
	m.library = nil
	for m.number < want {
		if _, frame, _ := m.step(); frame == nil {
			return
		}
	}
}

func (m *mp3) next() (int64, [][2]float32) {
	h, frame, held := m.step()
	if frame == nil {
		return 0, nil
	}
	block := m.block[:h.samples()]
	if !m.decode(h, frame, held) {
		m.library = nil
		clear(m.pcm[:])
	}
	for i := range block {
		block[i] = [2]float32{float32(int16(little.Uint16(m.pcm[4*i:]))) / (1 << 15), float32(int16(little.Uint16(m.pcm[4*i+2:]))) / (1 << 15)}
	}
	return (m.number-1)*int64(len(block)) - m.delay, block
}

// decode turns a frame into pcm, unless it is damaged.
func (m *mp3) decode(h mp3Header, frame []byte, held int) (ok bool) {
	defer func() { ok = recover() == nil && ok }() // the library trusts the side information
	from, to := h.side()
	back := int(big.Uint16(frame[from:]) >> (7 + h.half()))
	pcm := m.pcm[:4*h.samples()]
	if back > held {
		return false
	}
	if m.library == nil { // a silent frame starts it, and fills its reservoir
		m.feed.Reset()
		m.feedWhole(h, make([]byte, to-from), m.reservoir[:held], true)
		library, err := gomp3.NewDecoder(&m.feed)
		if err != nil {
			return false
		} else if _, err := io.ReadFull(library, pcm); err != nil {
			return false
		}
		m.library = library
	}
	if m.repack {
		side := slices.Clone(frame[from:to])
		side[0] = 0 // it starts in this frame
		m.feedWhole(h, side, m.reservoir[held-back:], false)
	} else {
		m.feed.Write(frame)
	}
	_, err := io.ReadFull(m.library, pcm)
	return err == nil
}

// feedWhole makes up a frame of the highest bit rate, with some data at its start or at its end.
func (m *mp3) feedWhole(h mp3Header, side, data []byte, atEnd bool) {
	h = h&^(mp3Bitrate|mp3Padded) | 14<<12 | mp3Unchecked
	frame := make([]byte, h.bytes())
	big.PutUint32(frame, uint32(h))
	room := frame[4+copy(frame[4:], side):]
	if atEnd {
		data = data[max(0, len(data)-len(room)):]
		room = room[len(room)-len(data):]
	}
	copy(room, data)
	m.feed.Write(frame)
}
