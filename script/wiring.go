package script

import (
	"fmt"
	"math"
	"strings"

	"github.com/ledseq/ledseq/internal/lua/builtin"
	"github.com/ledseq/ledseq/internal/lua/options"
	"github.com/ledseq/ledseq/internal/lua/shade"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/internal/text/spell"
	"github.com/ledseq/ledseq/internal/text/timefmt"
	"github.com/ledseq/ledseq/parts"
	lua "github.com/yuin/gopher-lua"
)

// What the words of wiring return.
type (
	bus    struct{ *wiring.SPI }
	supply struct{ *wiring.Supply }
	part   struct{ *parts.Part }
)

func (bus) String() string    { return "an spi" }
func (supply) String() string { return "a supply" }
func (part) String() string   { return "a part" }

var (
	// partKeys are a fixture's that mean nothing without a part.
	partKeys = []string{"order", "gain", "sleep_after", "end_frame", "hd", "white_led", "supply"}
	gains    = options.Range{High: 31, Whole: true, Wanted: "a whole number from 0 to 31"}
	clocks   = options.Range{Low: 1, High: 1e12, Wanted: "a clock in Hz, such as 4e6"}
)

func (l *rigLoader) spi(L *lua.LState) int {
	given := options.Read(l.VM, "spi", "port", "hz", "level_shifter")
	return handle(L, bus{&wiring.SPI{
		Pos: given.Pos, Port: given.Text("port", "/dev/spidev0.0"), Hz: given.Number("hz", 0, clocks), LevelShifter: given.Bool("level_shifter", false),
	}})
}

func (l *rigLoader) supply(L *lua.LState) int {
	given := options.Read(l.VM, "supply", "amps", "name")
	l.supplies++
	return handle(L, supply{&wiring.Supply{
		Pos: given.Pos, Name: given.Text("name", fmt.Sprint("supply", l.supplies)),
		Amps: given.Required("amps", options.Range{Low: 0.001, High: 1e6, Wanted: "the current that the LEDs may draw, in amps, such as 4"}),
	}})
}

func readWiring(given options.Table) wiring.Fixture {
	f := wiring.Fixture{
		Pos: given.Pos, Keys: map[string]fault.Pos{}, Order: given.Text("order", ""), Dither: given.Bool("dither", false),
		Gamma:      given.Number("gamma", wiring.DefaultGamma, options.Range{Low: 0.1, High: 5, Wanted: "a number from 0.1 to 5, such as 2.2"}),
		Brightness: given.Number("brightness", 1, level), WhitePoint: readWhite(given, "white_point"),
	}
	output, ok := held[bus](given.Get("output"))
	remote, isRemote := held[network](given.Get("output"))
	f.Output, f.Network = output.SPI, remote.Network
	if !ok && !isRemote && given.Has("output") {
		given.Wrong("output", `set output to spi { port = "/dev/spidev0.0" }, or to a ddp, sacn, artnet or opc, or leave it out`)
	}
	power, ok := held[supply](given.Get("supply"))
	f.Supply = power.Supply
	if !ok && given.Has("supply") {
		given.Wrong("supply", "set it to supply { amps = 4 }, kept in a local if fixtures share it")
	}
	for _, key := range partKeys {
		if given.Has(key) {
			f.Keys[key] = given.At(key)
		}
	}
	if given.Has("part") || f.Output != nil || f.Supply != nil || len(f.Keys) > 0 && !isRemote {
		f.Part = readPart(given, "part")
	}
	readAddress(given, &f)
	if given.Has("gain") {
		f.Gain = new(int(given.Required("gain", gains)))
	}
	if given.Has("hd") {
		f.HD = new(given.Bool("hd", false))
	}
	f.NoWhite = given.Get("white_led") == lua.LFalse
	if !f.NoWhite {
		f.WhiteLED = readWhite(given, "white_led")
	}
	if given.Get("sleep_after") == lua.LFalse {
		f.SleepAfter = new(math.Inf(1))
	} else if given.Has("sleep_after") {
		f.SleepAfter = new(given.Required("sleep_after", options.Range{High: timefmt.Most, Wanted: "seconds, or false for never"}))
	}
	if given.Choice("end_frame", "ones", "zeros") >= 0 {
		f.EndFrame = given.Text("end_frame", "")
	}
	return f
}

// readWhite reads a colour, or a colour temperature.
func readWhite(given options.Table, key string) *[3]float64 {
	if !given.Has(key) {
		return nil
	} else if given.Get(key).Type() == lua.LTNumber {
		return new(builtin.Kelvin(given.Required(key, options.Range{Low: 1000, High: 15000, Wanted: "a colour, or kelvins from 1000 to 15000"})))
	}
	rgb, cure := shade.ReadColour(given.Get(key))
	if cure == "" && rgb == [3]float64{} {
		cure = "give it a colour that is not black"
	}
	if cure != "" {
		given.Wrong(key, cure)
	}
	return &rgb
}

func readPart(given options.Table, key string) *parts.Part {
	if own, ok := held[part](given.Get(key)); ok {
		return own.Part
	}
	name := given.Text(key, "")
	found, ok := parts.Lookup(name)
	if !ok {
		given.Wrong(key, spell.Cure(name, parts.Names()))
	}
	return found
}

