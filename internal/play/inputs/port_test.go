package inputs

import (
	"encoding/binary"
	"fmt"
	"math"
	"net"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/ui/preview"
)

// message encodes an address and its values, each of which is a type tag and then any text: "/a f0.5 T sname".
func message(text string) string {
	padded := func(s string) string { return s + "\x00\x00\x00\x00"[len(s)%4:] }
	words, tags, data := strings.Fields(text), ",", []byte(nil)
	for _, word := range words[1:] {
		n, _ := strconv.ParseFloat(word[1:], 64)
		tags += word[:1]
		switch word[0] {
		case 'i':
			data = binary.BigEndian.AppendUint32(data, uint32(int32(n)))
		case 'f':
			data = binary.BigEndian.AppendUint32(data, math.Float32bits(float32(n)))
		case 's':
			data = append(data, padded(word[1:])...)
		}
	}
	return padded(words[0]) + padded(tags) + string(data)
}

const desk = `osc {
	["/push1"] = "go", ["/push2"] = { "level +0.1", "cue 'act two'" }, ["/hold"] = { press = "solo wash", release = "solo 2" },
	["/toggle"] = "blackout", ["/fader"] = "level", ["/tilt"] = "set tilt", ["/ledseq/back"] = "seek 0",
	["/speed"] = { fader = "speed", min = 0.5, max = 2 }, ["/swing"] = { fader = "set swing", min = 1, max = -1 },
	["/pars"] = { fader = "dim pars", max = 0.8 },
}`

func TestMessages(t *testing.T) {
	for sent, want := range map[string]string{
		"/push1 f1|/push1 f0": "go", "/push1|/push1 i1|/push1 T|/push1 I|/push1 N": "go; go; go; go; go", "/push1 F|/push1 s0|/push1 i0": "",
		"/push2 f1": "level +0.1; cue act two", "/hold f1|/hold f0": "solo wash; solo 2", "/push[1-2]": "go; level +0.1; cue act two",
		"/toggle f1|/toggle f0|/toggle stoggle|/toggle":                               "blackout true; blackout false; blackout toggle; blackout",
		"/fader f0.3|/fader f-0|/fader T|/fader s0.5|/fader f0.25 f0.75|/fader f1e-7": "level 0.3; level 0; level 1; level 0.5; level 0.25; level 0.0000001",
		"/toggle s1|/toggle s0.0|/speed s0.5":                                         "blackout true; blackout false; speed 1.25",
		"/tilt f-2.5|/tilt sred":                                                      "set tilt=-2.5; set tilt=red", "/swing f0.75": "set swing=-0.5",
		"/speed f0|/speed f0.5|/speed i127|/speed f-1":                           "speed 0.5; speed 1.25; speed 2; speed 0.5",
		"/ledseq/go f1|/ledseq/go f0|/ledseq/back":                               "go; seek 0",
		"/ledseq/cue sfinale|/ledseq/cue i12|/ledseq/cue/finale i1":              "cue finale; cue 12; cue finale",
		"/ledseq/set/glow f0.5|/ledseq/set sglow i1":                             "set glow=0.5; set glow=1",
		"/ledseq/loop i10 s1:30|/ledseq/mute swash i3|/ledseq/level/-0.1":        "loop 10,1:30; mute wash,3; level -0.1",
		"/ledseq/dim/pars f0.5|/ledseq/dim spars i1|/pars f0.5":                  "dim pars=0.5; dim pars=1; dim pars=0.4",
		"/ledseq/lock f1|/ledseq/lock s0|/ledseq/standby sstorm|/ledseq/standby": "lock true; lock false; standby storm; standby",
		"/toggle f1 f3|/toggle f0 sx|/ledseq/blackout/on/3 f1":                   "blackout true,3; blackout false; blackout on,3",

		"/ledseq/skip f1|/ledseq/skip f0|/ledseq/stop|/ledseq/volume f0.5":     "skip; stop; volume 0.5",
		"/ledseq/play sa,b.fseq|/ledseq/play/songs/carol.fseq f1":              "play a,b.fseq; play songs/carol.fseq",
		"/ledseq/test sred sarch|/ledseq/test/ends/tree/star|/ledseq/test/off": "test red,arch; test ends,tree/star; test off",

		"/ledseq/tap f1|/ledseq/tap f0|/ledseq/tap|/ledseq/tap/off f1":                               "tap; tap; tap off",
		"/ledseq/preset/calm f1|/ledseq/preset/calm f0|/ledseq/preset/calm/3|/ledseq/preset i2 f0.5": "preset calm; preset calm,3; preset 2,0.5",

		"/ledseq/volume f-0.1":   "!has a sign",
		"/ledseq/dim/pars f-0.1": "!'dim pars -0.1'",
		"/fader f-0.1":           "!has a sign", "/fader s+0.1": "!has a sign", "/ledseq/seek i-5": "!has a sign", "/ledseq/speed s-1": "!has a sign",
		"/fader i127": "!0 to 1", "/fader": "!level 0.5", "/tilt fNaN": "!finite", "/tilt N": "!set glow=0.5", "/speed sfast": "!no number",
		"/ledseq/og": "!did you mean 'go'?", "/ledseq/g?": "!no command", "/ledseq/": "!no command", "/ping\x1b": `!nothing is at "/ping\x1b"`,
		"/ledseq/set/\x1b fNaN": `!/ledseq/set/\x1b: `,
	} {
		withHarness(t, func(h *harness) {
			h.play(desk)
			h.expect("log", "osc 127.0.0.1:8000 is ready")
			for each := range strings.SplitSeq(sent, "|") {
				h.packets <- message(each)
				time.Sleep(time.Second)
			}
			got, log := strings.Join(h.taken("commands"), "; "), strings.Join(h.taken("log"), "; ")
			if refusal, refused := strings.CutPrefix(want, "!"); refused && (got != "" || !strings.Contains(log, refusal)) || !refused && got+log != want {
				h.Errorf("%q gives %q and logs %q; want %q", sent, got, log, want)
			}
		})
	}
}

