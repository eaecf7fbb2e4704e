package audio

import (
	"path/filepath"
	"slices"
	"strings"
)

// Named reports whether a file's name is that of a song.
func Named(path string) bool {
	return slices.Contains([]string{".wav", ".mp3", ".flac", ".ogg", ".oga"}, strings.ToLower(filepath.Ext(path)))
}
