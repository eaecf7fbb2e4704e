package player

import (
	"context"
	"time"

	"github.com/ledseq/ledseq/internal/model/param"
	"github.com/ledseq/ledseq/internal/play/playback"
)

// Director chooses what a player plays, and loads and reloads it. The player starts dark, with no outputs.
type Director interface {
	// Direct runs on a goroutine of its own, until the context ends.
	Direct(context.Context, *Controller)
	// These are told what an operator changes. The frame loop calls them, so they must not block.
	NoteParam(show string, now param.Param)
	NoteLevel(level float64)
	NoteStage(StageState)
}

// Entrance says when and how a show starts.
type Entrance struct {
	Name      string    // of its file; "" for the dark
	At        time.Time // which may have passed
	From      float64   // the show's time at At
	Crossfade time.Duration
	Levels    *SlotLevels // nil for full
	// Turn tells one playing of a show from another, also across a restart. It is 0 for a show that has no set time.
	Turn int64
	// Resume, unless it is nil, is how this turn was left before a restart.
	Resume *StageState
	// Leader, unless it is nil, says where another machine has the show at a time, if that is known. fps is
	// the show's own, for a leader that counts frames. The frame loop calls it.
	Leader func(due time.Time, fps float64) (playback.Course, bool)
}

// Programme is what a director is playing. Its JSON keys are a promise.
type Programme struct {
	Show  string     `json:"show"`
	Files []string   `json:"files"` // that the show has read whole
	Next  string     `json:"next"`
	Until *time.Time `json:"until"` // nil if no change is in sight

	Scheduled bool `json:"scheduled"` // it has a schedule, and not just one show
	// Override is "play" or "stop" while that command holds, "skip" if an operator has moved the playlist, and else "".
	Override string       `json:"override"`
	Slot     *PlayingSlot `json:"slot"` // nil in the dark, and with no schedule

	// Shows has each file that the schedule names, or the lone show. The list is never changed.
	Shows []string `json:"-"`
}

// PlayingSlot is the schedule's slot that is in force. Its JSON keys are a promise.
type PlayingSlot struct {
	Name     string   `json:"name"`
	Line     int      `json:"line"`
	Playlist []string `json:"playlist"` // as written, with any broken shows
	Item     int      `json:"item"`     // which of those is playing, from 1; 0 for none
	Level    float64  `json:"level"`
	Volume   float64  `json:"volume"`
}

// SlotLevels is a slot's own level and volume, 0..1, which multiply the operator's.
type SlotLevels struct{ Level, Volume float64 }

// orFull returns the levels, or full ones for nil.
func (l *SlotLevels) orFull() SlotLevels {
	if l == nil {
		return SlotLevels{1, 1}
	}
	return *l
}

// Outcome is how an act's present version has played.
type Outcome struct {
	Number int // of the act, as [Controller.Enter] gave it; 0 is none
	Frames int
	Faults []error // of its clips, which the director is to log
}

// Progress is how the acts are going.
type Progress struct {
	Playing Outcome
	Ended   Outcome // of the last act to have finished, fade included
	Coming  int     // the number of the act that is waiting; 0 is none
	Locked  bool    // the operator has locked the show, so the director must change nothing
	Time    float64 // seconds into the playing show
}
