package studio

import (
	"net/http"

	"github.com/ledseq/ledseq/internal/ui/studio/folder"
)

const mostEditBytes = 4 * folder.MostBytes // JSON's escapes make a text longer

type listBody struct {
	Files    []entryBody `json:"files"`
	Writable bool        `json:"writable"`
}

type entryBody struct {
	Path    string `json:"path"`
	Role    string `json:"role"`
	Version string `json:"version"`
	Unsaved bool   `json:"unsaved"`
}

func (s *Server) listFiles(*http.Request) (listBody, error) {
	show := s.show.Load()
	body := listBody{[]entryBody{}, show.Writable()}
	for _, file := range show.List() {
		body.Files = append(body.Files, entryBody{file.Path, show.role(file.Path), file.Version, file.Unsaved})
	}
	return body, nil
}

func (s *Server) getFile(r *http.Request) (folder.File, error) {
	return s.show.Load().Read(r.PathValue("path"))
}

type editBody struct {
	Text      *string `json:"text"`
	Base      *string `json:"base"`
	Overwrite *string `json:"overwrite"`
}

func readEdit(r *http.Request) (body editBody, err error) {
	const example = `{"text": "...", "base": "VERSION"}`
	data, err := readBody(r, mostEditBytes)
	if err == nil {
		body, err = decode[editBody](data, example)
	}
	if err == nil && (body.Text == nil || body.Base == nil) {
		err = refusalf(http.StatusBadRequest, "the body lacks a text or a base; send JSON such as %s", example)
	}
	return body, err
}

func (s *Server) putDraft(r *http.Request) (folder.File, error) {
	body, err := readEdit(r)
	if err != nil {
		return folder.File{}, err
	}
	show := s.show.Load()
	file, err := show.Draft(r.PathValue("path"), *body.Text, *body.Base)
	if err == nil && !file.Conflict {
		s.try(show, file)
	}
	return file, err
}

func (s *Server) deleteDraft(r *http.Request) (folder.File, error) {
	show := s.show.Load()
	file, err := show.Revert(r.PathValue("path"), r.URL.Query().Get("base"))
	if err == nil {
		s.try(show, file)
	}
	return file, err
}

func (s *Server) putFile(r *http.Request) (folder.File, error) {
	body, err := readEdit(r)
	if err != nil {
		return folder.File{}, err
	}
	show := s.show.Load()
	file, changed, err := show.Save(r.PathValue("path"), *body.Text, *body.Base, body.Overwrite)
	if err == nil && !changed { // the player's watcher sees nothing, but a draft may have gone
		s.try(show, file)
	}
	return file, err
}

// try has a change of draft played, or for the rig only checked.
func (s *Server) try(show *show, file folder.File) {
	if show.role(file.Path) == "rig" {
		show.rigFaults(s.life, show.Version())
	} else {
		s.remote.Reload()
	}
}
