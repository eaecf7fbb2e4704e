package raster

import "image"

// rows returns a row of RGBA, not premultiplied, that is good until the next call.
type rows func(y int) []byte

// shrink gives each pixel the mean of the area that it covers. Colours are weighted by alpha, so
// that what is transparent does not darken an edge.
func shrink(source rows, from, to image.Point) []byte {
	frame := make([]byte, 0, 4*to.X*to.Y)
	if from == to {
		for y := range from.Y {
			frame = append(frame, source(y)...)
		}
		return frame
	}
	// Along each axis, a source pixel is to long and a shrunk one is from long: all whole numbers.
	line, sums := make([][4]uint64, to.X), make([][4]uint64, to.X)
	area := uint64(from.X) * uint64(from.Y)
	room := from.Y
	for y := range from.Y {
		narrow(source(y), line)
		for left := to.Y; left > 0; {
			share := min(left, room)
			for x := range sums {
				for channel := range 4 {
					sums[x][channel] += line[x][channel] * uint64(share)
				}
			}
			left, room = left-share, room-share
			if room > 0 {
				continue
			}
			for _, sum := range sums {
				alpha := max(sum[3], 1)
				frame = append(frame, mean(sum[0], alpha), mean(sum[1], alpha), mean(sum[2], alpha), mean(sum[3], area))
			}
			clear(sums)
			room = from.Y
		}
	}
	return frame
}

// narrow sums a row's premultiplied colours into the fewer pixels of line.
func narrow(row []byte, line [][4]uint64) {
	clear(line)
	width := len(row) / 4
	for x, room := 0, width; len(row) >= 4; row = row[4:] {
		for left := len(line); left > 0; {
			share := min(left, room)
			sum := &line[x]
			weight := uint64(share) * uint64(row[3])
			sum[0] += weight * uint64(row[0])
			sum[1] += weight * uint64(row[1])
			sum[2] += weight * uint64(row[2])
			sum[3] += weight
			left, room = left-share, room-share
			if room == 0 {
				x++
				room = width
			}
		}
	}
}

func mean(sum, count uint64) byte { return byte((sum + count/2) / count) }
