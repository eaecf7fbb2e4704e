package script

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/ledseq/ledseq/engine"
	"github.com/ledseq/ledseq/internal/format/audio"
	"github.com/ledseq/ledseq/internal/format/fseq"
	"github.com/ledseq/ledseq/internal/lua/options"
	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/model/beat"
	"github.com/ledseq/ledseq/internal/model/param"
	"github.com/ledseq/ledseq/internal/text/fault"
	lua "github.com/yuin/gopher-lua"
)

// showLoader collects what a show's words declare while its file runs.
type showLoader struct {
	*loader
	params        []*param.Param
	settingErrors []error // becomes Show.Unset
	rig           *Rig
	timeline      engine.Show
	showCallPos   fault.Pos  // where show { } was called; zero until then
	auto          *autoTempo // nil unless the tempo has yet to be taken from the song
	tempoUsed     bool       // beats, bars or audio.beat has been called, so the tempo must not change

	clips        []*clip                   // every result of clip { }, to check that each is put in a layer
	clipHandles  []*lua.LUserData          // of those clips
	looks        []*look                   // and of look { }, to check that each is put in the stack
	stackPos     fault.Pos                 // where stack { } was called; zero if it was not
	goGuard      *float64                  // as show { } gives it
	layers       []*layer                  // the show's own layers, from the bottom up
	cuePositions map[string]fault.Pos      // where each cue is written, by its name
	targetNames  targetNames               // the rig's names, and the show's own groups
	targetCache  map[string]*engine.Target // by the quoted list of names, so that equal lists share one target
	isEffect     map[*lua.LFunction]bool   // the functions that are effects, and not shaders
	effectNames  map[*lua.LFunction]string // for a shader that an effect or canvas made, the name to give its clips
	transitions  *lua.LTable               // the named transitions; nil until one is used
	named        namedSlots
	each         eachState
	canvasShared canvasShared
	imagePixels  int // in all the frames of all images so far
	sequences    sequenceFiles
	videos       videoFiles
	inputCount   int
	music        audio.Music
	songDisabled bool            // the show says audio = false
	analysis     *audio.Analysis // of the song; nil until it is needed
	listener     *listener       // nil with no microphone
	warnings     []error

	shaderCaches  []*shaderCache // of the effects of fx that have been used
	bundledEffect string         // the file of fx that is running, if any
	colours       *lua.LTable    // what shows/colours.lua returns; nil until it is needed
	newDrawing    lua.LValue     // and what shows/drawing.lua returns
	songEffect    songEffect
}

// LoadShow runs a show file for the given rig. The caller must close the show. The path may also be that of an
// .fseq file, which gives a show that plays the sequence at the sequence's own frame rate.
func LoadShow(path string, rig *Rig, options Options) (*Show, error) {
	// A file may use beats or bars before its tempo is known, as in show { bpm = 90, length = bars(8) }. So it is
	// first run at the default tempo, and run again if it then declares another. What the first run prints is held
	// back until it is certain that there will be no second, so that no line is printed twice.
	var heldLines []string
	firstOptions := options
	printLine := func(line string) { heldLines = append(heldLines, line) }
	if options.Print != nil {
		firstOptions.Print = func(line string) { printLine(line) }
	}
	show, err := loadShowAtTempo(path, rig, firstOptions, defaultGrid)
	printLine = options.Print // what the show prints while it plays is not held back
	var late lateTempo
	if errors.As(err, &late) {
		heldLines = nil
		show, err = loadShowAtTempo(path, rig, options, late.grid)
		if errors.As(err, &late) {
			err = fault.New(fault.Pos{File: path}, "the show's bpm depends on beats or bars", "give it, and any first_beat, a plain number")
		}
	}
	for _, line := range heldLines {
		printLine(line)
	}
	return show, err
}

