package output

import (
	"cmp"
	"crypto/sha256"
	"os"
	"path/filepath"
	"slices"

	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/protocol/packet"
	"github.com/ledseq/ledseq/parts"
)

// mostNumbered is the most DDP packets in a frame that get sequence numbers. In longer frames the four
// bits come round so soon that WLED would drop packets as late.
const mostNumbered = 10

// stableCID follows from the machine and the rig's file, so that it is the same at every start with
// nothing stored, and differs between Pis.
func stableCID(rig string) (cid [16]byte) {
	machine, _ := os.ReadFile("/etc/machine-id")
	host, _ := os.Hostname()
	rig, _ = filepath.Abs(rig)
	sum := sha256.Sum256([]byte("ledseq\x00" + string(machine) + "\x00" + host + "\x00" + rig))
	copy(cid[:], sum[:])
	cid[6], cid[8] = cid[6]&0x0f|0x80, cid[8]&0x3f|0x80 // a UUID of version 8
	return cid
}

// packer makes one receiver's packets, and keeps their sequence numbers.
type packer struct {
	plan      *netPlan
	source    packet.Source
	channels  []byte   // of all lamps, end to end
	data      [][]byte // by block of the plan
	leftover  []block  // of earlier plans, which are owed black
	sequences map[int]byte
	sync, ddp byte
	numbered  bool // DDP's packets

	bytes   []byte
	packets []datagram
}

// datagram is a packet among the packer's bytes.
type datagram struct{ end, universe int }

// replan changes to another rig. What it no longer covers gets black in the next frame.
func (k *packer) replan(next *netPlan) {
	if next == k.plan {
		return
	}
	if k.plan != nil {
		kept := map[block]bool{}
		for _, b := range next.blocks {
			kept[b] = true
		}
		k.leftover = slices.DeleteFunc(slices.Concat(k.leftover, k.plan.blocks), func(b block) bool { return kept[b] })
	}
	if k.plan, k.data = next, nil; k.sequences == nil {
		k.sequences = map[int]byte{}
	}
	packets := 0
	for _, b := range next.blocks {
		k.data, packets = append(k.data, make([]byte, b.length)), packets+(b.length+packet.DDPChannels-1)/packet.DDPChannels
	}
	k.numbered = packets <= mostNumbered
	if k.source = (packet.Source{CID: next.CID, Name: "ledseq", Priority: byte(next.Priority), Sync: next.Sync}); next.Protocol == wiring.SACN {
		k.source.CID = cmp.Or(next.CID, stableCID(next.pos.File))
	}
}

// fill lays out the channels of a frame.
func (k *packer) fill(words []parts.Word) {
	k.channels = k.channels[:0]
	for at := range k.plan.lamps {
		run := &k.plan.lamps[at].run
		k.channels, words = run.AppendChannels(k.channels, words[:run.Count]), words[run.Count:]
	}
	for _, p := range k.plan.pieces {
		copy(k.data[p.block][p.at-k.plan.blocks[p.block].at:], k.channels[p.from:p.from+p.count])
	}
}

// pack makes the packets of the frame that was filled. With last, sACN's say that the stream is ending.
func (k *packer) pack(last bool) {
	k.bytes, k.packets = k.bytes[:0], k.packets[:0]
	blocks, data := k.plan.blocks, k.data
	if len(k.leftover) > 0 {
		data = slices.Clone(data)
	}
	k.source.Sync = 0 // a universe that is ending must not wait for a sync to show its black
	for _, old := range k.leftover {
		at := slices.IndexFunc(blocks, func(b block) bool { return b.universe == old.universe })
		if at >= 0 && k.plan.Protocol != wiring.DDP {
			data[at] = append(slices.Clip(data[at]), make([]byte, max(old.length-len(data[at]), 0))...)
			continue
		}
		for _, gone := range k.uncovered(old) {
			for repeat := range 1 + endings {
				k.add(gone, make([]byte, gone.length), repeat > 0, false)
			}
		}
	}
	k.source.Sync = k.plan.Sync
	for at, b := range blocks {
		k.add(b, data[at], last, at == len(blocks)-1)
	}
	if k.leftover = nil; k.plan.Sync == 0 || last {
		return
	} else if k.plan.Protocol == wiring.SACN {
		k.bytes, k.sync = k.source.Synchronise(k.bytes, k.sync), k.sync+1
	} else {
		k.bytes = packet.ArtSync(k.bytes)
	}
	k.packets = append(k.packets, datagram{len(k.bytes), k.plan.Sync})
}

// uncovered returns the parts of an old block that the plan does not send.
func (k *packer) uncovered(old block) (gone []block) {
	for _, b := range k.plan.blocks { // in order of address
		if b.universe != old.universe || b.at >= old.at+old.length || b.at+b.length <= old.at {
			continue
		} else if b.at > old.at {
			gone = append(gone, block{old.universe, old.at, b.at - old.at, old.white})
		}
		old.at, old.length = b.at+b.length, old.at+old.length-b.at-b.length
	}
	if old.length > 0 {
		gone = append(gone, old)
	}
	return gone
}

func (k *packer) add(b block, data []byte, last, push bool) {
	sequence := k.sequences[b.universe]
	switch k.plan.Protocol {
	case wiring.SACN:
		k.bytes, k.sequences[b.universe] = k.source.Data(k.bytes, b.universe, sequence, last, data), sequence+1
	case wiring.ArtNet: // 0 would turn ordering off
		k.bytes, k.sequences[b.universe] = packet.ArtDmx(k.bytes, b.universe, sequence%255+1, data), sequence%255+1
	case wiring.OPC:
		k.bytes = packet.OPC(k.bytes, b.universe, data)
	case wiring.DDP:
		for at := 0; at < len(data); at += packet.DDPChannels {
			if k.ddp = k.ddp%15 + 1; !k.numbered {
				k.ddp = 0
			}
			end := min(at+packet.DDPChannels, len(data))
			k.bytes = packet.DDP(k.bytes, b.at+at, k.ddp, b.white, push && end == len(data), data[at:end])
			k.packets = append(k.packets, datagram{end: len(k.bytes)})
		}
		return
	}
	k.packets = append(k.packets, datagram{len(k.bytes), b.universe})
}
