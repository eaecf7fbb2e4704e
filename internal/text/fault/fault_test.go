package fault

import "testing"

func TestErrorText(t *testing.T) {
	for _, c := range []struct {
		fault *Error
		want  string
	}{
		{New(Pos{"show.lua", 3}, "fps is 0", "use 1 or more"), "show.lua:3: fps is 0; use 1 or more"},
		{New(Pos{File: "show.lua"}, "it is empty", ""), "show.lua: it is empty"},
		{New(Pos{}, "no show", "name one"), "no show; name one"},
		{New(Pos{"é.lua", 1}, "a\x1b[2J\nb\u202e\u009b\xff", ""), `é.lua:1: a\x1b[2J\nb\u202e\u009b` + "\ufffd"},
	} {
		if got := c.fault.Error(); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
