package control

import (
	"math"

	"manyways/pkg/geom"
	"manyways/pkg/track"
)

// repulsion pushes the robot away from each agent in a cone ahead, the harder the nearer.
func (c *Controller) repulsion(scene Scene) (push geom.Vec) {
	const (
		coneCosine = 0.7
		coneDepth  = 0.08 // m beyond the bodies
		strength   = 0.2  // of top speed, at contact
	)
	heading := scene.Pose.Heading()
	for _, agent := range scene.Agents {
		toward, gap := c.gapTo(agent, scene)
		if gap < coneDepth && toward.Dot(heading) > coneCosine {
			push = push.Sub(toward.Scale(strength * c.Speed * (1 - max(gap, 0)/coneDepth)))
		}
	}
	return push
}

// cancel takes from a velocity what it has too much of toward the nearest wall on each side and toward agents, so that
// the robot slides along them. It keeps more room than the last check does, which therefore seldom has to act.
func (c *Controller) cancel(velocity geom.Vec, scene Scene) geom.Vec {
	const (
		approachSeconds = 0.35 // a gap is closed no faster than over this time
		passes          = 2    // cancelling toward one thing may aim at another
	)
	hold := func(toward geom.Vec, gap, margin float64) {
		allowed := max((gap-margin-c.Margin/3)/approachSeconds, -c.Speed/8)
		if excess := velocity.Dot(toward) - allowed; excess > 0 {
			velocity = velocity.Sub(toward.Scale(excess))
		}
	}
	walls := nearestOnEachSide(scene.Returns, scene.Pose.Vec, velocity)
	for range passes {
		for _, agent := range scene.Agents {
			toward, gap := c.gapTo(agent, scene)
			hold(toward, gap, c.marginTo(agent))
		}
		for _, wall := range walls {
			if wall != (geom.Vec{}) {
				hold(wall.Unit(), wall.Len()-c.Radius, c.Margin)
			}
		}
	}
	return velocity
}

// nearestOnEachSide returns the offsets to the nearest surface left and right of a direction, or zero for none. Each is
// the mean of the returns that are about as near as the nearest, which range noise would otherwise pick at random.
func nearestOnEachSide(returns []geom.Vec, robot, direction geom.Vec) (walls [2]geom.Vec) {
	const noise, patch = 0.03, 0.08
	sideOf := func(offset geom.Vec) int {
		if direction.Cross(offset) < 0 {
			return 1
		}
		return 0
	}
	least, nearest := [2]float64{math.Inf(1), math.Inf(1)}, [2]geom.Vec{}
	for _, point := range returns {
		offset := point.Sub(robot)
		if side, square := sideOf(offset), offset.Dot(offset); square < least[side] {
			least[side], nearest[side] = square, offset
		}
	}
	for side := range walls {
		var sum geom.Vec
		count, within := 0.0, math.Sqrt(least[side])+noise
		for _, point := range returns {
			offset := point.Sub(robot)
			if apart := offset.Sub(nearest[side]); apart.Dot(apart) < patch*patch && offset.Len() < within {
				sum, count = sum.Add(offset), count+1
			}
		}
		if count > 0 {
			walls[side] = sum.Scale(1 / count)
		}
	}
	return walls
}

// gapTo returns the direction to where an agent is by now, and the gap between the bodies.
func (c *Controller) gapTo(agent track.Agent, scene Scene) (toward geom.Vec, gap float64) {
	offset := agent.Position.Add(agent.Velocity.Scale(scene.Age)).Sub(scene.Pose.Vec)
	return offset.Unit(), offset.Len() - agent.Radius - c.Radius
}
