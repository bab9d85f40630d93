package sim

import (
	"math"

	"manyways/pkg/geom"
)

// caster computes a scan as a depth buffer does: each shape is drawn onto the few beams that it covers. That is exact,
// and several times cheaper than marching every beam through the grid.
type caster struct {
	fan
	reach  float64
	origin geom.Vec
	unturn geom.Vec
	ranges []float64
}

func newCaster(beams int, reach float64) *caster {
	return &caster{fan: newFan(beams), reach: reach, ranges: make([]float64, beams)}
}

// begin starts a scan with the walls. The pose faces along the first beam.
func (c *caster) begin(laser geom.Pose, walls *outline) {
	c.origin, c.unturn = laser.Vec, geom.Polar(1, -laser.Yaw)
	for beam := range c.ranges {
		c.ranges[beam] = math.Inf(1)
	}
	walls.outward(c.origin, c.reach, func(p *patch) {
		if !c.hidden(p) {
			for _, e := range p.edges {
				c.drawEdge(e)
			}
		}
	})
}

func (c *caster) local(point geom.Vec) geom.Vec { return point.Sub(c.origin).Turn(c.unturn) }

// hidden reports whether a patch is out of reach, or wholly behind what has been drawn.
func (c *caster) hidden(p *patch) bool {
	nearest := p.centre.Dist(c.origin) - p.radius
	if nearest <= 0 || nearest > c.reach {
		return nearest > 0
	}
	beam, count := c.over(c.local(p.centre), p.radius)
	for ; count > 0; beam, count = c.after(beam), count-1 {
		if c.ranges[beam] > nearest {
			return false
		}
	}
	return true
}

func (c *caster) drawEdge(e edge) {
	if e.from.Sub(c.origin).Cross(e.to.Sub(c.origin)) <= 0 {
		return // its back is turned
	}
	from, to := c.local(e.from), c.local(e.to)
	area, along := from.Cross(to), to.Sub(from)
	beam, count := c.between(from, to)
	for ; count > 0; beam, count = c.after(beam), count-1 {
		if distance := area / c.directions[beam].Cross(along); distance < c.ranges[beam] && distance > 0 {
			c.ranges[beam] = distance
		}
	}
}

func (c *caster) drawDisc(at geom.Vec, radius float64) {
	centre := c.local(at)
	beam, count := c.over(centre, radius)
	for ; count > 0; beam, count = c.after(beam), count-1 {
		aside := c.directions[beam].Cross(centre)
		if depth := radius*radius - aside*aside; depth >= 0 {
			c.ranges[beam] = min(c.ranges[beam], max(c.directions[beam].Dot(centre)-math.Sqrt(depth), 0))
		}
	}
}
