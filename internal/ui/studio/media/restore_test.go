package media

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ledseq/ledseq/internal/play/persist"
	"github.com/ledseq/ledseq/internal/ui/studio/folder"
)

func TestABackupComesBackWholeAndHasNoSecrets(t *testing.T) {
	kept := files{
		"show.lua": "broken (", "damaged.mp3": "no song", "empty": "", "Backup/1/2/3/4/5/6/7/8/9/a.xsq": "<x/>", "Noe\u0308l's.png": pngOf(2),
		"lyrics.txt": "merry christmas",
	}
	all := files{".git/config": "x", ".env": "x", "start.sh": "ledseq run . --token christmas", "word": "christmas\n", "env": "LEDSEQ_TOKEN=other", "mqtt": "LEDSEQ_MQTT_PASSWORD=x"}
	maps.Copy(all, kept)
	from := start(t, all)
	store := persist.Open(from.path("state"), from.path("show.lua"), func(line string) { t.Error(line) })
	store.SetLevel(0.5)
	store.Close()
	if _, err := os.Stat(filepath.Join(store.Folder(), "settings.json")); err != nil {
		t.Fatal(err)
	}
	from.link("inside.lua", "show.lua")
	from.link("hidden.txt", ".env")
	kept["inside.lua"] = kept["show.lua"]
	backup, err := from.Backup("christmas")
	from.must(err)
	var archive bytes.Buffer
	from.must(backup.Write(&archive))

	reader, err := zip.NewReader(bytes.NewReader(archive.Bytes()), int64(archive.Len()))
	from.must(err)
	note, err := fs.ReadFile(reader, leftOutName)
	if len(reader.File) != len(kept)+1 || strings.Count(string(note), "a token") != 4 || !strings.Contains(string(note), "hidden.txt") {
		t.Errorf("%d entries, and the note %q, %v", len(reader.File), note, err)
	}
	to := start(t, nil)
	to.done(to.restore(archive.String()))
	to.expect(kept)
	if outcome := from.done(from.restore(archive.String())); len(outcome.Written)+len(outcome.Trashed) > 0 {
		t.Errorf("onto the same folder: %+v", outcome)
	}
}

func TestZipsThatUsersMake(t *testing.T) {
	for name, archive := range map[string]string{
		"macOS": zipOf(nil, "my show/", "", "my show/show.lua", "new", "my show/.DS_Store", "", "__MACOSX/my show/._show.lua", "",
			"my show/Icon\r", "", "my show/art/Noe\u0308l.png", pngOf(1)),
		"Explorer":   zipOf(nil, "my show/show.lua", "new", "my show/art/No\x89l.png", pngOf(1), "my show/art/Thumbs.db", ""),
		"PowerShell": zipOf(nil, `art\`, "", `art\Noël.png`, pngOf(1), "show.lua", "new"),
		"tar":        zipOf(nil, "./", "", "./art/Noël.png", pngOf(1), "./show.lua", "new", "./.git/hooks/x", ""),
	} {
		t.Run(name, func(t *testing.T) {
			h := start(t, files{"show.lua": "old", "other.lua": "stays"})
			h.done(h.restore(archive))
			h.expect(files{"show.lua": "new", "trash/show.lua": "old", "other.lua": "stays", "art/No\u00ebl.png": pngOf(1)})
		})
	}
	h := start(t, files{"art/a.png": "a"})
	h.done(h.restore(zipOf(nil, "art/b.png", pngOf(1))))
	h.expect(files{"art/a.png": "a", "art/b.png": pngOf(1)})
}

// claiming returns a zip of one file, whose header claims a size.
func claiming(size uint64, contents string) string {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	to, _ := archive.CreateRaw(&zip.FileHeader{Name: "show.lua", UncompressedSize64: size, CompressedSize64: uint64(len(contents))})
	_, _ = to.Write([]byte(contents))
	_ = archive.Close()
	return file.String()
}

func TestABadZipIsRefusedWhole(t *testing.T) {
	h := start(t, files{"show.lua": "old", "folder/a": ""})
	with := func(entries ...string) string { return zipOf(nil, append([]string{"show.lua", "new"}, entries...)...) }
	good := with("b.lua", "contents")
	many := strings.Split(strings.Repeat("a,,", maxBackupFiles), ",")
	for _, test := range []struct {
		archive string
		kind    error
		words   string
	}{
		{"words", ErrContent, "not a zip"},
		{good[:len(good)-30], ErrContent, "cut short"},
		{strings.Replace(good, "contents", "Contents", 1), ErrContent, "damaged"},
		{claiming(2, "longer"), ErrContent, "damaged"},
		{claiming(33<<30, ""), folder.ErrTooLarge, "32 GB"},
		{with(many[:2*maxBackupFiles]...), folder.ErrTooLarge, "50000 files"},
		{with("../a.lua", ""), folder.ErrForbidden, "not a path"},
		{with(`..\a.lua`, ""), folder.ErrForbidden, "not a path"},
		{with("/a.lua", ""), folder.ErrForbidden, "not a path"},
		{with(`C:\a.lua`, ""), folder.ErrForbidden, "not a path"},
		{zipOf(func(h *zip.FileHeader) { h.SetMode(fs.ModeSymlink) }, "show.lua", "/"), folder.ErrForbidden, "a link"},
		{zipOf(func(h *zip.FileHeader) { h.Flags = 1 }, "show.lua", ""), ErrContent, "password"},
		{with("show.lua", "other"), ErrContent, "two different"},
		{with("a.png", "words"), ErrContent, "a.png"},
		{with("folder", ""), ErrConflict, "is a folder"},
		{with("a.lua", "", "a.lua/b.lua", ""), ErrConflict, "needs a folder"}, // found only once show.lua has been replaced
		{zipOf(nil, "word/document.xml", ""), ErrContent, "has no show"},
	} {
		h.refused(test.kind, test.words, func() (*Outcome, error) { return h.restore(test.archive) })
	}
	h.freeBytes = func(*os.Root) (int64, error) { return reserveBytes + 1<<20, nil }
	h.refused(ErrNoRoom, "at 2 MB", func() (*Outcome, error) { return h.restore(claiming(2<<20, "")) })
	if outcome := h.done(h.Restore(t.Context(), uploadOf(with("a.png", "words")), true)); len(outcome.Warnings) != 1 || len(outcome.Written) != 2 {
		t.Errorf("with force: %+v", outcome)
	}
}
