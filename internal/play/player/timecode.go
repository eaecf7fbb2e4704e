package player

import (
	"errors"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/ledseq/ledseq/internal/model/smpte"
	"github.com/ledseq/ledseq/internal/model/wiring"
)

// TimecodeState says what timecode is doing. Its values are a promise.
type TimecodeState string

// The states of timecode.
const (
	TimecodeWaiting      TimecodeState = "waiting"      // none has come yet
	TimecodeLocked       TimecodeState = "locked"       // it is running, and coming
	TimecodeFreewheeling TimecodeState = "freewheeling" // it has stopped coming, and is taken to run on
	TimecodeLost         TimecodeState = "lost"         // it has not come for longer than the freewheel time
	TimecodeParked       TimecodeState = "parked"       // its sender stands on one frame
	TimecodeReversing    TimecodeState = "reversing"    // it is running backwards
)

// Timecode is where a rig's timecode is at one moment.
type Timecode struct {
	From    string // "mtc", "ltc" or "artnet"; "" if the rig has no timecode
	State   TimecodeState
	Chasing bool // the show keeps to it
	Off     bool // the operator has said that it must not

	// These are zero while it is waiting.
	Label smpte.Label
	Rate  smpte.Rate
	FPS   float64 // at normal speed
	Time  float64 // the seconds into a show that it stands for, which are below 0 before the show's start
	Speed float64 // 0 unless it is locked or freewheeling
}

// TimecodeSource is a companion that reads the timecode of whichever rig is playing.
type TimecodeSource interface {
	// Timecode is asked before each frame of a rig that has timecode, and says where that will be when the frame is due.
	// off says that the operator has turned chasing off. It leaves Chasing and Off to the player.
	Timecode(settings *wiring.Timecode, due time.Time, off bool) Timecode
}

// readTimecode returns the rig's timecode as it will be at a time.
func (p *player) readTimecode(due time.Time) (now Timecode) {
	settings := p.Rig.Patch.Timecode
	if settings == nil {
		return now
	}
	for _, each := range p.Companions {
		if source, ok := each.(TimecodeSource); ok {
			now = source.Timecode(settings, due, p.NoChase)
			now.Off = p.NoChase
		}
	}
	return now
}

// darkenAsLost gives those of the rig's commands for lost timecode that set a brightness, with no fade. The source gives them
// all as it opens, but that takes a frame or two, for which the first picture would flash.
func (p *player) darkenAsLost(elapsed float64) {
	for _, c := range p.Rig.Patch.Timecode.Lost {
		canRepeat := !c.IsChange() && !strings.HasPrefix(c.Value, "toggle")
		if canRepeat && slices.Contains([]string{"blackout", "level", "dim"}, c.Verb) {
			_ = p.do(c.Verb, c.Value, elapsed) // a refusal is logged when the source gives it
		}
	}
	p.blackout.length = 0
}

// chases reports whether the playing act should keep to the timecode. One that a schedule or a leader has chosen has a time of its
// own and nobody beside it, so it goes by timecode only while that runs, and is never left standing.
func (p *player) chases() bool {
	hasOwnTime := p.entrance.Turn != 0 || p.entrance.Leader != nil
	return p.timecode.From != "" && !p.NoChase && p.entrance.Name != "" && (p.timecode.Speed > 0 || !hasOwnTime)
}

// chase moves the playhead toward the timecode, and returns by how many seconds. Until there is any, it stays where it is.
func (p *player) chase(elapsed float64) (moved float64) {
	to := p.timecode.Time
	if p.timecode.State == TimecodeWaiting {
		to = p.playback.State(elapsed).Time
	}
	moved = p.playback.Chase(elapsed, elapsed-p.sentAt, to, p.timecode.Speed)
	p.playback.ChaseLooks(elapsed, elapsed-p.sentAt, p.timecode.Speed, p.secondsSince)
	return moved
}

// secondsSince returns how far the timecode is past a frame, the nearer way round midnight. It is 0 until there is any.
func (p *player) secondsSince(start smpte.Label) float64 {
	now := p.timecode
	if now.State == TimecodeWaiting {
		return 0
	}
	framesLater := now.Rate.Count(start) - now.Rate.Count(p.Rig.Patch.Timecode.Start)
	return math.Remainder(now.Time-float64(framesLater)/now.FPS, float64(now.Rate.FramesInDay())/now.FPS)
}

// setChase lets the operator take the show over from timecode, or give it back.
func (p *player) setChase(value string, elapsed float64) error {
	on, err := parseSwitch("chase", value, !p.NoChase)
	switch {
	case err != nil:
		return err
	case p.Rig.Patch.Timecode == nil:
		return errors.New(`the rig has no timecode to chase; add one, such as timecode { from = "mtc" }`)
	case on && p.NoChase:
		p.Display.Log("chase is on: timecode keeps the time")
	case !on && !p.NoChase:
		p.Display.Log("chase is off: the show plays on by itself")
		p.playback.StopChasing(elapsed)
		p.timecode.Chasing = false
	}
	p.NoChase = !on
	p.timecode.Off = !on
	return nil
}
