package export

import (
	"errors"
	"io"
	"os"
	"testing"
)

func TestAFileAppearsWholeOrNotAtAll(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct {
		text string
		err  error
		want string
	}{{"first", nil, "first"}, {"half", errors.New("stopped"), "first"}, {"2nd", nil, "2nd"}} {
		err := ToFile("out", func(out io.Writer) error {
			_, err := io.WriteString(out, c.text)
			return errors.Join(err, c.err)
		})
		got, _ := os.ReadFile("out")
		if files, _ := os.ReadDir("."); !errors.Is(err, c.err) || string(got) != c.want || len(files) != 1 {
			t.Errorf("%s: %v, leaving %q among %v", c.text, err, got, files)
		}
	}
}
