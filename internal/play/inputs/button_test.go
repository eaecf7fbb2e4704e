package inputs

import (
	"fmt"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/output"
)

const bothWays = `button { pin = 17, press = { "blackout off", "go" }, release = "back" }`

func TestBouncesAndGlitches(t *testing.T) {
	onBench(t, func(b *bench) {
		b.play(bothWays)
		b.wire.flip(0.1, 0.3, 2, 5)
		time.Sleep(20*time.Millisecond - 1)
		synctest.Wait()
		if b.Services()[0].Received != 0 {
			b.Error("the press counts before it has held for 20 ms")
		}
		time.Sleep(time.Nanosecond)
		synctest.Wait()
		if b.Services()[0].Received != 1 {
			b.Error("the press does not count once it has held for 20 ms")
		}
		b.expect("commands", "blackout off; go")
		b.wire.flip(19)
		b.expect("commands", "")
		b.wire.flip(1, 1, 19, 19)
		b.expect("commands", "back")
		for range 200 { // at every phase of the wait for an edge
			b.wire.flip(19.5)
			time.Sleep(time.Second + time.Millisecond)
		}
		b.expect("commands", "")
		b.wire.flip(45)
		b.expect("commands", "blackout off; go; back")
	})
}

func TestHeldFromTheStart(t *testing.T) {
	for _, wiring := range []string{`pull = "down"`, `pull = "none", active = "high"`} {
		onBench(t, func(b *bench) {
			b.play(`button { pin = 17, press = "go", release = "back", ` + wiring + ` }`)
			b.wire.flip()
			b.expect("commands", "")
			b.wire.flip(100)
			b.expect("commands", "go; back")
		})
	}
}

func TestAPinWithNoEdgesIsPolled(t *testing.T) {
	onBench(t, func(b *bench) {
		b.wire.deaf = true
		b.play(bothWays)
		b.wire.flip(300)
		b.expect("commands", "blackout off; go; back")
	})
}

func TestOnlyWhatChangesIsReopened(t *testing.T) {
	onBench(t, func(b *bench) {
		b.play("")
		b.expect("devices", "")
		b.play(bothWays)
		b.play(bothWays + " osc {}")
		b.expect("devices", "open 17 up; open 8000 127.0.0.1")
		b.wire.flip()
		b.expect("commands", "blackout off; go")
		b.play(`osc { ["/a"] = "next" } button { pin = 17, release = "pause" }`)
		b.Accompany(player.Moment{})
		b.expect("devices", "")
		b.wire.flip()
		b.expect("commands", "pause")
		b.packets <- message("/a")
		b.expect("commands", "next")
		b.play(`osc {} button { pin = 17, press = "go", pull = "none" }`)
		b.expect("devices", "close pin; open 17 none")
		b.play(`button { pin = 17, press = "go", pull = "none" }`)
		b.expect("devices", "close port")
	})
}

func TestFailureIsSaidOnceAndRetried(t *testing.T) {
	for rig, cures := range map[string]map[error]string{
		bothWays: {syscall.EACCES: "usermod -aG gpio", syscall.EBUSY: "gpioinfo", errNoPin: "plays here without"},
		"osc {}": {syscall.EACCES: "from 1024", syscall.EADDRINUSE: "has the port", syscall.EADDRNOTAVAIL: "address of this machine"},
	} {
		for cause, cure := range cures {
			onBench(t, func(b *bench) {
				b.refuse(fmt.Errorf("opening: %w", cause))
				b.play(rig)
				time.Sleep(time.Minute)
				said, state := b.taken("faults"), b.Services()[0]
				if len(said) != 1 || !strings.HasPrefix(said[0], "rig.lua:1: ") || !strings.Contains(said[0], cure) || state.State != output.Failing || state.Problem != said[0] {
					b.Errorf("%v gives %q and %+v; want %q once", cause, said, state, cure)
				}
				b.refuse(nil)
				time.Sleep(2 * time.Second)
				b.expect("log", state.Name+" is ready")
				if b.Services()[0] != (player.Service{Name: state.Name, State: output.Working}) {
					b.Errorf("once it can be opened, it is %+v", b.Services())
				}
			})
		}
	}
}
