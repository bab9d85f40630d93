package control

import (
	"math"

	"manyways/pkg/geom"
)

// Reach is the distance from the robot beyond which a laser return cannot matter within the next half second.
func (c Config) Reach() float64 {
	const scanLife = 0.5
	return c.Radius + 2*c.Margin + c.Speed*(scanLife+c.Delay+c.Period) + c.Speed*c.Speed/(2*c.Acceleration)
}

// safeSpeed is the last check: the highest speed from which the robot still stops short of every laser return and
// every agent. It trusts neither the map nor the plan.
func (c *Controller) safeSpeed(scene Scene) float64 {
	reaction := c.Delay + c.Period
	braking := scene.Velocity.Linear / c.Acceleration
	free := math.Inf(1)
	// The robot may be turning, so the way must be free along its heading now and along its heading at the stop.
	for _, seconds := range []float64{c.Delay / 2, reaction + braking/2} {
		heading := geom.Polar(1, scene.Pose.Yaw+c.last.Angular*seconds)
		for _, point := range scene.Returns {
			free = min(free, runBefore(point.Sub(scene.Pose.Vec), heading, c.Radius+c.Margin/2))
		}
		for _, agent := range scene.Agents {
			// An agent may stop dead, or keep coming until the robot has stopped.
			seen := agent.Position.Sub(scene.Pose.Vec)
			coming := geom.Vec{}.OnSegment(seen, seen.Add(agent.Velocity.Scale(scene.Age+reaction+braking)))
			reach := c.Radius + agent.Radius + c.Margin
			free = min(free, runBefore(seen, heading, reach), runBefore(coming, heading, reach))
		}
	}
	// Solve speed·reaction + speed²/(2·acceleration) = free.
	lag := c.Acceleration * reaction
	speed := math.Sqrt(lag*lag+2*c.Acceleration*free) - lag
	if speed < crawl/2 {
		return 0
	}
	return speed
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
