package control

import (
	"math"

	"manyways/pkg/geom"
	"manyways/pkg/motion"
)

// deadBand finds a dead band that is wider than the model's, as on a carpet or with a flat battery.
type deadBand struct {
	linear, angular band
	pose            geom.Pose // a period ago
}

type band struct {
	least   float64 // the smallest command that may be obeyed
	ignored float64 // seconds for which commands have moved nothing
	weakest float64 // of those commands
}

// learn returns the model with the dead band as it is now known, up to half of each top speed.
func (d *deadBand) learn(base motion.Base, scene *Scene, command geom.Twist, period float64) motion.Base {
	const measuring = 0.4 // s for odometry to show a motion
	patience := base.Delay + base.Lag + measuring
	// A short move may fall between two of odometry's velocities, but it shows in the pose.
	speed := max(math.Abs(scene.Velocity.Linear), scene.Pose.Dist(d.pose.Vec)/period)
	rate := max(math.Abs(scene.Velocity.Angular), math.Abs(geom.Wrap(scene.Pose.Yaw-d.pose.Yaw))/period)
	d.pose = scene.Pose
	base.MinSpeed = max(base.MinSpeed, d.linear.learn(speed, command.Linear, base.Speed/2, period, patience))
	base.MinTurnRate = max(base.MinTurnRate, d.angular.learn(rate, command.Angular, base.TurnRate/2, period, patience))
	return base
}

func (b *band) learn(measured, asked, widest, period, patience float64) float64 {
	const obeyed, widening = 0.1, 1.5
	if asked == 0 { // a small move is made in pulses, and those add up
		if measured >= obeyed*b.weakest {
			b.ignored = 0
		}
		return b.least
	}
	if b.ignored == 0 || math.Abs(asked) < b.weakest {
		b.weakest = math.Abs(asked)
	}
	switch b.ignored += period; {
	case measured >= obeyed*math.Abs(asked):
		b.ignored = 0
	case b.ignored <= patience:
	case b.weakest >= widest: // the motors are off, or the wheels are stuck
		*b = band{}
	default:
		*b = band{least: min(max(widening*b.weakest, b.least), widest)}
	}
	return b.least
}
