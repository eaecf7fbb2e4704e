package studio

import (
	"context"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"sync/atomic"
	"time"

	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/ui/studio/folder"
	"github.com/ledseq/ledseq/shows"
)

const checkTime = 50 * time.Millisecond // that an answer waits for a check of the rig

// show is the files of what is playing.
type show struct {
	*folder.Folder
	source            loader.Source // which reads the drafts
	showPath, rigPath string

	checking atomic.Bool
	checked  atomic.Pointer[rigCheck]
}

// rigCheck is the outcome of loading the rig with its drafts.
type rigCheck struct {
	version  int64             // the folder's, before the check
	versions map[string]string // of the files that the rig asked for, by name
	faults   []error           // none, unless a draft had a part in it
}

func openShow(source loader.Source) (s *show, err error) {
	s = &show{source: source}
	s.showPath, s.rigPath = source.Paths()
	if source.Show == "" {
		s.Folder, err = folder.BuiltIn(shows.Files, path.Dir(s.showPath))
	} else {
		s.Folder, err = folder.Open(filepath.Dir(s.showPath))
	}
	s.source.Drafts = s.Drafted
	s.checked.Store(&rigCheck{version: -1})
	return s, err
}

// name returns a file as the API names it.
func (s *show) name(shown string) string {
	name, _ := s.Name(shown)
	return name
}

func (s *show) role(name string) string {
	switch name {
	case s.name(s.showPath):
		return "show"
	case s.name(s.rigPath):
		return "rig"
	}
	return ""
}

// rigFaults returns those of the last check. If the files have changed since, it starts another and waits
// briefly, so that a client that asks only once is not told of a fault that has been mended.
func (s *show) rigFaults(ctx context.Context, version int64) []error {
	if last := s.checked.Load(); last.version != version && s.checking.CompareAndSwap(false, true) {
		done := make(chan struct{})
		go func() {
			defer close(done)
			defer s.checking.Store(false)
			s.checked.Store(s.checkRig(ctx, version, last))
		}()
		select {
		case <-done:
		case <-time.After(checkTime):
		}
	}
	return s.checked.Load().faults
}

// checkRig loads the rig only if there are drafts, and one of its own files may have changed.
func (s *show) checkRig(ctx context.Context, version int64, last *rigCheck) (check *rigCheck) {
	files := s.List()
	versions := map[string]string{}
	check = &rigCheck{version: version, versions: map[string]string{}}
	for _, file := range files {
		tried := false
		if file.Unsaved {
			state, _ := s.Read(file.Path) // one that cannot be read is not tried either
			tried = state.Unsaved && !state.Conflict
		}
		versions[file.Path] = fmt.Sprint(file.Version, tried)
	}
	if !slices.ContainsFunc(files, func(file folder.Entry) bool { return file.Unsaved }) {
		return check
	} else if len(last.versions) > 0 && !slices.ContainsFunc(slices.Collect(maps.Keys(last.versions)), func(name string) bool { return versions[name] != last.versions[name] }) {
		return &rigCheck{version, last.versions, last.faults}
	}
	defer func() {
		if cause := recover(); cause != nil {
			check.faults = []error{fmt.Errorf("a fault in ledseq stopped the check of the rig: %v", cause)}
		}
	}()
	source := s.source
	drafted := false
	source.Context, source.Print = ctx, nil
	source.Drafts = func(path string) ([]byte, bool) {
		text, ok := s.Drafted(path)
		check.versions[s.name(path)], drafted = versions[s.name(path)], drafted || ok
		return text, ok
	}
	if err := source.CheckRig(); drafted {
		check.faults = loader.Faults(err)
	}
	return check
}
