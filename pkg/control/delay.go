package control

import (
	"math"
	"slices"

	"manyways/pkg/geom"
	"manyways/pkg/motion"
)

// delayStep is the seconds between the delays that are tried.
const delayStep = 0.025

// delay finds a delay that is longer than the model's, as when commands cross a busy network. It compares the turns that
// odometry shows with those that the model makes of the commands, at each of some delays.
type delay struct {
	extra float64 // seconds beyond the model's

	velocity geom.Twist  // of a model without delay
	yaws     [64]float64 // of that model, one for each period
	count    int

	offsets, misfits [13]float64 // odometry's yaw less the model's, and a fading sum of the squared changes in that
}

// learn takes the last period's command.
func (d *delay) learn(base motion.Base, scene *Scene, command geom.Twist, period float64) {
	const (
		memory  = 20.0 // s
		outlier = 0.1  // rad, as when the robot has been turned by hand
		clearly = 0.9  // of the misfit at the model's own delay
		noise   = 1e-3 // rad² of misfit that prove nothing
	)
	before := d.velocity
	d.velocity = base.Respond(before, command, period)
	d.yaws[(d.count+1)%len(d.yaws)] = d.yaws[d.count%len(d.yaws)] + period*(before.Angular+d.velocity.Angular)/2
	d.count++
	for k := range d.misfits {
		offset := scene.Pose.Yaw - d.yawAgo((scene.PoseAge+base.Delay+float64(k)*delayStep)/period)
		if change := geom.Wrap(offset - d.offsets[k]); !math.IsNaN(change) {
			change = clamp(change, outlier)
			d.offsets[k], d.misfits[k] = offset, d.misfits[k]*(1-period/memory)+change*change
		}
	}
	d.extra = 0
	if least := slices.Min(d.misfits[:]); least+noise < clearly*d.misfits[0] {
		d.extra = delayStep * float64(slices.Index(d.misfits[:], least))
	}
}

func (d *delay) yawAgo(periods float64) float64 {
	if !(periods > 0) {
		periods = 0
	}
	whole, fraction := math.Modf(min(periods, float64(len(d.yaws)-2)))
	later := d.count + len(d.yaws) - int(whole)
	return (1-fraction)*d.yaws[later%len(d.yaws)] + fraction*d.yaws[(later-1)%len(d.yaws)]
}
