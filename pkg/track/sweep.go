package track

import (
	"time"

	"manyways/pkg/geom"
)

// Sweep is one turn of a laser, placed in a frame that does not jump, such as odometry's.
type Sweep struct {
	Stamp   time.Time
	Origin  geom.Vec // of the laser
	Bearing float64  // of the first beam
	Step    float64  // from one beam to the next; negative for a laser that hangs upside down
	Reach   float64  // the farthest that the laser can see

	// Ranges has each beam's length: +Inf where nothing came back, and zero where the robot is in its own way.
	Ranges []float64
	// Points are the returns in beam order, one for each range that is positive and finite.
	Points []geom.Vec
}
