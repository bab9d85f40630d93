package sim

import (
	"math"

	"manyways/pkg/geom"
)

// caster computes a scan as a depth buffer does: each shape is drawn onto the few beams that it covers. That is exact,
// and several times cheaper than marching every beam through the grid.
type caster struct {
	directions []geom.Vec // of the beams, with the first along x
	perRadian  float64
	reach      float64
	origin     geom.Vec
	unturn     geom.Vec
	ranges     []float64
}

func newCaster(beams int, reach float64) *caster {
	c := &caster{perRadian: float64(beams) / (2 * math.Pi), reach: reach, ranges: make([]float64, beams)}
	for beam := range beams {
		c.directions = append(c.directions, geom.Polar(1, float64(beam)/c.perRadian))
	}
	return c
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
	beam, count := c.beamsOver(c.local(p.centre), p.radius)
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
	start, end := from.Angle(), to.Angle()
	if end < start-math.Pi/2 { // it spans the cut behind the laser, and is not just edge-on
		end += 2 * math.Pi
	}
	beam, count := c.beamsBetween(start, end)
	for ; count > 0; beam, count = c.after(beam), count-1 {
		if distance := area / c.directions[beam].Cross(along); distance < c.ranges[beam] && distance > 0 {
			c.ranges[beam] = distance
		}
	}
}

func (c *caster) drawDisc(at geom.Vec, radius float64) {
	centre := c.local(at)
	beam, count := c.beamsOver(centre, radius)
	for ; count > 0; beam, count = c.after(beam), count-1 {
		aside := c.directions[beam].Cross(centre)
		if depth := radius*radius - aside*aside; depth >= 0 {
			c.ranges[beam] = min(c.ranges[beam], max(c.directions[beam].Dot(centre)-math.Sqrt(depth), 0))
		}
	}
}

// beamsOver returns the beams that meet a disc in the laser's frame.
func (c *caster) beamsOver(centre geom.Vec, radius float64) (first, count int) {
	bearing, half := centre.Angle(), math.Asin(min(radius/centre.Len(), 1))
	return c.beamsBetween(bearing-half, bearing+half)
}

func (c *caster) beamsBetween(start, end float64) (first, count int) {
	const overlap = 1e-9 // of a beam's spacing, against rounding
	first = int(math.Ceil(start*c.perRadian - overlap))
	count = int(math.Floor(end*c.perRadian+overlap)) - first + 1
	if first < 0 {
		first += len(c.ranges)
	}
	return first, count
}

func (c *caster) after(beam int) int {
	if beam+1 == len(c.ranges) {
		return 0
	}
	return beam + 1
}
