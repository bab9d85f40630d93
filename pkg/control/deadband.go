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
	refused float64 // seconds for which commands beyond any dead band have moved nothing
}

// learn returns the model with the dead band as it is now known, up to half of each top speed.
func (d *deadBand) learn(base motion.Base, scene *Scene, command geom.Twist, period float64) motion.Base {
	const measuring = 0.4 // s for odometry to show a motion
	patience := base.Delay + base.Lag + measuring
	// A short move may fall between two of odometry's velocities, but it shows in the pose.
	speed := max(math.Abs(scene.Velocity.Linear), scene.Pose.Dist(d.pose.Vec)/period)
	rate := max(math.Abs(scene.Velocity.Angular), math.Abs(geom.Wrap(scene.Pose.Yaw-d.pose.Yaw))/period)
	d.pose = scene.Pose
	d.linear.learn(speed, command.Linear, base.Speed/2, period, patience)
	d.angular.learn(rate, command.Angular, base.TurnRate/2, period, patience)
	if max(d.linear.refused, d.angular.refused) > patience { // the motors are off, or the wheels are stuck
		d.linear, d.angular = band{refused: d.linear.refused}, band{refused: d.angular.refused}
	}
	base.MinSpeed, base.MinTurnRate = max(base.MinSpeed, d.linear.least), max(base.MinTurnRate, d.angular.least)
	return base
}

func (b *band) learn(measured, asked, widest, period, patience float64) {
	const obeyed, widening = 0.1, 1.5
	if asked == 0 { // a small move is made in pulses, and those add up
		if b.refused = 0; measured >= obeyed*b.weakest {
			b.ignored = 0
		}
		return
	}
	if measured >= obeyed*math.Abs(asked) {
		b.ignored, b.refused = 0, 0
		return
	}
	if b.ignored == 0 || math.Abs(asked) < b.weakest {
		b.weakest = math.Abs(asked)
	}
	if b.refused += period; math.Abs(asked) < widest {
		b.refused = 0
	}
	if b.ignored += period; b.ignored > patience {
		b.least, b.ignored = min(max(widening*b.weakest, b.least), widest), 0
	}
}
