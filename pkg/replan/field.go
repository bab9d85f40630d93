package replan

import (
	"math"

	"manyways/pkg/geom"
)

// field is a number for each sample of a window, such as the cost of getting from there to a source.
type field struct {
	window window
	values []float32
}

// reset moves the field to a window, and makes it infinite throughout.
func (f *field) reset(w window) { f.window, f.values = w, filled(f.values, w.size(), infinity) }

// at blends the four samples round a point. An infinite sample counts as a little above the highest of the
// others; with none finite, or outside the window, the result is infinite.
func (f *field) at(p geom.Vec) float64 {
	w, values := &f.window, f.values
	x, y := (p.X-w.corner.X)/w.pitch, (p.Y-w.corner.Y)/w.pitch
	if !(x >= 0 && y >= 0 && x < float64(w.width-1) && y < float64(w.height-1)) {
		return math.Inf(1)
	}
	column, row := int(x), int(y)
	i := row*w.width + column
	corners := [4]float32{values[i], values[i+1], values[i+w.width], values[i+w.width+1]}
	if corners[0]+corners[1]+corners[2]+corners[3] == infinity && !capInfinite(&corners, float32(w.pitch)) {
		return math.Inf(1)
	}
	right, up := float32(x-float64(column)), float32(y-float64(row))
	below, above := corners[0]+right*(corners[1]-corners[0]), corners[2]+right*(corners[3]-corners[2])
	return float64(below + up*(above-below))
}

func capInfinite(corners *[4]float32, rise float32) (anyFinite bool) {
	highest := -infinity
	for _, value := range corners {
		if value < infinity && value > highest {
			highest = value
		}
	}
	for i, value := range corners {
		if value == infinity {
			corners[i] = highest + rise
		}
	}
	return highest > -infinity
}

// downhill returns the direction in which the cost falls fastest, or zero where the field does not reach.
func (f *field) downhill(p geom.Vec) geom.Vec {
	here := f.at(p)
	if math.IsInf(here, 1) {
		return geom.Vec{}
	}
	// A rise is capped, so that the steep bank beside a wall does not drown the slope along it.
	step := f.window.pitch / 2
	rise := func(dx, dy float64) float64 { return min(f.at(geom.Vec{X: p.X + dx, Y: p.Y + dy})-here, 2*step) }
	return geom.Vec{X: rise(-step, 0) - rise(step, 0), Y: rise(0, -step) - rise(0, step)}.Unit()
}

// descend appends the cheapest way from a point toward the source, for at most some metres.
func (f *field) descend(way geom.Path, from geom.Vec, metres float64) geom.Path {
	w := &f.window
	at, least := -1, infinity
	w.within(from, 1.5*w.pitch, func(i int, _ float64) {
		if f.values[i] < least {
			at, least = i, f.values[i]
		}
	})
	for steps := int(metres / w.pitch); at >= 0 && steps > 0; steps-- {
		way = append(way, w.pointOf(at))
		next, steepest := -1, float32(0)
		for k := range 9 {
			neighbour := at + (k/3-1)*w.width + k%3 - 1
			fall := f.values[at] - f.values[neighbour]
			if k%2 == 0 {
				fall /= math.Sqrt2
			}
			if fall > steepest {
				next, steepest = neighbour, fall
			}
		}
		at = next
	}
	return way
}
