package luasrc

import (
	"strings"

	"github.com/ledseq/ledseq/internal/text/textfile"
)

// decode returns UTF-8 with plain newlines, from a file as any editor saves it.
func decode(source []byte) string {
	if len(source) > MostBytes {
		refuse(0, "it is over the limit of 4 MB", "split it into files, and require them")
	}
	text, ok := textfile.Decode(source)
	if !ok {
		refuse(0, "it is not text", "name a Lua file")
	}
	if strings.HasPrefix(text, "#") {
		text = "--" + text
	}
	return text
}
