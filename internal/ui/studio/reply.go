package studio

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"path"
	"strings"
	"unicode/utf8"

	"github.com/ledseq/ledseq/internal/play/player"
	"github.com/ledseq/ledseq/internal/ui/studio/folder"
)

// refusal is an error with its HTTP status.
type refusal struct {
	status int
	error
}

func refusalf(status int, format string, values ...any) error {
	return refusal{status, fmt.Errorf(format, values...)}
}

var statuses = map[error]int{
	player.ErrBusy: http.StatusServiceUnavailable, fs.ErrNotExist: http.StatusNotFound, folder.ErrForbidden: http.StatusForbidden,
	folder.ErrTooLarge: http.StatusRequestEntityTooLarge, folder.ErrNotText: http.StatusBadRequest,
}

type refusalBody struct {
	Error string       `json:"error"`
	File  *folder.File `json:"file,omitempty"` // the present state, in a conflict
}

func refuse(w http.ResponseWriter, err error) {
	status := http.StatusInternalServerError
	body := refusalBody{Error: err.Error()}
	for kind, its := range statuses {
		if errors.Is(err, kind) {
			status = its
		}
	}
	if known, ok := errors.AsType[refusal](err); ok {
		status = known.status
	} else if conflict, ok := errors.AsType[*folder.Conflict](err); ok {
		status = http.StatusConflict
		body.File = &conflict.File
	}
	reply(w, status, body)
}

func reply[T any](w http.ResponseWriter, status int, body T) {
	data, err := json.Marshal(body)
	if err != nil {
		status = http.StatusInternalServerError
		data = []byte(`{"error": "a fault in ledseq spoilt the answer"}`)
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_, _ = w.Write(append(data, '\n')) // the client may have gone
}

// answering makes a handler of a function that gives a body or a refusal.
func answering[T any](answer func(*http.Request) (T, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if body, err := answer(r); err != nil {
			refuse(w, err)
		} else {
			reply(w, http.StatusOK, body)
		}
	}
}

func readBody(r *http.Request, mostBytes int64) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r.Body, mostBytes+1))
	if err != nil {
		return nil, refusalf(http.StatusBadRequest, "the body cannot be read: %w; send it again", err)
	} else if int64(len(data)) > mostBytes {
		return nil, refusalf(http.StatusRequestEntityTooLarge, "the body is over the limit of %d kB; send less", mostBytes>>10)
	}
	return data, nil
}

// decode reads one JSON object with no unknown keys. An empty body has no keys at all.
func decode[T any](data []byte, example string) (body T, err error) {
	data = bytes.TrimSpace(data)
	if len(data) == 0 {
		return body, nil
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(&body)
	switch {
	case err == nil && decoder.InputOffset() < int64(len(data)):
		err = errors.New("something follows the object")
	case !utf8.Valid(data):
		err = errors.New("it is not UTF-8")
	case errors.As(err, new(*json.UnmarshalTypeError)):
		err = errors.New("a value is of the wrong type")
	}
	if err != nil {
		return body, refusalf(http.StatusBadRequest, "the body is not understood: %.100s; send JSON such as %s", strings.TrimPrefix(err.Error(), "json: "), example)
	}
	return body, nil
}

// pageTypes does not depend on the system's own table, which may give a module a type that browsers refuse.
var pageTypes = map[string]string{
	".html": "text/html; charset=utf-8", ".js": "text/javascript; charset=utf-8", ".css": "text/css; charset=utf-8",
	".svg": "image/svg+xml", ".png": "image/png", ".json": "application/json", ".webmanifest": "application/manifest+json",
}

func servePage(w http.ResponseWriter, r *http.Request, page fs.FS) {
	name := strings.TrimPrefix(r.URL.Path, "/")
	if name == "" {
		name = "index.html"
	}
	data, err := fs.ReadFile(page, name)
	if kind := pageTypes[path.Ext(name)]; err == nil && kind != "" && (r.Method == http.MethodGet || r.Method == http.MethodHead) {
		w.Header().Set("Content-Type", kind)
		_, _ = w.Write(data) // the client may have gone
	} else {
		refuse(w, refusalf(http.StatusNotFound, "there is no %.20s %.100s; see docs/api.md", r.Method, r.URL.Path))
	}
}
