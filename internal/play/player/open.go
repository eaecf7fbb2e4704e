package player

import (
	"context"
	"errors"

	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/playback"
	"github.com/ledseq/ledseq/output"
)

// openBlank starts a directed player, with an empty show and no outputs.
func (p *player) openBlank() error {
	blank, err := loader.Source{}.Blank()
	if err != nil {
		return err
	}
	p.version = p.newVersion(blank, func() {})
	p.prepare()
	p.playback = playback.New(p.Show.Timeline, 0)
	return p.openOutputs()
}

// open loads the first version and opens its outputs, unless the context ends.
func (p *player) open(ctx context.Context) (err error) {
	if p.Director != nil {
		return p.openBlank()
	}
	p.version, err = p.load(ctx, p.Display.Log)
	if ctx.Err() != nil {
		return nil
	} else if err == nil {
		err = p.openOutputs()
	}
	if err != nil && p.Stay && !errors.As(err, new(loader.UsageError)) {
		err = p.openDark(ctx, err)
	}
	if err != nil {
		return err
	}
	p.prepare()
	p.playback = playback.New(p.Show.Timeline, p.From)
	if p.Stay {
		p.playback.RestAtEnd()
	}
	p.started.Store(true)
	return nil
}

func (p *player) openOutputs() (err error) {
	p.outputs, err = p.Plan.Open(output.Options{Log: p.Display.Fault, OpenSPI: p.OpenSPI})
	return err
}

// openDark plays an empty show in place of one that cannot start. If the rig's outputs fail too, it uses none.
func (p *player) openDark(ctx context.Context, cause error) error {
	if p.version != nil {
		p.close()
		p.version = nil
	}
	p.dark.Store(true)
	p.Watcher.Retry()
	p.refuse(edit{number: 1}, cause)
	p.latest = 1
	source := p.Source
	source.Context = ctx
	source.Print = nil
	dark, err := source.Dark()
	if err != nil {
		return err
	}
	p.version = p.newVersion(dark, func() {})
	if p.openOutputs() == nil {
		return nil
	}
	dark.Unwire()
	return p.openOutputs()
}
