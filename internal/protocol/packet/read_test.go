package packet

import (
	"bytes"
	"encoding/hex"
	"reflect"
	"strings"
	"testing"
)

func fromHex(text string) []byte {
	data, err := hex.DecodeString(strings.Join(strings.Fields(text), ""))
	if err != nil {
		panic(err)
	}
	return data
}

// changed returns a copy of a packet with other bytes from an offset on.
func changed(packet []byte, at int, to ...byte) []byte {
	packet = bytes.Clone(packet)
	copy(packet[at:], to)
	return packet
}

// These are laid out by hand, from the protocols' tables.
var (
	sacnRoot = "0010 0000 4153432d45312e3137000000"
	someCID  = "0102030405060708090a0b0c0d0e0f10"
	sacnData = fromHex(sacnRoot + "7071 00000004" + someCID + "705b 00000002 4465736b" + strings.Repeat("00", 60) + "96 0009 2a 00 0104 700e 02a1 0000 0001 0004 00 0a141e")
	sacnSync = fromHex(sacnRoot + "7021 00000008" + someCID + "700b 00000001 07 0009 0000")
	artDmx   = fromHex("4172742d4e657400 0050 000e 05 00 3412 0003 0a141e")
	artPoll  = fromHex("4172742d4e657400 0020 000e 02 00")
	ddpData  = fromHex("41 01 0b 01 00000006 0003 ff0000")
)

func TestReading(t *testing.T) {
	cid := [16]byte(fromHex(someCID))
	sacn := func(kind Kind) *Message {
		return &Message{Kind: kind, Universe: 260, Sequence: 42, Channels: []byte{10, 20, 30}, CID: cid, Name: []byte("Desk"), Priority: 150, SyncUniverse: 9}
	}
	red := Message{Kind: Levels, Offset: 6, Channels: []byte{255, 0, 0}, IsPush: true}
	for name, c := range map[string]struct {
		read   func([]byte) (Message, error)
		packet []byte
		want   *Message // nil if it is malformed
	}{
		"sACN levels":         {ReadSACN, sacnData, sacn(Levels)},
		"sACN priorities":     {ReadSACN, changed(sacnData, 125, 0xdd), sacn(Priorities)},
		"another start code":  {ReadSACN, changed(sacnData, 125, 0x17), sacn(Other)},
		"preview":             {ReadSACN, changed(sacnData, 112, 0x80), sacn(Other)},
		"terminated":          {ReadSACN, changed(sacnData, 112, 0x40), sacn(Terminated)},
		"sACN sync":           {ReadSACN, sacnSync, &Message{Kind: Sync, CID: cid, Sequence: 7, SyncUniverse: 9}},
		"universe discovery":  {ReadSACN, changed(sacnSync, 43, 2), &Message{CID: cid}},
		"priority 201":        {ReadSACN, changed(sacnData, 108, 201), nil},
		"universe 0":          {ReadSACN, changed(sacnData, 113, 0, 0), nil},
		"universe 64000":      {ReadSACN, changed(sacnData, 113, 0xfa, 0), nil},
		"no start code":       {ReadSACN, changed(sacnData, 123, 0, 0), nil},
		"sACN cut short":      {ReadSACN, sacnData[:128], nil},
		"odd ArtDmx":          {ReadArtNet, artDmx, &Message{Kind: Levels, Universe: 0x1234, Sequence: 5, Channels: []byte{10, 20, 30}}},
		"ArtDmx cut short":    {ReadArtNet, artDmx[:20], nil},
		"514 channels":        {ReadArtNet, append(changed(artDmx, 16, 2, 2), make([]byte, 600)...), nil},
		"ArtSync":             {ReadArtNet, changed(artPoll, 9, 0x52), &Message{Kind: Sync}},
		"ArtPoll":             {ReadArtNet, artPoll, &Message{Kind: Query, LastUniverse: 32767}},
		"targeted ArtPoll":    {ReadArtNet, append(changed(artPoll, 12, 0x20), 1, 2, 0, 5), &Message{Kind: Query, Universe: 5, LastUniverse: 258}},
		"ArtTimeCode":         {ReadArtNet, fromHex("4172742d4e657400 0097 000e 0000 01020304 01"), &Message{}},
		"DDP":                 {ReadDDP, ddpData, &red},
		"xLights' type":       {ReadDDP, changed(ddpData, 2, 0), &red},
		"another destination": {ReadDDP, changed(ddpData, 3, 7), &red},
		"a timecode":          {ReadDDP, fromHex("51 01 0b 01 00000006 0003 11223344 ff0000"), &red},
		"RGBW":                {ReadDDP, changed(ddpData, 0, 0x40, 1, 0x1b), &Message{Kind: Levels, Offset: 6, Channels: red.Channels, HasWhite: true}},
		"16 bits":             {ReadDDP, changed(ddpData, 2, 0x0c), nil},
		"version 2":           {ReadDDP, changed(ddpData, 0, 0x81), nil},
		"DDP cut short":       {ReadDDP, ddpData[:12], nil},
		"xLights' push":       {ReadDDP, fromHex("41 00 80 01 00000000 0000"), &Message{Kind: Sync}},
		"status query":        {ReadDDP, fromHex("42 00 00 fb 00000000 0000"), &Message{Kind: Query}},
		"a status":            {ReadDDP, fromHex("45 00 00 fb 00000000 0002 7b7d"), &Message{}},
		"JSON control":        {ReadDDP, changed(ddpData, 3, 246), &Message{}},
	} {
		got, err := c.read(c.packet)
		if (err != nil) != (c.want == nil) || err == nil && !reflect.DeepEqual(got, *c.want) {
			t.Errorf("%s: got %+v and %v, want %+v", name, got, err, c.want)
		}
	}
}

