package audio

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"hash/crc64"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// The disk's cache has a file for each digest: its bytes, and then their CRC-32. Whatever goes wrong
// with it only means that the digest is worked out again.

const (
	mostCacheBytes     = 128 << 20
	leastCachedSeconds = 10 // a shorter song is not worth a write to the card
)

func cacheFolder() string {
	if given := filepath.SplitList(os.Getenv("CACHE_DIRECTORY")); len(given) > 0 {
		return filepath.Join(given[0], "audio")
	} else if own, err := os.UserCacheDir(); err == nil {
		return filepath.Join(own, "ledseq", "audio")
	}
	return ""
}

// cachePath names a digest by the song's content, so that it serves for any copy, on any machine.
func cachePath(ctx context.Context, r *Reader, kind string) (_ string, err error) {
	const piece = 64 << 10
	folder := cacheFolder()
	sum := crc64.New(crc64.MakeTable(crc64.ECMA))
	if folder == "" || r.track.Length < leastCachedSeconds {
		return "", nil
	}
	for at := int64(0); at < r.source.size; at += piece {
		if err := ctx.Err(); err != nil {
			return "", err
		}
		sum.Write(r.source.peek(at, piece))
	}
	defer r.track.blame(&err)
	return filepath.Join(folder, fmt.Sprintf("%x-%d.%s", sum.Sum(nil), r.source.size, kind)), r.source.err
}

// readCache returns nil for a digest that is missing or damaged.
func readCache(path string) []byte {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > mostCacheBytes {
		return nil
	}
	data, err := os.ReadFile(path)
	if end := len(data) - 4; err == nil && end >= 0 && crc32.ChecksumIEEE(data[:end]) == little.Uint32(data[end:]) {
		return data[:end]
	}
	return nil
}

func writeCache(path string, data []byte) {
	folder := filepath.Dir(path)
	if path == "" || os.MkdirAll(folder, 0o755) != nil {
		return
	}
	trimCache(folder, mostCacheBytes-int64(len(data)))
	file, err := os.CreateTemp(folder, "*.part")
	if err != nil {
		return
	}
	_, errData := file.Write(data)
	_, errSum := file.Write(little.AppendUint32(nil, crc32.ChecksumIEEE(data)))
	_ = file.Chmod(0o644) // so that a copy serves another user; not every disk has modes
	if errors.Join(errData, errSum, file.Close()) != nil || os.Rename(file.Name(), path) != nil {
		_ = os.Remove(file.Name())
	}
}

// trimCache removes the oldest files until the rest fit in some bytes. It takes only what ledseq wrote.
func trimCache(folder string, room int64) {
	var files []fs.FileInfo
	for _, pattern := range []string{"*.part", "*.analysis[0-9]*", "*.waveform[0-9]*"} {
		names, _ := fs.Glob(os.DirFS(folder), pattern)
		for _, name := range names {
			if info, err := os.Lstat(filepath.Join(folder, name)); err == nil {
				files = append(files, info)
			}
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, info := range files {
		room -= info.Size()
		if room < 0 {
			_ = os.Remove(filepath.Join(folder, info.Name()))
		}
	}
}
