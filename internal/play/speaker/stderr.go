package speaker

import (
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/ledseq/ledseq/internal/text/fault"
)

// stderrParser takes a sink's standard error, and keeps its last line and any time that it reports.
type stderrParser struct {
	reports bool

	mutex      sync.Mutex
	line, last string
	clock      float64
}

// statusLine is ffplay's, which opens with the time that is being heard.
var statusLine = regexp.MustCompile(`^(-?\d+\.\d+|-?nan\S*) .* fd=`)

func (r *stderrParser) Write(text []byte) (int, error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for rest := string(text); rest != ""; {
		end := strings.IndexAny(rest, "\r\n")
		if end < 0 {
			r.line += rest[:min(len(rest), longestLine-len(r.line))]
			break
		}
		line := strings.TrimSpace(r.line + rest[:min(end, longestLine-len(r.line))])
		r.line = ""
		rest = rest[end+1:]
		if status := statusLine.FindStringSubmatch(line); status != nil && r.reports {
			if clock, _ := strconv.ParseFloat(status[1], 64); clock > r.clock {
				r.clock = clock
			}
		} else if line != "" {
			r.last = line
		}
	}
	return len(text), nil
}

func (r *stderrParser) reported() float64 {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.clock
}

func (r *stderrParser) lastLine() string {
	_, _ = r.Write([]byte("\n")) // it cannot fail
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return fault.Printable(r.last)
}
