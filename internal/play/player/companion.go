package player

import (
	"time"

	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/playback"
	"github.com/ledseq/ledseq/output"
)

// Companion goes along with a player, as its music or its buttons do. The frame loop calls its methods, so
// they must not block. Whoever made it closes it, after the player has returned.
type Companion interface {
	// Accompany is told of each frame before it is computed. One that keeps the time returns the seconds of
	// the show by which the playing act should be further on at Due, or below 0 less far. The playhead
	// moves by just that much, but does not go back past its last cut, or move while it is stopped.
	Accompany(Moment) (ahead float64)
	// Services says how its devices and sockets are doing.
	Services() []Service
}

// Troubled is a companion whose faults belong in the [Status] of every frame.
type Troubled interface {
	// Trouble says what is wrong and why, or is "".
	Trouble() string
}

// Moment is a frame that is about to be computed.
type Moment struct {
	Playing Act
	Leaving *Act // fades out under it; may be nil
	Coming  *Act // takes over at its Due; may be nil, and may yet be withdrawn
	// Led says that another machine or timecode keeps the time. The acts are where it wants them, and no companion can move them.
	Led      bool
	Controls Controls
}

// Controls is where the cues of the playing act are, and what an operator has set.
type Controls struct {
	playback.State
	Level, Speed     float64 // the masters
	Blackout, Locked bool
	Dims             map[string]float64 // the fixtures and groups that are below 1; the map is never changed
	Volume           float64            // as the operator has set it; an act's Gain is what is heard
	Test             command.Test
}

// Act is one playing of a show, from when it is queued until it has faded out.
type Act struct {
	Number int           // stays the same over reloads, and from coming to playing to leaving
	Name   string        // the show's file, within the folder that plays; "" while it is dark
	Stage  *loader.Stage // changes with each reload; its Show may be read only during the call
	Due    time.Time     // when the playhead will be at the course's Time
	playback.Course
	// It replaces the act before it linearly, over Crossfade, from Entrance.
	Entrance  time.Time
	Crossfade time.Duration
	Gain      float64 // what the samples of its song are multiplied by, 0..1, apart from that fade
}

// Service is the health of something that a companion uses. Its JSON keys are a promise.
type Service struct {
	Name      string        `json:"name"`
	State     output.Health `json:"state"`
	Problem   string        `json:"problem"`
	Received  int64         `json:"received"`  // valid packets, or presses
	Malformed int64         `json:"malformed"` // packets that were dropped
}

func (a *act) describe(due time.Time, course playback.Course, gain float64) Act {
	return Act{a.number, a.entrance.Name, a.Stage, due, course, a.entrance.At, a.entrance.Crossfade, gain}
}
