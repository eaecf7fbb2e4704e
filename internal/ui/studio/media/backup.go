package media

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"time"

	"github.com/ledseq/ledseq/internal/ui/studio/folder"
)

// The limits of a backup, and so of a restore.
const (
	maxBackupBytes int64 = 32 << 30 // in all its files
	maxBackupFiles       = 50_000   // with its folders
)

const (
	// leftOutName is the file in a backup that lists what the folder has and the backup lacks.
	leftOutName = "ledseq-left-out.txt"
	// ownField is the ID of an empty extra field, which marks each entry of a zip that ledseq has written.
	ownField = 0x534c
	// maxSecretBytes is the size of the largest file that is searched for a token.
	maxSecretBytes = 64 << 10
)

// Backup is a list of the folder's files, ready to be written as a zip.
type Backup struct {
	library *Library
	token   string
	names   []string
	leftOut []string // a line for each file, with the reason
}

// Backup lists the files for a backup. Those that give away the server's token, which may be "", are left out.
func (l *Library) Backup(token string) (*Backup, error) {
	root, err := l.folder.Root()
	if err != nil {
		return nil, err
	}
	b := &Backup{library: l, token: token}
	found := walk(root, ".", maxBackupFiles-1)
	var total int64
	for _, e := range found.entries {
		if info := l.regularFile(e); info == nil {
			b.leaveOut(e.name, "it is not a file within the folder, or its name cannot be restored")
		} else if e.name != leftOutName {
			b.names = append(b.names, e.name)
			total += info.Size()
		}
	}
	for _, name := range found.unreadable {
		b.leaveOut(name, "the folder cannot be read")
	}
	if !found.complete || total > maxBackupBytes {
		return nil, errTooMuch("the show's folder")
	}
	return b, nil
}

func errTooMuch(what string) error {
	return refuse(folder.ErrTooLarge, "%s is over the limit of %d files and folders, or of %d GB; take out what the shows do not use", what, maxBackupFiles, maxBackupBytes>>30)
}

func (b *Backup) leaveOut(name, reason string) {
	b.leftOut = append(b.leftOut, fmt.Sprintf("%q is left out: %s.\n", name, reason))
}

// Write streams the zip. After an error, what has been written is of no use.
func (b *Backup) Write(to io.Writer) error {
	archive := zip.NewWriter(to)
	for _, name := range b.names {
		if err := b.add(archive, name); err != nil {
			return err
		}
	}
	if len(b.leftOut) > 0 {
		if err := addEntry(archive, leftOutName, time.Now(), strings.NewReader(strings.Join(b.leftOut, ""))); err != nil {
			return err
		}
	}
	return archive.Close()
}

func (b *Backup) add(archive *zip.Writer, name string) error {
	file, err := b.library.Read(name)
	if err != nil {
		b.leaveOut(name, "it cannot be read")
		return nil
	}
	defer func() { _ = file.Close() }() // it was only read
	info, err := file.Stat()
	if err != nil {
		return err
	} else if b.hasToken(name, file, info) {
		b.leaveOut(name, "it has a token in it")
		return nil
	}
	return addEntry(archive, name, info.ModTime(), file)
}

// hasToken reports whether a file, such as a script that starts ledseq, has a token in it. A token may be a common
// word, so it counts only if it is all of the file, or if the file calls something a token. Lua is always kept.
func (b *Backup) hasToken(name string, file io.ReaderAt, info fs.FileInfo) bool {
	if IsLua(name) || info.Size() > maxSecretBytes {
		return false
	}
	contents := make([]byte, info.Size())
	_, _ = file.ReadAt(contents, 0) // a failure shows when the file is copied
	text := string(bytes.TrimSpace(contents))
	if strings.Contains(text, "LEDSEQ_TOKEN=") || strings.Contains(text, "LEDSEQ_MQTT_PASSWORD=") {
		return true
	}
	namesToken := strings.Contains(strings.ToLower(text), "token") || strings.Contains(text, "Bearer")
	return b.token != "" && (text == b.token || namesToken && strings.Contains(text, b.token))
}

func addEntry(archive *zip.Writer, name string, modified time.Time, contents io.Reader) error {
	header := &zip.FileHeader{Name: name, Modified: modified, Method: zip.Deflate, Extra: []byte{ownField & 0xff, ownField >> 8, 0, 0}}
	header.SetMode(0o644)
	if isPlayed(name) {
		header.Method = zip.Store // most are compressed already, and to try would take a core from the show
	}
	to, err := archive.CreateHeader(header)
	if err == nil {
		_, err = io.Copy(to, contents)
	}
	return err
}
