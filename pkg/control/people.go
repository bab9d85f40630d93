package control

import (
	"math"
	"slices"

	"manyways/internal/algo/margin"
	"manyways/pkg/geom"
	"manyways/pkg/track"
)

// restingSpeed returns the speed from which the robot is at rest before a person could get to it, even one who does not
// look out. It need not stop for one whom it is leaving behind.
func (c *Controller) restingSpeed(person *track.Agent, path *stoppingPath, scene *Scene) float64 {
	const swerving = 0.3 // s of walking by which someone alongside may turn out to be farther forward
	b, toRobot := &c.model, scene.Pose.Sub(person.Position)
	swerve := path.first.Scale(min(person.Velocity.Len()*swerving, person.Radius))
	closing := max(path.closing(person.Position), path.closing(c.meeting(person, path.first, scene).Add(swerve)))
	if closing <= 0 {
		return math.Inf(1)
	}
	gap := toRobot.Len() - c.Radius - person.Radius
	spare := func(speed float64) float64 {
		braking := speed / b.Acceleration
		return gap - closing*speed*(c.Period+braking/2) - c.crowd.Reach(person, toRobot.Unit(), b, c.lateness+braking)
	}
	switch still, fast := spare(0), spare(b.Speed); {
	case fast >= 0:
		return math.Inf(1)
	case still <= 0:
		return 0
	default:
		return b.Speed * still / (still - fast)
	}
}

// meeting returns where a person will be beside a robot that drives on some way, by the time that it could be at rest,
// or where they will touch it if that is sooner.
func (c *Controller) meeting(person *track.Agent, direction geom.Vec, scene *Scene) geom.Vec {
	const stopping = 0.4 // s
	seconds := scene.Age + c.model.Lag + stopping
	offset, drift := person.Position.Sub(scene.Pose.Vec), person.Velocity.Sub(direction.Scale(math.Abs(scene.Velocity.Linear)))
	touching := c.Radius + person.Radius
	excess, rate := offset.Dot(offset)-touching*touching, -offset.Dot(drift)
	if room := rate*rate - drift.Dot(drift)*excess; rate > 0 && room > 0 {
		seconds = min(seconds, max(excess, 0)/(rate+math.Sqrt(room)))
	}
	return person.Position.Add(direction.Scale(drift.Dot(direction) * seconds))
}

// mayBeWalkedInto reports whether someone is ahead, and within a stride or two.
func (c *Controller) mayBeWalkedInto(scene *Scene) bool {
	const near = 1.5 // m
	return slices.ContainsFunc(scene.Agents, func(agent track.Agent) bool {
		offset := agent.Position.Sub(scene.Pose.Vec)
		return margin.IsPerson(&agent) && offset.Len()-agent.Radius-c.Radius < near && offset.Dot(scene.Pose.Heading()) > -c.Radius
	})
}

// counterThrust returns the command that brings a base with lag to rest soonest. Told to stop, it would creep on for five
// times its lag.
func (c *Controller) counterThrust(scene *Scene) float64 {
	const memory = 1.0 // s
	// Odometry is late, and would keep the thrust on until the base rolls backward.
	_, commanded := c.sent.play(c.model, geom.Pose{}, geom.Twist{}, memory, c.Period)
	b, speed := &c.model, min(scene.Velocity.Linear, commanded.Linear)
	if speed < crawl/8 {
		return 0
	}
	return min(max(-speed/math.Expm1(c.Period/b.Lag), speed-b.Acceleration*(b.Lag+c.Period)), 0)
}

// gapTo returns the room to leave to an agent that lies in some direction, when there is a choice.
func (c *Controller) gapTo(agent *track.Agent, toward geom.Vec) float64 {
	return max(margin.To(agent, c.Margin), c.crowd.Reach(agent, toward.Scale(-1), &c.model, c.lateness))
}