// part is the word for an LED that is not listed.
func (l *rigLoader) part(L *lua.LState) int {
	given := options.Read(l.VM, "part", "name", "like", "wire", "order", "milliamps", "idle_milliamps", "logic_volts",
		"max_hz", "max_gain", "hd", "t0h", "t0l", "t1h", "t1l", "reset", "channels")
	p := &parts.Part{Order: "RGB"}
	like := given.Has("like")
	wires := []string{string(parts.Clocked), string(parts.SingleWire), string(parts.Latched)}
	switch {
	case given.Has("channels"):
		readChannels(given, p)
	case like && given.Has("wire"):
		given.Fail("wire", "a part that is like another has its wire", "leave out wire, or like")
	case like:
		*p = *readPart(given, "like")
	case given.Choice("wire", wires...) < 0:
		given.Fail("", "the part has no wire", `set wire to "clocked", "single-wire" or "latched", or like to a listed part, or list a DMX fixture's channels`)
	default:
		p.Wire = parts.Wire(given.Text("wire", ""))
	}
	// number reads a figure that a part must have, unless it is like another.
	number := func(key string, inherited float64, within options.Range) float64 {
		if like {
			return given.Number(key, inherited, within)
		}
		return given.Required(key, within)
	}
	refuse := func(keys ...string) {
		for _, key := range keys {
			if given.Has(key) {
				given.Fail(key, fmt.Sprintf("a %s part has no %s", p.Wire, key), "leave it out")
			}
		}
	}
	p.Name = given.Text("name", fmt.Sprint("the part of line ", given.Pos.Line))
	p.Order = strings.ToUpper(given.Text("order", p.Order))
	if p.Wire == parts.DMX {
		refuse("like", "wire", "order", "milliamps", "idle_milliamps", "logic_volts", "max_hz", "max_gain", "hd", "t0h", "t0l", "t1h", "t1l", "reset")
		return handle(L, part{p})
	} else if !parts.IsOrder(p.Order) || p.Wire == parts.Clocked && len(p.Order) > 3 {
		given.Wrong("order", `give R, G and B once each, as in "GRB", and W too if it has white and is not clocked`)
	}
	if p.Wire == parts.SingleWire {
		refuse("max_hz", "max_gain", "hd")
		t := &p.Timing
		t.ZeroHigh, t.ZeroLow = readWindow(given, "t0h", t.ZeroHigh), readWindow(given, "t0l", t.ZeroLow)
		t.OneHigh, t.OneLow = readWindow(given, "t1h", t.OneHigh), readWindow(given, "t1l", t.OneLow)
		t.Reset = 1e3 * number("reset", t.Reset/1e3, options.Range{Low: 1, High: 1e4, Wanted: "microseconds, such as 280"})
		if !like || given.Has("t0h") {
			t.Period = parts.Window{Most: math.Inf(1)}
		}
	} else {
		refuse("t0h", "t0l", "t1h", "t1l", "reset")
		p.MaxHz = number("max_hz", p.MaxHz, clocks)
	}
	if p.Wire == parts.Clocked {
		readGain(given, p)
	} else {
		refuse("max_gain", "hd")
	}
	milliamps := options.Range{High: 1e5, Wanted: "milliamps, such as 20"}
	p.ChannelMilliamps = number("milliamps", p.ChannelMilliamps, options.Range{Low: 1e-3, High: 1e5, Wanted: "the milliamps of one channel at full, such as 20"})
	p.IdleMilliamps = given.Number("idle_milliamps", p.IdleMilliamps, milliamps)
	p.LogicVolts = given.Number("logic_volts", p.LogicVolts, options.Range{High: 24, Wanted: "the volts of a logic high, such as 3.5"})
	return handle(L, part{p})
}

func readGain(given options.Table, p *parts.Part) {
	if p.MaxGain == 0 {
		p.Gain, p.MaxGain = 31, 31
	}
	p.MaxGain = int(given.Number("max_gain", float64(p.MaxGain), options.Range{
		Low: 1, High: float64(p.MaxGain), Whole: true, Wanted: fmt.Sprintf("a whole number from 1 to %d", p.MaxGain),
	}))
	p.HD = given.Bool("hd", p.HD)
	if p.Gain > p.MaxGain {
		p.Gain, p.ChannelMilliamps = p.MaxGain, p.ChannelMilliamps*float64(p.MaxGain)/float64(p.Gain)
	}
}

func readWindow(given options.Table, key string, inherited parts.Window) parts.Window {
	if !given.Has(key) && inherited.Most > 0 {
		return inherited
	}
	ends, ok := readPoint(given.Get(key), options.Range{Low: 10, High: 1e6})
	if !ok || ends.Z != 0 || ends.X > ends.Y {
		given.Fail(key, fmt.Sprintf("part's %s is %s", key, describePoint(given.Get(key))), "write the least and most nanoseconds, as in { 220, 380 }")
	}
	return parts.Window{Least: ends.X, Most: ends.Y}
}
