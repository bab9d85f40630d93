package control

import (
	"math"

	"manyways/pkg/geom"
	"manyways/pkg/track"
)

// safeSpeed is the last check: the highest speed from which the robot still stops short of every laser return and
// every agent. It trusts neither the map nor the plan.
func (c *Controller) safeSpeed(scene Scene) float64 {
	reaction := c.Delay + c.Period
	braking := scene.Velocity.Linear / c.Acceleration
	free, fair := math.Inf(1), math.Inf(1)
	// The robot may be turning, so the way must be free along its heading now and along its heading at the stop.
	for _, seconds := range []float64{c.Delay / 2, reaction + braking/2} {
		heading := geom.Polar(1, scene.Pose.Yaw+c.last.Angular*seconds)
		for _, point := range scene.Returns {
			free = min(free, runBefore(point.Sub(scene.Pose.Vec), heading, c.Radius+0.8*c.Margin))
		}
		for _, agent := range scene.Agents {
			// An agent may stop dead, or keep coming until the robot has stopped.
			seen := agent.Position.Sub(scene.Pose.Vec)
			coming := geom.Vec{}.OnSegment(seen, seen.Add(agent.Velocity.Scale(scene.Age+reaction+braking)))
			reach := c.Radius + agent.Radius + c.marginTo(agent)
			free = min(free, runBefore(seen, heading, reach), runBefore(coming, heading, reach))
			if closing := seen.Unit().Dot(heading); closing > 0 && mayComeToo(agent, seen) {
				fair = min(fair, (seen.Len()-reach)/(2*(scene.Age+reaction)*closing))
			}
		}
	}
	// Solve speed·reaction + speed²/(2·acceleration) = free.
	lag := c.Acceleration * reaction
	speed := min(math.Sqrt(lag*lag+2*c.Acceleration*free)-lag, fair)
	if speed < crawl/2 {
		return 0
	}
	return speed
}

// parkedAfter is the seconds of standing after which an agent's position is well known, and it is unlikely to start.
const parkedAfter = 5.0

// mayComeToo reports whether an agent at some offset is a peer that might be closing the same gap, too recently for its
// track to show it. Then each robot takes no more than half of the gap.
func mayComeToo(agent track.Agent, offset geom.Vec) bool {
	return agent.Peer && agent.Still < parkedAfter && agent.Velocity.Unit().Dot(offset.Unit()) < 0.5
}

func (c *Controller) marginTo(agent track.Agent) float64 {
	if agent.Peer && agent.Still >= parkedAfter {
		return c.Margin / 2
	}
	return c.Margin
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
