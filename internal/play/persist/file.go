package persist

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// formatVersion is that of every file. A change to what one holds needs a new version, and code that reads the old.
const formatVersion = 1

// unfinished starts the name of a file that is being written.
const unfinished = ".unfinished-"

var errNewer = errors.New("it was written by a later version of ledseq")

// envelope is a file. The sum is of the body as it stands there, since a worn card may change any byte.
type envelope struct {
	Version int             `json:"version"`
	SHA256  string          `json:"sha256"`
	Body    json.RawMessage `json:"body"`
}

func sum(data []byte) string {
	whole := sha256.Sum256(data)
	return hex.EncodeToString(whole[:])
}

func seal[T settings | kept](body T) []byte {
	data, _ := json.Marshal(body) // strings, bytes and a finite number can always be
	return fmt.Appendf(nil, `{"version":%d,"sha256":%q,"body":%s}`+"\n", formatVersion, sum(data), data)
}

func unseal[T settings | kept](data []byte) (body T, err error) {
	var e envelope
	err = json.Unmarshal(data, &e)
	switch {
	case e.Version > formatVersion:
		return body, errNewer
	case err != nil || e.Version < 1 || e.SHA256 != sum(e.Body) || json.Unmarshal(e.Body, &body) != nil:
		return *new(T), errors.New("it is damaged")
	}
	return body, nil
}

// replace writes a file so that, whenever the power fails, it is wholly the old one or wholly the new.
// With no data, it removes the file.
func replace(path string, data []byte) error {
	folder := filepath.Dir(path)
	if data == nil {
		if err := os.Remove(path); !errors.Is(err, os.ErrNotExist) {
			return err
		}
		return nil
	} else if err := os.MkdirAll(folder, 0o700); err != nil {
		return err
	}
	file, err := os.CreateTemp(folder, unfinished+"*")
	if err != nil {
		return err
	}
	if _, err = file.Write(data); err == nil {
		err = file.Sync()
	}
	if closing := file.Close(); err == nil && closing == nil {
		err = os.Rename(file.Name(), path)
	} else if err == nil {
		err = closing
	}
	if err != nil {
		_ = os.Remove(file.Name()) // or else the next start does
		return err
	}
	for _, holder := range []string{folder, filepath.Dir(folder)} {
		if opened, err := os.Open(holder); err == nil {
			_, _ = opened.Sync(), opened.Close() // not every system can sync a folder, and the file is whole either way
		}
	}
	return nil
}
