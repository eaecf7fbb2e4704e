// Package audio reads songs: WAV, MP3, FLAC and Ogg Vorbis, told apart by their content, and streamed
// from the file. It also works out what lights may follow: level, bands and onsets.
package audio

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"

	"github.com/ledseq/ledseq/internal/text/fault"
)

const (
	leastRate, mostRate = 4000, 768_000
	mostHours           = 12
	convert             = `convert it, as with "ffmpeg -i FILE song.flac"`
	copyAgain           = "copy or export it again"
)

var (
	errJoined   = refuse("it is several files joined end to end", "join them in an audio editor")
	errInflated = corrupt("it claims far more sound than it holds")
)

// Music is what a show plays aloud.
type Music struct {
	Track *Track
	// Offset is the seconds by which the lights are delayed against the sound. It may be negative.
	Offset float64
}

// Track is a song whose header has been read and checked. It holds no file open, never changes, and
// may be used from any goroutine.
type Track struct {
	Name   string  // for messages
	Rate   int     // frames a second
	Frames int64   // without an encoder's delay and padding
	Length float64 // s

	stamp   stamp
	reopen  func() (fs.File, error)
	decoder func(*source) decoder
}

// stamp tells one state of a file from another, without reading it all.
type stamp struct {
	size, modified int64
	sum            uint32 // of some pieces
}

// stream is what a format finds in its headers.
type stream struct {
	rate    int
	frames  int64
	decoder func(*source) decoder
}

// Scan reads the headers of a file, and closes it. Each [Reader] gets the file anew from reopen, on
// its own goroutine. Errors are faults in the named file.
func Scan(name string, file fs.File, reopen func() (fs.File, error)) (_ *Track, err error) {
	t := &Track{Name: name, reopen: reopen}
	defer func() { _ = file.Close() }() // it was only read
	defer t.blame(&err)
	s, stamp, err := newSource(file)
	if err != nil {
		return nil, err
	}
	found, err := identify(s)
	switch {
	case s.err != nil:
		return nil, s.err
	case err != nil:
		return nil, err
	case found.rate < leastRate || found.rate > mostRate:
		return nil, refuse(fmt.Sprintf("its sample rate is %d Hz", found.rate), "export it at 44100 or 48000 Hz")
	case found.frames <= 0:
		return nil, refuse("it has no sound in it", copyAgain)
	case found.frames > mostHours*3600*int64(found.rate):
		return nil, refuse(fmt.Sprintf("it is longer than %d hours", mostHours), "split it into several")
	}
	t.stamp = stamp
	t.decoder = found.decoder
	t.Rate = found.rate
	t.Frames = found.frames
	t.Length = float64(found.frames) / float64(found.rate)
	return t, nil
}

// Same reports whether two tracks are of one unchanged file. Either may be nil.
func (t *Track) Same(other *Track) bool {
	return t == other || t != nil && other != nil && t.Name == other.Name && t.stamp == other.stamp
}

// foreign is the formats that are known, but not read.
var foreign = []struct {
	at          int
	magic, name string
}{
	{4, "ftyp", "MP4 or M4A (AAC or ALAC)"},
	{8, "AIF", "AIFF"},
	{8, "AVI ", "AVI"},
	{0, "\x30\x26\xb2\x75", "WMA"},
	{0, "\x1a\x45\xdf\xa3", "WebM or Matroska"},
	{0, "\xff\xf1", "AAC"},
	{0, "\xff\xf9", "AAC"},
	{0, "MThd", "MIDI"},
	{0, "caff", "CAF"},
	{0, "RIFX", "big-endian WAV"},
}

func identify(s *source) (stream, error) {
	start := skipID3(s, 0)
	head := s.peek(start, 12)
	has := func(at int, magic string) bool { return bytes.HasPrefix(head[min(at, len(head)):], []byte(magic)) }
	for _, f := range foreign {
		if has(f.at, f.magic) {
			return stream{}, unsupported(f.name)
		}
	}
	switch {
	case s.size == 0:
		return stream{}, refuse("it is empty", copyAgain)
	case has(8, "WAVE"):
		return scanWAV(s, start)
	case has(0, "fLaC"):
		return scanFLAC(s, start)
	case has(0, "OggS"):
		return scanOgg(s, start)
	}
	return scanMP3(s, start, s.size)
}

func newSource(file fs.File) (*source, stamp, error) {
	const pieces, pieceBytes = 8, 4096
	info, err := file.Stat()
	data, ok := file.(io.ReaderAt)
	if err != nil || !ok {
		return nil, stamp{}, refuse("it cannot be read in parts", "make it an ordinary file")
	}
	found := stamp{size: info.Size(), modified: info.ModTime().UnixNano()}
	piece := make([]byte, pieceBytes)
	for i := range int64(pieces) {
		n, _ := data.ReadAt(piece, found.size/pieces*i) // a failure shows when the sound is read
		found.sum = crc32.Update(found.sum, crc32.IEEETable, piece[:n])
	}
	return &source{data: data, size: found.size}, found, nil
}

func refuse(problem, cure string) error { return fault.New(fault.Pos{}, problem, cure) }

func unsupported(format string) error {
	return refuse("it is "+format+", and only WAV, MP3, FLAC and Ogg Vorbis can be played", convert)
}

func corrupt(what string) error { return refuse("it is corrupt: "+what, copyAgain) }

// blame, when deferred, makes a panic or an error a fault in the track's file.
func (t *Track) blame(err *error) {
	if crash := recover(); crash != nil {
		*err = corrupt(fmt.Sprint(crash))
	}
	if *err == nil || errors.Is(*err, io.EOF) {
		return
	}
	if f := new(fault.Error); errors.As(*err, &f) {
		*err = fault.New(fault.Pos{File: t.Name}, f.Problem, f.Cure)
		return
	}
	if inner := new(fs.PathError); errors.As(*err, &inner) {
		*err = inner.Err
	}
	*err = fault.New(fault.Pos{File: t.Name}, fmt.Sprintf("it cannot be read: %v", *err), "make it a readable file")
}