func TestReplies(t *testing.T) {
	node := ArtNode{Address: [4]byte{2, 0, 0, 7}, MAC: [6]byte{1, 2, 3, 4, 5, 6}, ShortName: strings.Repeat("s", 30), LongName: "long", Replies: 10042, IsReceiving: true}
	want := make([]byte, 239)
	for at, field := range map[int]string{
		0: "Art-Net\x00\x00\x21\x02\x00\x00\x07\x36\x19", 18: "\x12\x03\x00\xff\x00\xd0", 26: strings.Repeat("s", 17), 44: "long", 108: "#0001 [0042] OK",
		172: "\x00\x02\x80\x80", 182: "\x80\x80", 190: "\x04\x0f", 201: "\x01\x02\x03\x04\x05\x06\x02\x00\x00\x07\x03\x08",
	} {
		copy(want[at:], field)
	}
	if got := node.PollReply(nil, 3, []int{0x1234, 0x123f}); !bytes.Equal(got, want) {
		t.Errorf("the ArtPollReply is\n%x, want\n%x", got, want)
	}
	if got := DDPStatus(nil, []byte("{}")); !bytes.Equal(got, fromHex("45 00 00 fb 00000000 0002 7b7d")) {
		t.Errorf("the DDP status is %x", got)
	}
}

// fuzzReader holds that what a reader accepts is within its protocol's limits, and has channels that are in the packet.
func fuzzReader(f *testing.F, read func([]byte) (Message, error), maxChannels, maxUniverse int, seeds ...[]byte) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, packet []byte) {
		m, err := read(packet[:len(packet):len(packet)])
		if err == nil && (len(m.Channels) > maxChannels || m.Kind == Levels && m.Universe > maxUniverse || m.Offset < 0 || !bytes.Contains(packet, m.Channels)) {
			t.Errorf("it accepts %+v", m)
		}
	})
}

func FuzzReadSACN(f *testing.F)   { fuzzReader(f, ReadSACN, 512, 63999, sacnData, sacnSync) }
func FuzzReadArtNet(f *testing.F) { fuzzReader(f, ReadArtNet, 512, 32767, artDmx, artPoll) }
func FuzzReadDDP(f *testing.F)    { fuzzReader(f, ReadDDP, 65535, 0, ddpData) }
