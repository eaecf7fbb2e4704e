package export

import (
	"bytes"
	"testing"
	"testing/fstest"

	"github.com/ledseq/ledseq/internal/format/fseq"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/script"
)

func TestASequenceNamesTheSongThatItIsInTimeWith(t *testing.T) {
	const wav = "RIFF\x26\x00\x00\x00WAVEfmt \x10\x00\x00\x00\x01\x00\x01\x00\x40\x1f\x00\x00\x40\x1f\x00\x00\x01\x00\x08\x00data\x02\x00\x00\x00\x80\x80"
	files := fstest.MapFS{"show.lua": {Data: []byte(`show { audio = "songs/Tune.wav" } layer { shader = fx.solid }`)}, "songs/Tune.wav": {Data: []byte(wav)}}
	loaded, err := loader.Source{Show: "show.lua", Options: script.Options{Files: files}}.Load()
	if err != nil {
		t.Fatal(err)
	}
	defer loaded.Close()
	for from, want := range map[float64]string{0: "Tune.wav", 1: ""} {
		var out bytes.Buffer
		if err := (Job{Stage: loaded, From: from, Length: 0.1}).FSEQ(t.Context(), &out); err != nil {
			t.Fatal(err)
		}
		// A variable header is its length, its code, and text that a zero ends.
		header := bytes.Contains(out.Bytes(), []byte("\x0d\x00mfTune.wav\x00"))
		if file, err := fseq.Open("out", bytes.NewReader(out.Bytes()), int64(out.Len())); err != nil || file.Media != want || header != (want != "") {
			t.Errorf("from %g: got %+v, %v", from, file, err)
		}
	}
}
