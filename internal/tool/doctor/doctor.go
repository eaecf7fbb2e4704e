// Package doctor checks a Raspberry Pi against a rig, and gives a cure for whatever would keep its LEDs from
// working. It only reads files. It has been tried on simulated file systems, and on no real Pi.
package doctor

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/mqtt"
	"github.com/ledseq/ledseq/internal/text/fault"
)

// Status is the outcome of a check. Its values appear in JSON, and must not change between releases.
type Status string

// The outcomes of a check.
const (
	Passed  Status = "ok"
	Warned  Status = "warn"
	Failed  Status = "fail"
	Skipped Status = "skip" // the check cannot be made on this system
)

// Check is one line of a report. Its JSON keys must not change between releases.
type Check struct {
	Name    string `json:"name"`
	Device  string `json:"device"` // "" unless it is about one bus
	Status  Status `json:"status"`
	Finding string `json:"finding"`
	Cure    string `json:"cure"`
}

// Report is what doctor finds. Its JSON keys must not change between releases.
type Report struct {
	OK     bool    `json:"ok"`    // no check failed
	Board  string  `json:"board"` // "" if the machine is not a Raspberry Pi
	Checks []Check `json:"checks"`
}

// verdict is a check without its name.
type verdict struct {
	status        Status
	finding, cure string
}

// finding returns a verdict with this status and a formatted finding.
func (s Status) finding(format string, args ...any) verdict {
	return verdict{status: s, finding: fmt.Sprintf(format, args...)}
}

// withCure returns the verdict with a formatted cure.
func (v verdict) withCure(format string, args ...any) verdict {
	v.cure = fmt.Sprintf(format, args...)
	return v
}

func (r *Report) add(name, device string, v verdict) {
	r.Checks = append(r.Checks, Check{name, device, v.status, v.finding, v.cure})
	r.OK = r.OK && v.status != Failed
}

// Examine checks the system that has root as its "/". If rig is nil, it checks bus 0. rigErr is the error from
// loading the rig, if there was one, and is added to the report.
func Examine(root fs.FS, rig *loader.Stage, rigErr error, microphone Microphone, login mqtt.Login) *Report {
	s := newSystem(root)
	r := &Report{OK: true, Board: s.board.model}
	r.add("board", "", s.checkBoard())
	buses := []bus{{}}
	if rig != nil {
		buses = busesOf(rig)
	}
	for _, b := range buses {
		r.add("spi", b.device(), s.checkEnabled(b, buses))
		r.add("access", b.device(), s.checkAccess(b))
		r.add("bufsiz", b.device(), s.checkBufsiz(b))
		if b.singleWire() {
			r.add("dma", b.device(), s.checkDMA(b))
		}
		r.add("pins", b.device(), s.checkPins(b, buses))
	}
	if clock := s.checkClock(); rig == nil || slices.ContainsFunc(buses, bus.singleWire) {
		if rig == nil && clock.status == Failed {
			clock.status = Warned
			clock.finding += "; clocked parts do not mind"
		}
		r.add("clock", "", clock)
	}
	r.add("power", "", s.checkPower())
	r.add("heat", "", s.checkHeat())
	r.add("mic", "", s.checkMicrophone(microphone))
	r.addMIDI(s, rig)
	r.addMQTT(s, rig, login)
	r.addRig(rig, rigErr, len(buses))
	return r
}

// addRig adds the rig's own errors and warnings to the report.
func (r *Report) addRig(rig *loader.Stage, rigErr error, buses int) {
	note := func(status Status, err error) {
		f := &fault.Error{Problem: err.Error()}
		errors.As(err, &f)
		r.add("rig", "", verdict{status, fault.New(f.Pos, f.Problem, "").Error(), f.Cure})
	}
	switch {
	case rigErr != nil:
		for _, err := range loader.Faults(rigErr) {
			note(Failed, err)
		}
	case rig == nil:
		r.add("rig", "", Skipped.finding("there is none, so only bus 0 was checked").withCure("name one, as in ledseq doctor rig.lua"))
	default:
		if buses == 0 {
			r.add("rig", "", Passed.finding("%s loads, and uses no SPI bus", rig.RigPath))
		} else {
			r.add("rig", "", Passed.finding("%s loads", rig.RigPath))
		}
		for _, err := range slices.Concat(rig.Plan.Warnings, rig.Plan.Advice) {
			if !strings.Contains(err.Error(), "spidev.bufsiz") { // that has a check of its own
				note(Warned, err)
			}
		}
	}
}

// WriteText writes a line for each check, and its cure beneath.
func (r *Report) WriteText(out io.Writer) {
	for _, c := range r.Checks {
		if c.Device != "" {
			c.Finding = c.Device + ": " + c.Finding
		}
		fmt.Fprintf(out, "%-6s%-8s%s\n", c.Status, c.Name, fault.Printable(c.Finding))
		if c.Cure != "" {
			fmt.Fprintf(out, "%14s%s\n", "cure: ", fault.Printable(c.Cure))
		}
	}
}
