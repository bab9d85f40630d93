package control

import (
	"math"

	"manyways/pkg/geom"
	"manyways/pkg/track"
)

// safeSpeed is the last check: the highest speed from which the robot still stops short of every laser return and
// every agent. It trusts neither the map nor the plan.
func (c *Controller) safeSpeed(scene Scene) float64 {
	const returnShare = 0.8 // of the margin, so that range noise does not halt a robot that slides along a wall
	reaction := c.Delay + c.Period
	braking := max(scene.Velocity.Linear, 0) / c.Acceleration
	coasting := reaction + braking/2 // seconds at the present speed that a stop amounts to
	// The robot may be turning, so the way must be free along its heading now and along its heading at the stop.
	headingAfter := func(seconds float64) geom.Vec { return geom.Polar(1, scene.Pose.Yaw+c.last.Angular*seconds) }
	first, last := headingAfter(c.Delay/2), headingAfter(coasting)
	free, fair := math.Inf(1), math.Inf(1)
	stopShortOf := func(offset geom.Vec, reach float64) {
		free = min(free, runBefore(offset, first, reach), runBefore(offset, last, reach))
	}
	for _, point := range scene.Returns {
		stopShortOf(point.Sub(scene.Pose.Vec), c.Radius+returnShare*c.Margin)
	}
	for _, agent := range scene.Agents {
		// An agent may stop dead, or keep coming until the robot has stopped.
		seen, reach := agent.Position.Sub(scene.Pose.Vec), c.Radius+agent.Radius+c.marginTo(agent)
		stopShortOf(seen, reach)
		stopShortOf(geom.Vec{}.OnSegment(seen, seen.Add(agent.Velocity.Scale(scene.Age+reaction+braking))), reach)
		toward := seen.Unit()
		if closing := max(toward.Dot(first), toward.Dot(last)); closing > 0 && mayComeToo(agent, toward) {
			fair = min(fair, (seen.Len()-reach)/(2*(scene.Age+lagOf(agent)+coasting)*closing))
		}
	}
	// The commands already sent will be carried out whatever this one is.
	committed := max(c.last.Linear, scene.Velocity.Linear) * c.Delay
	speed := min(fair, c.stoppable(free, reaction), c.stoppable(max(free-committed, 0), c.Period))
	if speed < crawl/2 {
		return 0
	}
	return speed
}

// stoppable returns the speed that can be held for some seconds and then braked from, within a distance.
func (c *Controller) stoppable(distance, seconds float64) float64 {
	lag := c.Acceleration * seconds
	return math.Sqrt(lag*lag+2*c.Acceleration*distance) - lag
}

// parkedAfter is the seconds of standing after which an agent's position is well known.
const parkedAfter = 5.0

// mayComeToo reports whether an agent in some direction might be closing the same gap, too recently for its track to show
// it. Then the robot takes no more than half of the gap. A peer that drives away needs seconds to turn round; a person
// does not.
func mayComeToo(agent track.Agent, toward geom.Vec) bool {
	return !agent.Peer || agent.Velocity.Unit().Dot(toward) < 0.5
}

// lagOf is the seconds by which an agent's position may be older than its sweep. That of a standing peer is an average
// over some sweeps, which hides its first centimetres when it sets off again.
func lagOf(agent track.Agent) float64 {
	const averaging = 0.3
	if agent.Peer && agent.Velocity == (geom.Vec{}) && agent.Still < parkedAfter {
		return averaging
	}
	return 0
}

// marginTo is wider for those who swerve and those whose outline is in doubt, and narrower for parked peers.
func (c *Controller) marginTo(agent track.Agent) float64 {
	const swerveSeconds = 0.05
	switch {
	case !agent.Peer:
		return c.Margin + agent.Doubt() + swerveSeconds*agent.Velocity.Len()
	case agent.Still >= parkedAfter:
		return c.Margin / 2
	default:
		return c.Margin + agent.Doubt()
	}
}

// runBefore returns how far a point can move along a heading before it is within reach of an offset. If it is already,
// it may only move away.
func runBefore(offset, heading geom.Vec, reach float64) float64 {
	ahead, aside := offset.Dot(heading), offset.Cross(heading)
	if ahead <= 0 || math.Abs(aside) >= reach {
		return math.Inf(1)
	}
	return max(ahead-math.Sqrt(reach*reach-aside*aside), 0)
}
