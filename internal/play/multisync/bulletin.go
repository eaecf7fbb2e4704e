package multisync

import (
	"encoding/binary"
	"math"

	"github.com/ledseq/ledseq/internal/play/playback"
)

// bulletinStart is the plugin's name and the layout's version. Later versions of ledseq may add to the end.
const bulletinStart = "ledseq\x00\x01"

// bulletin is all that a follower needs to know, so any one may be lost. Its moments are seconds by the
// leader's own clock.
type bulletin struct {
	bulletinFields
	playing, coming act
}

type bulletinFields struct {
	Session uint64 // chosen anew whenever the leader starts
	Sent    float64
}

// actFields are those of a [player.Act] and its course.
type actFields struct {
	Number, Cuts                              uint32 // a Number of 0 is no act
	Paused                                    bool
	Due, Time, Speed, Left, From, To, CutFade float64
	Entrance, Crossfade                       float64
}

type act struct {
	actFields
	name string
}

// course returns the act's course at a moment.
func (a actFields) course(at float64) playback.Course {
	return playback.Course{
		Time: a.Time, Speed: a.Speed, Left: a.Left, Turn: playback.Range{From: a.From, To: a.To},
		Cuts: int(a.Cuts), Paused: a.Paused, CutFade: a.CutFade,
	}.Later(at - a.Due)
}

func (a actFields) valid() bool {
	const mostSpeed, leastTurn = 100, 1e-7
	for _, seconds := range []float64{math.Abs(a.Due), math.Abs(a.Entrance), a.Time, a.From, a.CutFade, a.Crossfade} {
		if !(seconds >= 0 && seconds <= mostSeconds) {
			return false
		}
	}
	return a.Number == 0 || a.Speed >= 0 && a.Speed <= mostSpeed && a.Left >= 0 && a.To-a.From >= leastTurn
}

// last reports whether the leader has signed off, which it does with a dark that has no time left.
func (b bulletin) last() bool { return b.playing.name == "" && b.playing.Left == 0 }

func (b bulletin) encode() []byte {
	body, _ := binary.Append([]byte(bulletinStart), binary.LittleEndian, b.bulletinFields) // they have a fixed size
	body = appendNamed(body, b.playing.actFields, b.playing.name)
	return wrap(typePlugin, appendNamed(body, b.coming.actFields, b.coming.name))
}

func decodeBulletin(body []byte) (*bulletin, error) {
	var b bulletin
	size, err := binary.Decode(body, binary.LittleEndian, &b.bulletinFields)
	body = body[size:]
	ok := err == nil && b.Sent >= 0 && b.Sent <= mostSeconds
	for _, a := range []*act{&b.playing, &b.coming} {
		if ok {
			a.name, body, ok = cutNamed(body, &a.actFields)
			ok = ok && a.valid()
		}
	}
	if !ok {
		return nil, errMalformed
	}
	return &b, nil
}
