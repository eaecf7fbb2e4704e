package watchdog

import (
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/ledseq/ledseq/internal/play/player"
)

func TestOnlyFramesFeedIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var sent []string
		began := time.Now()
		w := start(8*time.Second, func(message string) { sent = append(sent, fmt.Sprint(time.Since(began), " ", message)) })
		time.Sleep(time.Second)
		for _, name := range []string{"", "", "a\nREADY=0", "a\nREADY=0", "a\nREADY=0"} {
			w.Accompany(player.Moment{Playing: player.Act{Name: name}})
			time.Sleep(time.Second)
		}
		time.Sleep(time.Minute) // the frame loop is stuck
		w.Close()
		const want = `1s READY=1, 1s STATUS=dark, 3s WATCHDOG=1, 3s STATUS=a\nREADY=0, 5s WATCHDOG=1, 1m6s STOPPING=1`
		if got := strings.Join(sent, ", "); got != want {
			t.Errorf("\n got %s\nwant %s", got, want)
		}
	})
}
