// Package motion is the one model of how a differential-drive base moves. The replanner searches with it, the controller
// predicts with it, and the collision check brakes with it, so none of them asks for what another refuses.
//
// Units are metres, seconds and radians. Every method takes constant time and allocates nothing.
package motion

import (
	"math"

	"manyways/pkg/geom"
)

// Base describes a base. The first four fields must be positive. For the others, zero means that there is no such effect.
type Base struct {
	Speed            float64 // top forward speed
	TurnRate         float64
	Acceleration     float64 // also the braking that can be relied on
	TurnAcceleration float64

	WheelSpeed      float64 // the most that one wheel may be asked for
	WheelSeparation float64

	MinSpeed, MinTurnRate float64 // the dead band: smaller commands are ignored

	Delay float64 // from a command to the first motion
	Lag   float64 // the time constant with which the wheels then follow
}

// rounding keeps a wheel just under its limit, since a motor refuses a speed that rounding has put over it.
const rounding = 1 - 1e-4

// SpeedAt returns the top speed while turning at some rate.
func (b Base) SpeedAt(turnRate float64) float64 {
	if b.WheelSpeed == 0 {
		return b.Speed
	}
	return min(b.Speed, max(rounding*b.WheelSpeed-math.Abs(turnRate)*b.WheelSeparation/2, 0))
}

// Limit returns a command that is within the top speeds of the base and of each wheel. Turning comes first, and the
// speed is what that leaves.
func (b Base) Limit(command geom.Twist) geom.Twist {
	turn := clamp(command.Angular, b.spinRate())
	return geom.Twist{Linear: clamp(command.Linear, b.SpeedAt(turn)), Angular: turn}
}

func (b Base) spinRate() float64 {
	if b.WheelSpeed == 0 || b.WheelSeparation == 0 {
		return b.TurnRate
	}
	return min(b.TurnRate, rounding*2*b.WheelSpeed/b.WheelSeparation)
}

// Respond returns the velocity after a command has been at the wheels for a short time. Delay is left to the caller.
func (b Base) Respond(velocity, command geom.Twist, seconds float64) geom.Twist {
	share := 1.0
	if b.Lag > 0 {
		share = -math.Expm1(-seconds / b.Lag)
	}
	follow := func(now, asked, least, acceleration float64) float64 {
		if math.Abs(asked) < least {
			asked = 0
		}
		return now + clamp(share*(asked-now), acceleration*seconds)
	}
	return geom.Twist{
		Linear:  follow(velocity.Linear, command.Linear, b.MinSpeed, b.Acceleration),
		Angular: follow(velocity.Angular, command.Angular, b.MinTurnRate, b.TurnAcceleration),
	}
}

// TurnTime returns how long the base takes to turn on the spot through an angle, from rest to rest.
func (b Base) TurnTime(angle float64) float64 {
	peak := min(b.spinRate(), math.Sqrt(b.TurnAcceleration*math.Abs(angle)))
	if peak == 0 {
		return 0
	}
	return math.Abs(angle)/peak + peak/b.TurnAcceleration
}

// StoppingDistance returns how far the base goes at most, if it keeps a speed for some seconds before a stop reaches
// the wheels.
func (b Base) StoppingDistance(speed, seconds float64) float64 {
	return speed*(seconds+b.Lag) + speed*speed/(2*b.Acceleration)
}

// SpeedWithin is the inverse of StoppingDistance. It is zero for a distance that is not positive, and may exceed Speed.
func (b Base) SpeedWithin(distance, seconds float64) float64 {
	shed := b.Acceleration * (seconds + b.Lag)
	return math.Sqrt(shed*shed+2*b.Acceleration*max(distance, 0)) - shed
}

func clamp(value, bound float64) float64 { return min(max(value, -bound), bound) }
