package device

import (
	"slices"
	"strconv"
	"testing"
	"testing/synctest"
	"time"
)

func TestLogSaysThatItPauses(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var limiter logLimiter
		var logged []string
		for second := range 61 {
			if line, ok := limiter.allow(strconv.Itoa(second), "wrong"); ok {
				logged = append(logged, line)
			}
			time.Sleep(time.Second)
		}
		want := append(slices.Repeat([]string{"wrong"}, 10),
			"there are too many problems, so no more are logged for 50 s", "wrong (after 50 that were not logged)")
		if !slices.Equal(logged, want) {
			t.Errorf("it logged %q", logged)
		}
	})
}