// loadShowAtTempo runs a show file once, with beats and bars following the assumed tempo until the file declares
// one. If the file uses them and then declares a different tempo, the error is a [lateTempo].
func loadShowAtTempo(path string, rig *Rig, settings Options, assumed *beat.Grid) (*Show, error) {
	base, err := newLoader(path, settings)
	if err != nil {
		return nil, err
	}
	l := &showLoader{
		loader: base, rig: rig, timeline: engine.Show{FPS: 60, Loop: true}, cuePositions: map[string]fault.Pos{},
		targetNames: targetNames{}, targetCache: map[string]*engine.Target{}, isEffect: map[*lua.LFunction]bool{}, effectNames: map[*lua.LFunction]string{},
	}
	l.each = newEachState()
	l.runtime.Beats = assumed
	l.named = newNamedSlots(rig.Patch)
	l.timeline.Slots = l.named.slots
	maps.Copy(l.targetNames, rig.targetNames)
	l.defineShowWords()
	l.addHints()
	if fseq.HasExtension(path) {
		err = l.loadSequenceAsShow()
	} else {
		err = l.runShow()
	}
	if err == nil {
		err = l.buildTimeline()
	}
	if err == nil {
		err = l.Stopped() // then the timeline is not complete
	}
	if err == nil {
		err = l.prepareAudio()
	}
	if err == nil {
		err = l.prepareSongEffect()
	}
	if err == nil {
		l.warnOfLateFirstBeat()
		l.dropDeclarations()
		l.runtime.Start()
		err = l.Stopped()
	}
	if err != nil {
		l.sequences.close()
		l.videos.close()
		l.Close()
		return nil, err
	}
	show := &Show{Timeline: &l.timeline, Params: l.params, Unset: l.settingErrors, Warnings: slices.Concat(l.SourceWarnings(), l.runtime.Warnings(), l.warnings), loader: base, sequences: l.sequences}
	show.videos = &l.videos
	show.Beats = l.runtime.Beats
	show.rig = rig
	show.listener = l.listener
	show.targetNames = l.targetNames
	l.ForgetCalls()
	if l.music.Track != nil {
		show.Music = &audio.Music{Track: l.music.Track, Offset: l.music.Offset}
	}
	return show, nil
}

// runShow runs a show's Lua, once the effects and any given song are ready for it.
func (l *showLoader) runShow() error {
	if err := l.openGivenSong(); err != nil {
		return err
	} else if err := l.Guard(sandbox.LoadSteps, l.defineEffects); err != nil {
		return err
	}
	return l.run()
}

// dropDeclarations frees what was needed only to build the timeline. The loader itself lasts as long as the show, since
// the words refer to it.
func (l *showLoader) dropDeclarations() {
	for _, handle := range l.clipHandles { // Lua may still hold them, but can no longer put them in a layer
		handle.Value = spentClip
	}
	l.clipHandles = nil
	l.clips = nil
	l.looks = nil
	l.layers = nil
	l.cuePositions = nil
	l.effectNames = nil
	l.each = eachState{}
	for _, cache := range l.shaderCaches {
		*cache = shaderCache{}
	}
}

// defineShowWords defines the globals of a show, except for those of [showLoader.defineEffects].
func (l *showLoader) defineShowWords() {
	l.defineWords(map[string]lua.LGFunction{
		"show": l.showWord, "layer": l.layerWord, "clip": l.clipWord, "scene": l.sceneWord, "cue": l.cueWord, "param": l.paramWord,
		"effect": l.effectWord, "image": l.imageWord, "sequence": l.sequenceWord, "group": l.targetNames.newGroupWord(l.VM),
		"stack": l.stackWord, "look": l.lookWord, "video": l.videoWord, "input": l.inputWord,
	})
	l.MarkAddedGlobals("stack", "look", "video", "input")
	l.defineTempoWord("beats", func(*beat.Grid) float64 { return 1 })
	l.defineTempoWord("bars", func(grid *beat.Grid) float64 { return grid.PerBar })
	l.defineAudioWords()
	l.defineCanvasWords()
	l.defineWords(map[string]lua.LGFunction{"swatches": l.swatchesWord})
	l.MarkAddedGlobals("swatches")
}

