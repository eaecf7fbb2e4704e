// Package fseq reads and writes the .fseq sequences of xLights and Falcon Player. It reads versions 1
// and 2, plain, zstd or zlib, whole or sparse, a piece at a time. It writes version 2.0.
package fseq

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/ledseq/ledseq/internal/text/fault"
)

// The format's limits.
const (
	MostChannels = 8192 * 1024 // Falcon Player's
	MostFrames   = 1<<31 - 1
	MostStep     = 255 // ms
)

type compression byte

const (
	plain compression = iota
	zstandard
	deflate
)

// File is a sequence whose header has been read and checked. Any number of [Reader]s may share it.
type File struct {
	Name     string // for messages
	Channels int    // up to the last that it has, with the gaps of a sparse file
	Stored   int    // bytes in a stored frame
	Frames   int
	Step     int    // ms
	Media    string // the audio file as its author named it, often a whole path; may be ""
	// Spare is the bytes after uncompressed frames that nothing accounts for. They may be the only
	// sign of a wrong count in the header.
	Spare int64

	data        io.ReaderAt
	size        int64
	compression compression
	blocks      []block // an uncompressed file has one
	ranges      []span  // as they are stored
}

// block is some frames that are compressed together.
type block struct {
	first, frames  int
	offset, length int64
}

// span is some channels, counted from 0.
type span struct{ first, count int }

// Named reports whether a path is that of a sequence.
func Named(path string) bool { return strings.EqualFold(filepath.Ext(path), ".fseq") }

// Open checks a sequence's header against its size and, where that is quick, against its first and
// last blocks. Its errors are faults in the named file.
func Open(name string, data io.ReaderAt, size int64) (*File, error) {
	f := &File{Name: name, data: data, size: size}
	if err := f.readHeader(); err != nil {
		return nil, err
	} else if err := f.tryEnds(); err != nil {
		return nil, err
	}
	return f, nil
}

// OpenFile is [Open] for a file, which the caller closes after use.
func OpenFile(name string, file fs.File) (*File, error) {
	info, err := file.Stat()
	data, ok := file.(io.ReaderAt)
	if err != nil || !ok {
		return nil, fault.New(fault.Pos{File: name}, "it cannot be read in parts", "make it an ordinary file")
	}
	return Open(name, data, info.Size())
}

// tryEnds finds wrong counts of channels and frames, which make a block longer or shorter than it should be.
func (f *File) tryEnds() error {
	const quick = 16 << 20 // bytes that take some milliseconds to decode
	if f.compression == plain {
		return nil
	}
	var r Reader
	defer r.Close()
	for _, at := range []int{0, len(f.blocks) - 1}[:min(len(f.blocks), 2)] {
		b := f.blocks[at]
		frames := 1
		if f.bytes(b.frames) <= quick {
			frames = b.frames
		}
		if err := r.seek(context.Background(), f, at, b.first+frames); err != nil {
			return err
		} else if err := r.finish(); err != nil {
			return err
		}
	}
	return nil
}

// Length returns the seconds that the sequence lasts.
func (f *File) Length() float64 { return float64(f.Frames) * float64(f.Step) / 1000 }

// Spread fills channels with those of a stored frame, from the first onward, counted from 0. Any
// that the file lacks are 0.
func (f *File) Spread(channels, stored []byte, first int) {
	clear(channels)
	for _, r := range f.ranges {
		if from, to := max(r.first, first), min(r.first+r.count, first+len(channels)); from < to {
			copy(channels[from-first:], stored[from-r.first:to-r.first])
		}
		stored = stored[r.count:]
	}
}

// bytes returns the size of some frames, uncompressed.
func (f *File) bytes(frames int) int64 { return int64(frames) * int64(f.Stored) }

func (f *File) fault(problem, cure string) error {
	return fault.New(fault.Pos{File: f.Name}, problem, cure)
}

func (f *File) corrupt(format string, values ...any) error {
	return f.fault("the sequence is corrupt: "+fmt.Sprintf(format, values...), "copy or export it again")
}

// holds checks that the file reaches the end of one of its parts.
func (f *File) holds(part string, end uint64) error {
	if end > uint64(f.size) {
		return f.fault(fmt.Sprintf("the sequence is cut short: it has %d bytes, and needs %d for %s", f.size, end, part), "copy or export it again")
	}
	return nil
}

func (f *File) readAt(offset int64, count int) ([]byte, error) {
	data := make([]byte, count)
	if n, err := f.data.ReadAt(data, offset); n < count {
		return nil, f.fault(fmt.Sprintf("it cannot be read: %v", err), "name a readable .fseq file")
	}
	return data, nil
}
