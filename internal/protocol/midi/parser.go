package midi

const (
	// maxSysEx is the most bytes that are kept between F0 and F7. Show Control allows 128 with those two. Anything longer,
	// such as a synthesizer's dump, is meant for another device, and is skipped.
	maxSysEx = 126

	statusBit  = 0x80
	endOfSysEx = 0xF7
)

// Parser turns bytes into messages, however the bytes are split among reads. Its zero value is ready, and it never allocates.
type Parser struct {
	status     byte // that the next data byte belongs to, or 0
	count      int  // of data bytes since the status or the last message
	unfinished bool // a message has begun and not ended
	skipping   bool // data bytes are dropped unreported until the next status
	data       [maxSysEx]byte
}

// Parse reads more of the stream, and calls handle for each message that ends in it.
func (p *Parser) Parse(stream []byte, handle func(Message)) {
	for _, b := range stream {
		switch {
		case b == 0xF9 || b == 0xFD: // real-time bytes that have no meaning
		case Kind(b) >= Clock:
			handle(Message{Kind: Kind(b)})
		case b&statusBit != 0:
			p.readStatus(b, handle)
		default:
			p.readData(b, handle)
		}
	}
}

// readStatus ends or abandons the message under way, and begins the next.
func (p *Parser) readStatus(status byte, handle func(Message)) {
	switch {
	case Kind(p.status) == SystemExclusive && status == endOfSysEx:
		handle(Message{Kind: SystemExclusive, SysEx: p.data[:p.count]})
	case p.unfinished:
		// MIDI lets any status end a system exclusive. But a cue number that was cut short would name another cue.
		handle(Message{Kind: Malformed})
	}
	p.status = 0
	p.count = 0
	p.unfinished = false
	p.skipping = false
	switch status {
	case byte(TuneRequest):
		handle(Message{Kind: TuneRequest})
	case 0xF4, 0xF5: // these have no meaning, and nor has their data
		p.skipping = true
	case endOfSysEx:
	default:
		p.status = status
		p.unfinished = true
	}
}

func (p *Parser) readData(b byte, handle func(Message)) {
	switch {
	case p.skipping:
		return
	case p.status == 0:
		p.skipping = true
		handle(Message{Kind: Malformed})
		return
	case p.count == maxSysEx:
		*p = Parser{skipping: true}
		return
	}
	p.data[p.count] = b
	p.count++
	p.unfinished = true

	m := Message{Kind: Kind(p.status)}
	if m.Kind < SystemExclusive {
		m.Kind &= 0xF0
		m.Channel = int(p.status&0x0F) + 1
	}
	if p.count != m.Kind.dataBytes() {
		return
	}
	copy(m.Data[:], p.data[:p.count])
	p.count = 0
	p.unfinished = false
	if m.Channel == 0 {
		p.status = 0 // only a channel's status runs on
	}
	handle(m)
}
