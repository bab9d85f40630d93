package replan

import (
	"math"
	"sync"

	"manyways/pkg/geom"
)

// marcher finds costs over the ground by fast marching, which unlike Dijkstra on a grid favours no direction.
// It keeps nothing from one march to the next but its buffers, so planners share marchers.
type marcher struct {
	ground
	pending []pending
	front   front
	spare   field // for a march whose costs are not kept
}

var marchers = sync.Pool{New: func() any { return new(marcher) }}

func borrowMarcher() *marcher { return marchers.Get().(*marcher) }

func (m *marcher) release() {
	m.terrain = nil
	marchers.Put(m)
}

// pending is what is known of a sample before it is settled. It is zero until the march first comes by.
type pending struct {
	step    float32 // the cost of crossing it
	trial   float32 // its least cost so far
	wallGap float32 // or less
}

// march settles samples in order of their cost from the source, in metres of open floor. It passes each to visit, which
// says whether to spread from it and whether to go on at all. The others stay infinite.
func (m *marcher) march(costs *field, source geom.Vec, visit func(p geom.Vec, cost float64) (spread, more bool)) {
	const bucketsPerPitch = 8
	w := &m.window
	costs.reset(m.window)
	settled := costs.values
	m.pending = filled(m.pending, w.size(), pending{})
	m.front.reset(w.pitch / bucketsPerPitch)
	w.within(source, 2*w.pitch, func(i int, distance float64) {
		m.pending[i] = pending{step: float32(w.pitch), trial: float32(distance)}
		m.front.push(i, float32(distance))
	})
	for i, more := m.front.pop(); more; i, more = m.front.pop() {
		if settled[i] < infinity {
			continue
		}
		settled[i] = m.pending[i].trial
		column, row := int(uint32(i)%uint32(w.width)), int(uint32(i)/uint32(w.width))
		spread, more := visit(w.point(column, row), float64(settled[i]))
		if !more {
			return
		}
		if !spread || column < 2 || row < 2 || column > w.width-3 || row > w.height-3 {
			continue
		}
		wallGap := m.pending[i].wallGap - float32(w.pitch)
		for _, next := range [...]int{i - 1, i + 1, i - w.width, i + w.width} {
			if settled[next] == infinity {
				m.offer(settled, next, wallGap)
			}
		}
	}
}

// offer solves the eikonal equation at a sample from its settled neighbours. The sample is known to lie at least
// wallGap from the walls, which in the open spares looking them up.
func (m *marcher) offer(settled []float32, i int, wallGap float32) {
	w, sample := &m.window, &m.pending[i]
	if sample.step == 0 {
		if wallGap < comfort {
			wallGap = float32(m.terrain.wallGap(w.pointOf(i)))
		}
		*sample = pending{step: m.slowness(i, float64(wallGap)) * float32(w.pitch), trial: infinity, wallGap: wallGap}
	}
	low, high := lesser(settled[i-1], settled[i+1]), lesser(settled[i-w.width], settled[i+w.width])
	if high < low {
		low, high = high, low
	}
	cost, step := low+sample.step, sample.step
	if lead := high - low; lead < step {
		cost = (low + high + float32(math.Sqrt(float64(2*step*step-lead*lead)))) / 2
	}
	if cost < sample.trial {
		sample.trial = cost
		m.front.push(i, cost)
	}
}

// lesser is min without its care for NaN, which shows in this loop.
func lesser(a, b float32) float32 {
	if a < b {
		return a
	}
	return b
}
