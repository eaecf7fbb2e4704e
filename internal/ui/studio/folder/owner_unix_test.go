//go:build unix

package folder

import (
	"os"
	"syscall"
	"testing"
)

func TestSavingKeepsTheOwner(t *testing.T) {
	f := open(t, "show.lua", "old")
	if os.Chown("show/show.lua", 1234, 5678) != nil {
		t.Skip("it needs root")
	}
	old, _ := f.Read("show.lua")
	_, _, err := f.Save("show.lua", "new", old.Version, nil)
	must(t, err)
	var stat syscall.Stat_t
	must(t, syscall.Stat("show/show.lua", &stat))
	if stat.Uid != 1234 || stat.Gid != 5678 {
		t.Errorf("it belongs to %d:%d", stat.Uid, stat.Gid)
	}
}
