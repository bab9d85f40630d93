package replan

import (
	"time"

	"manyways/pkg/geom"
)

// closure is the last place at which something other than traffic shut the way. A robot that is turned back by those ahead of it
// loses sight of that, and must not wait all over again.
type closure struct {
	at    geom.Vec
	since time.Time
}

// renew takes a place that is seen to have been shut for some seconds, and returns for how long it has been.
func (c *closure) renew(at geom.Vec, now time.Time, seconds float64) float64 {
	const samePlace = 0.5 // m
	if since := now.Add(-time.Duration(seconds * float64(time.Second))); c.since.IsZero() || at.Dist(c.at) > samePlace || since.Before(c.since) {
		*c = closure{at, since}
	}
	return now.Sub(c.since).Seconds()
}

// liesBehind reports whether the place is within some metres of a robot, and on its far side from something that it faces.
func (c *closure) liesBehind(robot, faced geom.Vec, within float64) bool {
	return !c.since.IsZero() && c.at.Dist(robot) < within && c.at.Sub(robot).Dot(faced.Sub(robot)) < 0
}
