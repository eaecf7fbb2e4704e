package audio

import (
	"bytes"
	"cmp"
	"math"
	"slices"
)

// page is one of an Ogg file's, as in RFC 3533. Its slices last until the source is read again.
type page struct {
	end              int64 // in the file
	continued, first bool
	last             bool
	granule          int64 // the samples up to the end of its last whole packet; -1 if it has none
	serial, number   uint32
	lacing, body     []byte
}

// pageFrom returns the first sound page that starts from one offset up to another.
func pageFrom(s *source, at, before int64) (page, bool) {
	const head, mostDamaged = 27, 64
	for range mostDamaged {
		at = s.find("OggS\x00", at, before)
		if at < 0 {
			break
		}
		if h := s.peek(at, head+255); len(h) >= head && len(h) >= head+int(h[26]) {
			start := head + int(h[26])
			size := 0
			for _, n := range h[head:start] {
				size += int(n)
			}
			data := s.peek(at, start+size)
			if len(data) == start+size && crcOgg.sum(crcOgg.sum(crcOgg.sum(0, data[:22]), make([]byte, 4)), data[26:]) == little.Uint32(data[22:]) {
				return page{
					at + int64(len(data)), data[5]&1 != 0, data[5]&2 != 0, data[5]&4 != 0, int64(little.Uint64(data[6:])),
					little.Uint32(data[14:]), little.Uint32(data[18:]), data[head:start], data[start:],
				}, true
			}
		}
		at++
	}
	return page{}, false
}

// packets joins the pieces of one logical stream.
type packets struct {
	source *source
	serial uint32
	offset int64
	number uint32 // of the page that should come next
	begun  []byte // a packet that goes on in that page; nil for none
}

// pageBefore returns the stream's next page that starts before an offset.
func (ps *packets) pageBefore(before int64) (p page, ok bool) {
	for p, ok = pageFrom(ps.source, ps.offset, before); ok; p, ok = pageFrom(ps.source, ps.offset, before) {
		ps.offset = p.end
		if p.serial == ps.serial {
			break
		}
	}
	return p, ok
}

// next returns the packets that end in the next page that has any, and whether some before them were lost.
func (ps *packets) next() (p page, whole [][]byte, lost bool) {
	const mostKept = 1 << 20 // bytes of a packet; only one with cover art is longer
	for len(whole) == 0 {
		var ok bool
		p, ok = ps.pageBefore(math.MaxInt64)
		if !ok {
			return p, nil, lost
		} else if p.number != ps.number || p.continued != (ps.begun != nil) {
			lost, ps.begun = true, nil
		}
		ps.number = p.number + 1
		headless := p.continued && ps.begun == nil
		body := p.body
		for _, n := range p.lacing {
			if !headless && len(ps.begun) < mostKept {
				ps.begun = append(ps.begun, body[:n]...)
			}
			body = body[n:]
			if n < 255 && !headless {
				whole = append(whole, ps.begun)
				ps.begun = nil
			}
			headless = headless && n == 255
		}
	}
	return p, whole, lost
}

// ogg plays the Vorbis stream of a file.
type ogg struct {
	start  packets // just after the headers
	origin int64   // the granule of the first frame

	packets packets
	vorbis  *vorbis
	mixer   mixer
	queue   [][]byte
	at      int64 // the granule at which the next block starts
	placed  bool  // at is known
	block   [][2]float32
}

// vorbisLayouts is the order of channels, by their count.
var vorbisLayouts = [...]string{1: "C", "LR", "LCR", "LRlr", "LCRlr", "LCRlrx", "LCRlrCx", "LCRlrlrx"}

