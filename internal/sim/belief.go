package sim

import (
	"math"
	"math/rand/v2"

	"manyways/pkg/geom"
)

// Standard deviations of the errors in what a robot believes.
const (
	wheelScaleError = 0.01  // of distances, fixed for a robot
	turnScaleError  = 0.01  // of turns, fixed for a robot
	veerError       = 0.01  // rad/m, fixed for a robot
	slipError       = 0.005 // m/√m
	headingError    = 0.005 // rad/√(m or rad)

	mapPositionError = 0.02 // m, along each axis
	mapHeadingError  = 0.01 // rad
	mapErrorMemory   = 10.0 // s over which the error wanders
)

// belief is where a robot thinks it is: by odometry, which drifts without bound, and on the map, where a localizer
// keeps it a few centimetres from the truth.
type belief struct {
	random                       *rand.Rand
	wheelScale, turnScale, veers float64
	odometry                     geom.Pose
	velocity                     geom.Twist
	mapError                     geom.Pose
	odomOnMap                    geom.Pose
}

func newBelief(random *rand.Rand, truth geom.Pose) belief {
	b := belief{
		random:     random,
		wheelScale: 1 + wheelScaleError*random.NormFloat64(),
		turnScale:  1 + turnScaleError*random.NormFloat64(),
		veers:      veerError * random.NormFloat64(),
	}
	b.localize(truth, math.Inf(1))
	return b
}

// move adds a true step to the odometry.
func (b *belief) move(from, to geom.Pose) {
	if from == to {
		b.velocity = geom.Twist{}
		return
	}
	turn := geom.Wrap(to.Yaw - from.Yaw)
	distance := to.Sub(from.Vec).Dot(geom.Polar(1, from.Yaw+turn/2))
	slip := slipError * math.Sqrt(math.Abs(distance)) * b.random.NormFloat64()
	twist := headingError * math.Sqrt(math.Abs(distance)+math.Abs(turn)) * b.random.NormFloat64()
	b.velocity = geom.Twist{
		Linear:  (b.wheelScale*distance + slip) / stepSeconds,
		Angular: (b.turnScale*turn + b.veers*distance + twist) / stepSeconds,
	}
	b.odometry = b.odometry.Drive(b.velocity, stepSeconds)
}

// localize lets the map error wander for some seconds, as an Ornstein-Uhlenbeck process, and corrects the odometry.
func (b *belief) localize(truth geom.Pose, seconds float64) {
	kept := math.Exp(-seconds / mapErrorMemory)
	fresh := math.Sqrt(1 - kept*kept)
	b.mapError.X = kept*b.mapError.X + fresh*mapPositionError*b.random.NormFloat64()
	b.mapError.Y = kept*b.mapError.Y + fresh*mapPositionError*b.random.NormFloat64()
	b.mapError.Yaw = kept*b.mapError.Yaw + fresh*mapHeadingError*b.random.NormFloat64()
	believed := geom.Pose{Vec: truth.Add(b.mapError.Vec), Yaw: truth.Yaw + b.mapError.Yaw}
	b.odomOnMap = believed.Compose(b.odometry.Inverse())
}
