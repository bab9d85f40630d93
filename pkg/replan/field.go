package replan

import (
	"math"

	"manyways/pkg/geom"
)

// field is the cost of getting from each place to a source, in metres of open floor. It is found by fast marching,
// which unlike Dijkstra on a grid favours no direction.
type field struct {
	window  window
	cost    []float32 // infinite until settled
	pending []pending
	front   front
}

// pending is what is known of a sample before it is settled. It is zero until the march first comes by.
type pending struct {
	step    float32 // the cost of crossing it
	trial   float32 // its least cost so far
	wallGap float32 // or less
}

// march settles samples in order of cost from the source. It passes each to visit, which says whether to spread from
// it and whether to go on at all.
func (f *field) march(t *terrain, source geom.Vec, visit func(p geom.Vec, cost float64) (spread, more bool)) {
	const bucketsPerPitch = 8
	f.window = t.window
	w := &f.window
	f.cost, f.pending = filled(f.cost, w.size(), infinity), filled(f.pending, w.size(), pending{})
	f.front.reset(w.pitch / bucketsPerPitch)
	w.within(source, 2*w.pitch, func(i int, distance float64) {
		f.pending[i] = pending{step: float32(w.pitch), trial: float32(distance)}
		f.front.push(i, float32(distance))
	})
	for i, more := f.front.pop(); more; i, more = f.front.pop() {
		if f.cost[i] < infinity {
			continue
		}
		f.cost[i] = f.pending[i].trial
		column, row := int(uint32(i)%uint32(w.width)), int(uint32(i)/uint32(w.width))
		spread, more := visit(w.point(column, row), float64(f.cost[i]))
		if !more {
			return
		}
		if !spread || column < 2 || row < 2 || column > w.width-3 || row > w.height-3 {
			continue
		}
		wallGap := f.pending[i].wallGap - float32(w.pitch)
		for _, next := range [...]int{i - 1, i + 1, i - w.width, i + w.width} {
			if f.cost[next] == infinity {
				f.offer(t, next, wallGap)
			}
		}
	}
}

// offer solves the eikonal equation at a sample from its settled neighbours. The sample is known to lie at least
// wallGap from the walls, which in the open spares looking them up.
func (f *field) offer(t *terrain, i int, wallGap float32) {
	w, sample := &f.window, &f.pending[i]
	if sample.step == 0 {
		if wallGap < comfort {
			wallGap = float32(t.wallGap(w.point(i%w.width, i/w.width)))
		}
		*sample = pending{step: t.slowness(i, float64(wallGap)) * float32(w.pitch), trial: infinity, wallGap: wallGap}
	}
	low, high := lesser(f.cost[i-1], f.cost[i+1]), lesser(f.cost[i-w.width], f.cost[i+w.width])
	if high < low {
		low, high = high, low
	}
	cost, step := low+sample.step, sample.step
	if lead := high - low; lead < step {
		cost = (low + high + float32(math.Sqrt(float64(2*step*step-lead*lead)))) / 2
	}
	if cost < sample.trial {
		sample.trial = cost
		f.front.push(i, cost)
	}
}

// lesser is min without its care for NaN, which shows in this loop.
func lesser(a, b float32) float32 {
	if a < b {
		return a
	}
	return b
}

func (f *field) at(p geom.Vec) float64 { return f.window.interpolate(f.cost, p) }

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
		if f.cost[i] < least {
			at, least = i, f.cost[i]
		}
	})
	for steps := int(metres / w.pitch); at >= 0 && steps > 0; steps-- {
		way = append(way, w.point(at%w.width, at/w.width))
		next, steepest := -1, float32(0)
		for k := range 9 {
			neighbour := at + (k/3-1)*w.width + k%3 - 1
			fall := f.cost[at] - f.cost[neighbour]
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
