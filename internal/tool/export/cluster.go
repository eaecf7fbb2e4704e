package export

import "math"

// cluster is shades that share an entry of a palette.
type cluster struct {
	shades []shade
	mean   colour
	axis   int     // the channel in which they differ most
	spread float32 // their weighted squared error
}

// appendClusters appends at most count colours that stand for the shades, by splitting the worst
// cluster again and again. It reorders the shades.
func appendClusters(entries []colour, shades []shade, count int) []colour {
	if len(shades) == 0 {
		return entries
	}
	clusters := []cluster{newCluster(shades)}
	for len(clusters) < count {
		worst := &clusters[0]
		for at := range clusters {
			if clusters[at].spread > worst.spread {
				worst = &clusters[at]
			}
		}
		if worst.spread == 0 {
			break
		}
		all := worst.shades
		below := 0
		for at := range all {
			if all[at].mean[worst.axis] < worst.mean[worst.axis] {
				all[at], all[below] = all[below], all[at]
				below++
			}
		}
		if below == 0 || below == len(all) {
			worst.spread = 0
			continue
		}
		*worst = newCluster(all[:below])
		clusters = append(clusters, newCluster(all[below:]))
	}
	for _, c := range clusters {
		for channel, value := range c.mean {
			c.mean[channel] = float32(math.Round(float64(value)))
		}
		entries = append(entries, c.mean)
	}
	return entries
}

func newCluster(shades []shade) cluster {
	var total float64
	var sums, squares [3]float64
	for at := range shades {
		weight := float64(shades[at].weight)
		total += weight
		for channel, value := range shades[at].mean {
			sums[channel] += weight * float64(value)
			squares[channel] += weight * float64(value) * float64(value)
		}
	}
	c := cluster{shades: shades}
	for channel, sum := range sums {
		c.mean[channel] = float32(sum / total)
		squares[channel] = max(squares[channel]-sum*sum/total, 0)
		c.spread += float32(squares[channel])
		if squares[channel] > squares[c.axis] {
			c.axis = channel
		}
	}
	return c
}
