package control

import (
	"math"

	"manyways/pkg/geom"
)

const (
	leadSeconds = 0.7  // how far ahead in time the pursued point lies
	turnGain    = 3.0  // rad/s for each radian off course
	crawl       = 0.02 // m/s; a TurtleBot 3 rounds much less than this down to nothing
)

// pursue returns the velocity toward where the robot should soon be. While that is where it stands, the velocity is
// zero and facing is the way that it will go next.
func (t Trajectory) pursue(robot geom.Vec, topSpeed float64) (velocity, facing geom.Vec) {
	if len(t.Points) == 0 {
		return velocity, facing
	}
	target := t.at(t.Elapsed + leadSeconds)
	if target != t.Points[0] {
		velocity = target.Sub(robot).Scale(1 / leadSeconds)
	}
	if speed := velocity.Len(); speed > crawl {
		return velocity.Scale(min(speed, topSpeed) / speed), velocity
	}
	for _, point := range t.Points {
		if point != t.Points[0] && point.Dist(robot) > crawl*leadSeconds {
			return geom.Vec{}, point.Sub(robot)
		}
	}
	return geom.Vec{}, geom.Vec{}
}

func (t Trajectory) at(seconds float64) geom.Vec {
	steps := max(seconds/t.Step, 0)
	if !(steps < float64(len(t.Points)-1)) {
		return t.Points[len(t.Points)-1]
	}
	whole, fraction := math.Modf(steps)
	return t.Points[int(whole)].Lerp(t.Points[int(whole)+1], fraction)
}

// steer is feedback linearisation of a point ahead of the axle: the part of the wanted velocity along the heading
// drives, and the part across it turns. The turn goes by the angle, so that it does not fade at low speed or for a
// target behind.
func (c *Controller) steer(wanted, facing geom.Vec, scene Scene) (command geom.Twist) {
	if wanted.Len() > crawl/2 {
		facing = wanted
		command.Linear = wanted.Dot(geom.Polar(1, c.yawOnArrival(scene)))
	}
	if facing != (geom.Vec{}) {
		command.Angular = c.turnToward(facing.Angle(), scene)
	}
	return command
}

// turnToward turns no faster than it can stop turning.
func (c *Controller) turnToward(yaw float64, scene Scene) float64 {
	off := geom.Wrap(yaw - c.yawOnArrival(scene))
	return clamp(turnGain*off, math.Sqrt(c.TurnAcceleration*math.Abs(off)))
}

// yawOnArrival is the robot's heading by the time that a command reaches the wheels.
func (c *Controller) yawOnArrival(scene Scene) float64 {
	return scene.Pose.Yaw + c.last.Angular*c.Delay
}
