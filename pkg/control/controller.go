// Package control turns a trajectory into velocities that a differential-drive robot can follow and can stop from.
//
// It steers a look-ahead point after the trajectory, is pushed off by agents in a cone ahead, and cancels velocity
// toward whatever is near. A last check on the laser's returns caps the speed. It never reverses.
package control

import (
	"math"

	"manyways/pkg/geom"
	"manyways/pkg/track"
)

// Config is the robot's size and limits. Every field but Delay must be positive.
type Config struct {
	Radius           float64
	Speed            float64
	TurnRate         float64
	Acceleration     float64 // also the braking that can be relied on
	TurnAcceleration float64
	Delay            float64 // seconds from a command to the wheels
	Period           float64 // seconds between commands
	Margin           float64 // the gap that is left to anything after an emergency stop
}

// Scene is the robot and its surroundings, all in one frame.
type Scene struct {
	Pose     geom.Pose
	Velocity geom.Twist
	Returns  []geom.Vec // of the last sweep, from Config.Returns
	Agents   []track.Agent
	Age      float64 // seconds since the agents were seen
}

// Trajectory is where the robot should be, at even steps of time.
type Trajectory struct {
	Points  geom.Path
	Step    float64
	Elapsed float64 // seconds since the first point
}

// Controller remembers its last command, in order to keep to the acceleration limits. Its zero value, with Config
// set, is a robot at rest.
type Controller struct {
	Config
	last geom.Twist
}

// Follow returns the velocity that follows a trajectory, and whether something close ahead holds the robot back.
func (c *Controller) Follow(trajectory Trajectory, scene Scene) (command geom.Twist, held bool) {
	wanted, facing := trajectory.pursue(scene.Pose.Vec, c.Speed)
	if wanted != (geom.Vec{}) {
		wanted = c.cancel(wanted.Add(c.repulsion(scene)), scene)
	}
	command = c.steer(wanted, facing, scene)
	safe := c.safeSpeed(scene)
	command.Linear = min(command.Linear, safe)
	return c.limit(command), safe == 0
}

// Face returns the velocity that turns the robot on the spot to a heading.
func (c *Controller) Face(yaw float64, scene Scene) geom.Twist {
	return c.limit(geom.Twist{Angular: c.turnToward(yaw, scene)})
}

// Stop notes that the robot has been told to stop at once.
func (c *Controller) Stop() { c.last = geom.Twist{} }

// limit keeps a command within what the base can do from the last one. Braking is never held back.
func (c *Controller) limit(command geom.Twist) geom.Twist {
	if math.IsNaN(command.Linear + command.Angular) {
		command = geom.Twist{}
	}
	turnChange := c.TurnAcceleration * c.Period
	c.last = geom.Twist{
		Linear:  max(min(command.Linear, c.last.Linear+c.Acceleration*c.Period, c.Speed), 0),
		Angular: clamp(c.last.Angular+clamp(command.Angular-c.last.Angular, turnChange), c.TurnRate),
	}
	return c.last
}

func clamp(value, bound float64) float64 { return min(max(value, -bound), bound) }
