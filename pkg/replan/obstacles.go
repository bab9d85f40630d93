package replan

import (
	"math"
	"slices"
	"time"

	"manyways/pkg/geom"
)

const (
	// obstacleHeadStart is how many seconds an obstacle counts as having stood when it is first seen. Doors and boxes
	// move less readily than people do.
	obstacleHeadStart = 2.0
	obstacleSpacing   = 0.06
	obstacleRange     = 6.0 // m; farther ones lie outside every window
	mostObstacles     = 600
)

// obstacles are the returns from things that the map lacks, remembered while something nearer hides them. Without
// that memory a robot would turn back as soon as it had lost sight of what it is going round.
type obstacles struct {
	points []obstacle
}

type obstacle struct {
	geom.Vec
	first, last time.Time // when it was seen
}

func (o *obstacles) observe(scene Scene) {
	for _, point := range scene.Obstacles {
		if point.Dist(scene.Pose.Vec) > obstacleRange {
			continue
		}
		if known := o.nearest(point); known != nil && known.Dist(point) < obstacleSpacing {
			known.Vec, known.last = known.Lerp(point, 0.3), scene.Time
		} else if len(o.points) < mostObstacles {
			o.points = append(o.points, obstacle{point, scene.Time, scene.Time})
		}
	}
	o.points = slices.DeleteFunc(o.points, func(point obstacle) bool { return o.isGone(point, scene) })
}

// isGone forgets a point in proportion to how long it was seen, so a passing crowd leaves no trail.
func (o *obstacles) isGone(point obstacle, scene Scene) bool {
	const blink, longest = 0.5, 20.0
	unseen, seen := scene.Time.Sub(point.last).Seconds(), point.last.Sub(point.first).Seconds()
	switch {
	case unseen < blink:
		return false
	case unseen > min(2*seen, longest) || point.Dist(scene.Pose.Vec) > obstacleRange:
		return true
	}
	const inView, beside = 2.5, 0.15
	return point.Dist(scene.Pose.Vec) < inView && !slices.ContainsFunc(scene.Obstacles, func(nearer geom.Vec) bool {
		return nearer.Dist(nearer.OnSegment(scene.Pose.Vec, point.Vec)) < beside
	})
}

func (o *obstacles) nearest(p geom.Vec) (nearest *obstacle) {
	least := math.Inf(1)
	for i := range o.points {
		if gap := o.points[i].Sub(p); gap.Dot(gap) < least {
			nearest, least = &o.points[i], gap.Dot(gap)
		}
	}
	return nearest
}
