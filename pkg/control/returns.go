package control

import (
	"manyways/pkg/geom"
	"manyways/pkg/track"
)

// Returns appends those of a sweep's returns that the robot could reach if it drove on that sweep until it is a second
// old. Each is averaged with its close neighbours: on a near wall they lie millimetres apart, and their noise would
// look like spikes.
func (c Config) Returns(into []geom.Vec, sweep *track.Sweep) []geom.Vec {
	const (
		sweepLife = 1.0  // s
		beams     = 2    // on each side
		samePlace = 0.04 // m
	)
	// The laser is somewhere on the body.
	reach := 2*c.Radius + 2*c.Margin + c.Speed*(sweepLife+c.Delay+c.Period) + c.Speed*c.Speed/(2*c.Acceleration)
	for i, point := range sweep.Points {
		if point.Dist(sweep.Origin) > reach {
			continue
		}
		var sum geom.Vec
		count := 0.0
		for _, other := range sweep.Points[max(i-beams, 0):min(i+beams+1, len(sweep.Points))] {
			if other.Dist(point) < samePlace {
				sum, count = sum.Add(other), count+1
			}
		}
		into = append(into, sum.Scale(1/count))
	}
	return into
}