func scanOgg(s *source, start int64) (stream, error) {
	ps, err := findVorbis(s, start)
	if err != nil {
		return stream{}, err
	}
	var headers [][]byte
	for len(headers) < 3 {
		_, whole, lost := ps.next()
		headers = append(headers, whole...)
		if lost || whole == nil {
			return stream{}, corrupt("the Vorbis header is incomplete")
		}
	}
	setup, ok := readVorbisSetup(headers[0], headers[2])
	if !ok {
		return stream{}, refuse("its Vorbis header is corrupt, or is of a kind that cannot be played", convert)
	}
	open := func(s *source, origin int64) *ogg {
		ps := ps
		ps.source, ps.begun = s, slices.Clone(ps.begun)
		return &ogg{start: ps, packets: ps, origin: origin, vorbis: newVorbis(setup), mixer: newMixer(vorbisLayouts[setup.channels])}
	}
	probe := open(s, 0)
	probe.fill()
	origin := max(0, probe.at) // a piece cut from a stream starts later
	end, err := lastGranule(ps)
	if (end-origin)/int64(setup.blocks[1].size/2) > s.size-ps.offset { // a packet takes a byte at least
		return stream{}, errInflated
	} else if !s.inOrder(ps.offset, func(from, to int64) (int64, bool) { // joined streams may have one serial number
		p, ok := pageFrom(s, from, to)
		return int64(p.number), ok && p.serial == ps.serial
	}) {
		return stream{}, errJoined
	}
	return stream{setup.rate, end - origin, func(s *source) decoder { return open(s, origin) }}, err
}

// findVorbis looks among the streams that a file starts with.
func findVorbis(s *source, at int64) (packets, error) {
	var other error
	for p, ok := pageFrom(s, at, at+1); ok && p.first; p, ok = pageFrom(s, at, at+1) {
		switch {
		case bytes.HasPrefix(p.body, []byte("\x01vorbis")):
			return packets{source: s, serial: p.serial, offset: at, number: p.number}, nil
		case bytes.HasPrefix(p.body, []byte("OpusHead")):
			other = unsupported("Opus")
		default:
			other = cmp.Or(other, refuse("it is an Ogg file with no Vorbis in it", convert))
		}
		at = p.end
	}
	return packets{}, cmp.Or(other, corrupt("the Ogg header is incomplete"))
}

// lastGranule reads ever more of the end of the file, until it has a page of the stream.
func lastGranule(ps packets) (granule int64, err error) {
	s := ps.source
	for tail, from := int64(16<<10), s.size; granule <= 0 && from > ps.offset; tail *= 4 {
		from = max(ps.offset, s.size-tail)
		for p, ok := pageFrom(s, from, s.size); ok; p, ok = pageFrom(s, p.end, s.size) {
			if p.first {
				return 0, errJoined
			} else if p.serial == ps.serial {
				granule = max(granule, p.granule)
			}
		}
	}
	return granule, nil
}

func (o *ogg) seek(frame int64) {
	const near = 8 << 10 // bytes
	o.packets = o.start
	o.queue = nil
	o.placed = false
	o.vorbis.restart()
	// From a page that ends before the frame, with a packet of its own, decoding is sure to be in time.
	for low, high := o.start.offset, o.start.source.size; high-low > near; {
		probe := o.start
		probe.offset = low + (high-low)/2
		probe.begun = nil
		from := probe
		if p, whole, _ := probe.next(); whole != nil && !p.last && p.granule >= 0 && p.granule-o.origin <= frame {
			low = from.offset
			o.packets = from
		} else {
			high = from.offset
		}
	}
}

// fill queues the next page's packets. Where it must, it counts back from the page's end to learn
// where they start. The last page may be cut short, so that only serves if nothing else does.
func (o *ogg) fill() {
	p, whole, lost := o.packets.next()
	o.queue = whole
	if lost {
		o.vorbis.restart()
	}
	if lost || !o.placed {
		o.at = p.granule - o.vorbis.count(whole)
		o.placed = p.granule >= 0
		if p.last {
			o.at = max(o.at, 0)
		}
	}
}

func (o *ogg) next() (int64, [][2]float32) {
	for {
		if len(o.queue) == 0 {
			o.fill()
			if len(o.queue) == 0 {
				return 0, nil
			}
		}
		channels := o.vorbis.decode(o.queue[0])
		o.queue = o.queue[1:]
		if channels != nil && o.placed {
			o.block = o.mixer.mix(o.block, channels)
			o.at += int64(len(o.block))
			return o.at - int64(len(o.block)) - o.origin, o.block
		}
	}
}
