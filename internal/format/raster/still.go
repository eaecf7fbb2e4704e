package raster

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"io"
	"strings"

	"github.com/ledseq/ledseq/internal/text/fault"
)

// still is how to read a file of one frame.
type still struct {
	format      string
	measure     func(io.Reader) (image.Config, error)
	decode      func(io.Reader) (image.Image, error)
	orientation orientation
}

func (s still) read(data []byte, longest int) (*Image, *fault.Error) {
	config, err := s.measure(bytes.NewReader(data))
	if err != nil {
		return nil, s.explain(err)
	}
	picture, problem := sized(config.Width, config.Height, 1, longest)
	if problem != nil {
		return nil, problem
	}
	source, err := s.decode(bytes.NewReader(data))
	if err != nil {
		return nil, s.explain(err)
	}
	picture.Frames = [][]byte{shrink(rowsOf(source), source.Bounds().Size(), image.Pt(picture.Width, picture.Height))}
	s.orientation.turn(picture)
	return picture, nil
}

func (s still) explain(err error) *fault.Error {
	reason := err.Error()
	reason = reason[strings.LastIndex(reason, ":")+1:]
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		return damaged(s.format, cutShort)
	case errors.As(err, new(jpeg.UnsupportedError)):
		return refuse("it is a rare kind of JPEG that cannot be read ("+strings.TrimSpace(reason)+")", "convert it to PNG")
	}
	return damaged(s.format, strings.TrimSpace(reason))
}

const cutShort = "it is cut short"

// rowsOf converts a row at a time, so that a photograph is never held twice.
func rowsOf(source image.Image) rows {
	if plain, ok := source.(*image.NRGBA); ok {
		return func(y int) []byte { return plain.Pix[y*plain.Stride:][:4*plain.Rect.Dx()] }
	}
	row := image.NewRGBA(image.Rect(0, 0, source.Bounds().Dx(), 1))
	switch source.(type) {
	case *image.YCbCr, *image.RGBA, *image.Gray, *image.CMYK: // opaque as decoded, and quick to draw
		return func(y int) []byte {
			draw.Draw(row, row.Rect, source, image.Pt(0, y), draw.Src)
			return row.Pix
		}
	}
	return func(y int) []byte {
		for x := range row.Rect.Dx() {
			row.SetRGBA(x, 0, color.RGBA(straight(source.At(x, y))))
		}
		return row.Pix
	}
}

// straight spares a faint 16-bit colour the round trip through premultiplied alpha.
func straight(c color.Color) color.NRGBA {
	if deep, ok := c.(color.NRGBA64); ok {
		return color.NRGBA{R: byte(deep.R >> 8), G: byte(deep.G >> 8), B: byte(deep.B >> 8), A: byte(deep.A >> 8)}
	}
	return color.NRGBAModel.Convert(c).(color.NRGBA)
}
