package studio

import (
	"context"
	"errors"
	"net/http"
	"time"
)

// waveformTime bounds one request's share of decoding a song. The next goes on from there.
const waveformTime = 5 * time.Second

func (s *Server) getWaveform(w http.ResponseWriter, r *http.Request) {
	data, err := s.waveform(r.Context())
	if err != nil {
		refuse(w, err)
		return
	}
	w.Header().Set("Content-Type", "application/octet-stream")
	_, _ = w.Write(data) // the client may have gone
}

// waveform returns a byte for each peak of the song, and none if there is no song.
func (s *Server) waveform(ctx context.Context) ([]byte, error) {
	now, err := s.look(ctx)
	if err != nil || now.Music == nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, waveformTime)
	defer cancel()
	peaks, err := now.Music.Track.Waveform(ctx)
	if errors.Is(err, context.DeadlineExceeded) {
		return nil, refusalf(http.StatusServiceUnavailable, "the song is still being read; try again")
	} else if err != nil {
		return nil, refusal{http.StatusConflict, err}
	}
	data := make([]byte, len(peaks))
	for i, peak := range peaks {
		data[i] = byte(255*peak + 0.5)
	}
	return data, nil
}