// addHints sets the advice for two common mistakes: a rig's word in a show, and p or t outside a shader.
func (l *showLoader) addHints() {
	misplaced := "it belongs in the rig: put it in rig.lua beside the show"
	if filepath.Base(l.path) == "rig.lua" {
		misplaced = "this file is a rig; name a show, which then uses the rig.lua beside it"
	}
	for _, word := range options.RigWords {
		l.Hint(word, misplaced)
	}
	for _, argument := range []string{"p", "t"} {
		l.Hint(argument, "define it before this line, or in a shader name it as an argument: function(p, t)")
	}
}

// showWord implements show { ... }, which sets what applies to the whole show. It may be called only once.
func (l *showLoader) showWord(*lua.LState) int {
	given := options.Read(l.VM, "show", "title", "fps", "length", "loop", "bpm", "bpm_near", "first_beat", "beats_per_bar", "audio", "audio_offset", "go_guard", "blackout_fade")
	t := &l.timeline
	if l.showCallPos.Line != 0 {
		given.Fail("", fmt.Sprintf("show is already given at %s", l.showCallPos), "join the two")
	}
	l.showCallPos = given.Pos
	t.Title = given.Text("title", "")
	t.Loop = given.Bool("loop", true)
	t.Length = given.Number("length", 0, durationRange)
	t.FPS = given.Number("fps", t.FPS, options.Range{Low: 0.1, High: 1000, Wanted: "frames a second, from 0.1 to 1000"})
	t.BlackoutFade = given.Number("blackout_fade", 0, options.Seconds)
	if given.Has("go_guard") {
		l.goGuard = new(given.Required("go_guard", options.Range{High: 10, Wanted: "seconds, from 0 to 10"}))
	}
	l.readMusic(given)
	l.readTempo(given)
	return 0
}

// buildTimeline completes l.timeline after the file has run, and makes the checks that need the whole show.
func (l *showLoader) buildTimeline() error {
	if at := slices.IndexFunc(l.clips, func(c *clip) bool { return !c.inLayer }); at >= 0 {
		return fault.New(l.clips[at].given.Pos, "this clip is in no layer, so it would never play", "put it in one: layer { clip { ... } }")
	} else if err := l.checkStack(); err != nil {
		return err
	} else if len(l.layers) == 0 {
		return l.fileFault("the show has no layer", "add one, such as layer { shader = function(p, t) return hsv(p.x + t) end }")
	}
	clipCount := 0
	t := &l.timeline
	for _, parsed := range l.layers {
		clipCount += parsed.clipCount
		if clipCount > maxClips {
			return fault.New(parsed.given.Pos, "the show is over the limit of 200,000 clips", "make it shorter, or use repeats")
		}
	}
	wholeRig, err := l.rig.Space.Target()
	if err != nil {
		return err
	}
	l.fitToBeats()
	t.Layers = l.buildLayers(l.layers, placement{on: wholeRig})
	if err := cmp.Or(l.named.err, l.each.err); err != nil {
		return err
	}
	if l.goGuard != nil {
		t.GoGuard = *l.goGuard
	} else if t.Stack != nil {
		t.GoGuard = stackGuard
	}
	t.Length = cmp.Or(t.Length, l.lengthWithMusic(lengthOf(l.layers)))
	l.fitToGivenSong()
	// The length is settled first, so that a sequence lasts equally long whether or not its song is found.
	l.adoptSequenceSong()
	if err := l.leaveTempoToMicrophone(); err != nil {
		return err
	} else if err := l.settleAutoTempo(); err != nil {
		return err
	}
	l.runtime.BeatsWait = l.music.Track != nil && !l.runtime.Beats.IsPlain()
	slices.SortStableFunc(t.Cues, func(a, b engine.Cue) int { return cmp.Compare(a.At, b.At) })
	for _, c := range t.Cues {
		if c.At > t.Length+1e-9 {
			return fault.New(l.cuePositions[c.Name], fmt.Sprintf("this cue is at %g s, and the show ends at %g", c.At, t.Length), "move it, or give the show a length")
		}
	}
	for _, name := range slices.Sorted(maps.Keys(l.options.Set)) {
		if _, err := param.Find(l.params, name); err != nil {
			l.settingErrors = append(l.settingErrors, err)
		}
	}
	return nil
}
