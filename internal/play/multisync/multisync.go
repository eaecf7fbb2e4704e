// Package multisync keeps several players in step by Falcon Player's MultiSync, as leader or follower.
//
// A [Leader] sends both the protocol's own packets and ledseq's bulletins, which say more. A [Follower] that
// gets bulletins ignores the other packets. internal/protocol/syncpacket has the layouts of both.
// A [Listener] also sends pings, by which Falcon Player comes to know of a follower.
package multisync

import (
	"github.com/ledseq/ledseq/internal/play/playback"
	"github.com/ledseq/ledseq/internal/protocol/syncpacket"
)

// courseAt returns an act's course when the leader's clock reads some seconds. look is zero unless the act has a stack.
func courseAt(act syncpacket.Act, look syncpacket.Look, clock float64) playback.Course {
	whenDue := playback.Course{
		Time:    act.Time,
		Speed:   act.Speed,
		Left:    act.Left,
		Turn:    playback.Range{From: act.From, To: act.To},
		Cuts:    int(act.Cuts),
		Paused:  act.Paused,
		CutFade: act.CutFade,
		Look:    playback.LookCourse{Name: look.Name, Entries: look.Entries, Age: look.Age, Played: look.Played},
	}
	return whenDue.Later(clock - act.Due)
}