func TestPrefix(t *testing.T) {
	for prefix, want := range map[string]string{`"/pi/2"`: "next", "false": ""} {
		withHarness(t, func(h *harness) {
			h.play("osc { prefix = " + prefix + " }")
			for _, address := range []string{"/ledseq/go", "/go", "/pi/2/next"} {
				h.packets <- message(address)
			}
			h.expect("commands", want)
		})
	}
}

func TestFlood(t *testing.T) {
	withHarness(t, func(h *harness) {
		h.play(desk + ` button { pin = 17, press = "next" }`)
		h.taken("log")
		h.wire.flip()
		const rounds, batches = 1000, 6 // in 100 ms
		for n := range rounds {
			for _, packet := range []string{message("/ledseq/cue snone"), "junk", message(fmt.Sprint("/stray", n)), message(fmt.Sprint("/tilt i", n))} {
				h.packets <- packet
			}
			time.Sleep(100 * time.Microsecond)
		}
		got := h.taken("commands")
		faders := slices.DeleteFunc(slices.Clone(got), func(c string) bool { return !strings.HasPrefix(c, "set") })
		if len(got) > batches*129+1 || len(faders) > batches || got[len(got)-1] != "set tilt=999" || !slices.Contains(got, "next") {
			h.Errorf("%d commands end with %q, and the faders' are %q; the button's is there: %v", len(got), got[len(got)-1], faders, slices.Contains(got, "next"))
		}
		if log, port := h.taken("log"), h.Services()[1]; len(log) != 11 || port.Received != 3*rounds || port.Malformed != rounds {
			h.Errorf("it logs %q, and counts %+v", log, port)
		}
	})
}

func TestRefusalsAreLoggedOnceAMinute(t *testing.T) {
	withHarness(t, func(h *harness) {
		h.play(desk)
		h.taken("log")
		for range 4 {
			h.packets <- message("/ledseq/cue/none")
			time.Sleep(25 * time.Second)
		}
		const line = "osc 127.0.0.1:8000: the show has no cue none"
		h.expect("log", line+"; "+line+" (after 2 that were not logged)")
	})
}

// TestRealSocket also closes inputs whose command nobody answers.
func TestRealSocket(t *testing.T) {
	commands, addresses := make(chan player.Command), make(chan net.Addr)
	log := preview.NewLines(t.Output())
	defer log.Close()
	in := New(commands, log)
	defer in.Close()
	in.listen = func(at netip.AddrPort) (net.PacketConn, error) {
		socket, err := listenUDP(netip.AddrPortFrom(at.Addr(), 0))
		if err == nil {
			addresses <- socket.LocalAddr()
		}
		return socket, err
	}
	in.Accompany(moment(t, "osc {}"))
	sender, err := net.Dial("udp", (<-addresses).String())
	if err != nil {
		t.Fatal(err)
	}
	fmt.Fprint(sender, message("/ledseq/cue sfinale"))
	if got := <-commands; got.Verb != "cue" || got.Value != "finale" || sender.Close() != nil {
		t.Errorf("the command is %+v", got)
	}
}
